package so3lab.filter;

import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.classic.Mahony;
import so3lab.filter.classic.Triad;
import so3lab.filter.classic.Wahba;
import so3lab.filter.core.BiasPrior;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator.Option;
import so3lab.filter.imu.Parameters;
import so3lab.filter.riccati.Mixed;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;

/** Makes every filter. */
public final class Filters {
  private static final double NO_BOUND = Double.POSITIVE_INFINITY;

  private Filters() {}

  /** Returns TRIAD, which solves each row alone from the first two directions. */
  public static DirectionFilter triad() {
    return new DirectionFilter("TRIAD", new Triad());
  }

  /**
   * Returns the solution of Wahba's problem, as the SVD method gives it: each row alone, from all
   * directions, weighted by kᵢ⁻², or equally if no noise is known.
   */
  public static DirectionFilter wahba() {
    return new DirectionFilter("Wahba", new Wahba());
  }

  /**
   * Returns Mahony's complementary filter: the paper's estimator with a gain that keeps its initial
   * value. The default is about where the MEKF's gain settles, and {@code withInitialGain} sets
   * another. Mahony's own k_P kᵢ is P kᵢ⁻² here.
   */
  public static DirectionFilter mahony() {
    return new DirectionFilter("Mahony", new Mahony());
  }

  /** Returns the multiplicative extended Kalman filter, with a quaternion as its state. */
  public static DirectionFilter mekf() {
    return new DirectionFilter("MEKF", new Mekf());
  }

  /**
   * Returns the six-state MEKF of Lefferts, Markley and Shuster, which also learns the gyro's bias.
   * It reports "bias" and a 6×6 covariance, and takes g and k as the deviations of single samples.
   *
   * @see DirectionFilter#withBiasNoise
   * @see DirectionFilter#withInitialSpread
   */
  public static DirectionFilter mekfWithBias() {
    return sixStates("MEKF with bias", NO_BOUND, SixStateMekf::new);
  }

  /**
   * Returns USQUE, the unscented filter of Crassidis and Markley, with the states, settings and
   * reports of {@link #mekfWithBias}.
   */
  public static DirectionFilter usque() {
    return sixStates("USQUE", NO_BOUND, Usque::new);
  }

  /**
   * Returns the q-method EKF of Ainscough, Zanetti, Christian and Spanos, with the states, settings
   * and reports of {@link #mekfWithBias}. It solves Wahba's problem in each correction, and so
   * needs no good start.
   */
  public static DirectionFilter qMethod() {
    return sixStates("q-method EKF", NO_BOUND, QMethodEkf::new);
  }

  /**
   * Returns the invariant EKF of Bonnabel, with the states, settings and reports of {@link
   * #mekfWithBias}. Its covariance stays honest about a turn that no direction measures.
   */
  public static DirectionFilter invariantEkf() {
    return sixStates("Invariant EKF", NO_BOUND, InvariantEkf::new);
  }

  /**
   * Returns {@link #hInfinity} with the states, settings and reports of {@link #mekfWithBias}. Its
   * bound counts the energy of the bias too. That is proved for the linearised errors alone.
   *
   * @param gamma as in {@link #hInfinity}; infinity gives {@link #mekfWithBias}
   */
  public static DirectionFilter hInfinityWithBias(double gamma) {
    return sixStates(
        "H∞ with bias",
        checked(gamma),
        (start, prior) -> new HInfinityWithBias(start, prior, 1 / (gamma * gamma)));
  }

  private static DirectionFilter sixStates(
      String name, double gamma, BiFunction<Matrix, BiasPrior, CustomFilter> factory) {
    return new DirectionFilter(
        name, new Stepwise(Set.of(Option.MOVING_REFERENCES, Option.BIAS_PRIOR), gamma, factory));
  }

  /**
   * Returns the complementary filter of Mahony, Hamel and Pflimlin with its integral term, which
   * reports "bias". It normalises all directions, weighs them equally, and uses neither g nor k.
   *
   * @param kP how fast an error in attitude is corrected, 1/s; 1 is usual
   * @param kI how fast the bias is learnt, 1/s²; kP² / 4 is about critically damped
   */
  public static DirectionFilter mahonyWithBias(double kP, double kI) {
    Require.positive("kP", kP, "give it in 1/s, such as 1");
    Require.nonNegative("kI", kI, "give it in 1/s², such as 0.3");
    return custom("Mahony with bias", start -> new MahonyWithBias(start, kP, kI));
  }

  /**
   * Returns Madgwick's gradient-descent filter. Direction 0 plays gravity's part, and any other the
   * magnetic field's. It normalises them, and uses neither g nor k.
   *
   * @param beta the speed of the quaternion's correction, 1/s, which turns the attitude at up to
   *     2β; Madgwick takes 0.041
   */
  public static DirectionFilter madgwick(double beta) {
    return madgwick(beta, 0);
  }

  /**
   * Returns {@link #madgwick(double)} with his compensation of the gyro's drift. It reports "bias".
   *
   * @param zeta the drift gain ζ, 1/s², which moves the bias at up to 2ζ; 0 leaves it out
   */
  public static DirectionFilter madgwick(double beta, double zeta) {
    Require.positive("beta", beta, "give it in 1/s, such as 0.041");
    Require.nonNegative("zeta", zeta, "give it in 1/s², such as 0.015");
    return custom(
        zeta > 0 ? "Madgwick with bias" : "Madgwick", start -> new Madgwick(start, beta, zeta));
  }

  /**
   * Returns the nonlinear H∞ filter of Aslam and Haydar. Sensors may report at any rates. Where too
   * little has been measured to keep γ, as in a long dropout, it goes on without, and its notes say
   * so.
   *
   * @param gamma the bound on the energy gain, above {@link #gammaFloor}; the paper takes 0.9, and
   *     infinity gives the MEKF
   */
  public static DirectionFilter hInfinity(double gamma) {
    return new DirectionFilter("H∞", new HInfinity(checked(gamma), Curvature.NONE));
  }

  /** Returns GAME, with (ŷᵢ − yᵢ) ŷᵢᵀ in its last term. This form gives the paper's tables. */
  public static DirectionFilter game() {
    return new DirectionFilter("GAME", new Game(Curvature.CORRECTED));
  }

  /** Returns GAME as the paper prints it, with (ŷᵢ − yᵢ) yᵢᵀ in its last term. */
  public static DirectionFilter gameAsPrinted() {
    return new DirectionFilter("GAME as printed", new Game(Curvature.AS_PRINTED));
  }

  /** Returns the H∞ filter with GAME's curvature terms. No bound on its energy gain is proved. */
  public static DirectionFilter hInfinityGame(double gamma) {
    return new DirectionFilter("H∞-GAME", new HInfinity(checked(gamma), Curvature.CORRECTED));
  }

  /**
   * Returns the filter on the chordal cost, which converges from any starting error. It has no
   * prior unless {@code withInitialGain} gives one, and a gain of 10⁶ stands for an axis not yet
   * known. It reports the {@code margin} of {@link #chordal(double)}, which here is the least
   * disturbance energy that it finds to explain the samples.
   */
  public static DirectionFilter chordal() {
    return new DirectionFilter("Chordal", new Chordal(NO_BOUND));
  }

  /**
   * Returns the chordal filter with an H∞ bound that holds from any start, on the penalty 3 − tr
   * R̃. The bound holds at each row whose {@code margin} is not negative, a column that the filter
   * computes from its samples alone. While every direction is measured, the margin never falls if γ
   * ≥ 2 γ*, and keeps above −13 dt / (3 γ²) if γ is a little above {@link #chordalGammaFloor}.
   *
   * <p>Where the directions leave a turn open, as in a long dropout, the estimate hedges: it jumps
   * between attitudes 180° apart. The notes say so. {@link #chordal()} coasts instead.
   *
   * @param gamma the bound on the energy gain, such as 0.9 in Case A
   */
  public static DirectionFilter chordal(double gamma) {
    return new DirectionFilter("Chordal H∞", new Chordal(checked(gamma)));
  }

  /**
   * Returns {@link #chordal()} run forwards and backwards, so that each row uses all samples. It
   * needs a whole recording, and has no tracker.
   */
  public static DirectionFilter chordalSmoother() {
    return new DirectionFilter("Chordal smoother", new ChordalSmoother());
  }

  /**
   * Returns the mixed H₂/H∞ design: the filter whose gain settles where the RMS error is least,
   * among the steady gains with a worst-case gain of at most γ at small errors. It is the MEKF,
   * with more doubt of the gyro on just those axes that need it.
   *
   * @param gamma the worst-case gain, above {@link #gammaFloor}; from √2 γ* on, the MEKF meets it
   */
  public static DirectionFilter mixed(double gamma) {
    return new DirectionFilter("Mixed H₂/H∞", new Mixed(checked(gamma)));
  }

  /**
   * Returns a filter of your own, written for one run on small matrices.
   *
   * @param name for tables and legends
   * @param factory makes a new {@link CustomFilter} for each run, from its first attitude. A study
   *     calls it from several threads.
   */
  public static DirectionFilter custom(
      String name, Function<Matrix, ? extends CustomFilter> factory) {
    Require.present("factory", factory);
    return new DirectionFilter(
        name,
        new Stepwise(
            Set.of(Option.MOVING_REFERENCES), NO_BOUND, (start, unused) -> factory.apply(start)));
  }

  /** Returns the paper's estimator, dR̂/dt = R̂ (ω − P l)×, with your own equation for Ṗ. */
  public static DirectionFilter gainLaw(String name, GainLaw law) {
    return new DirectionFilter(name, new CustomGain(Require.present("law", law)));
  }

  /**
   * Returns a whole filter of your own, written in ND4J for a batch of runs.
   *
   * @param name for tables and legends
   * @param factory makes a new law for each batch of runs, so that a law can keep state
   */
  public static DirectionFilter updateLaw(String name, Supplier<? extends UpdateLaw> factory) {
    return new DirectionFilter(name, new CustomUpdate(Require.present("factory", factory)));
  }

  /**
   * Returns γ* = 1/√λ_min(Σ kᵢ⁻² (|rᵢ|² I − rᵢ rᵢᵀ)). The H∞ gain stays bounded only for γ above
   * it. It is infinite if all references are parallel.
   *
   * @param references [p,3]
   * @param k the directions' noise: one for all, or one for each
   */
  public static double gammaFloor(INDArray references, double... k) {
    double[] r = References.of(references);
    return References.gammaFloor(r, Noise.of(1, k).k(r.length / 3));
  }

  /**
   * Returns √2 γ*, the least γ that any filter can keep from every start on the chordal penalty.
   * {@link #chordal(double)} keeps any γ a little above it.
   *
   * @param references [p,3]
   * @param k the directions' noise: one for all, or one for each
   */
  public static double chordalGammaFloor(INDArray references, double... k) {
    return Math.sqrt(2) * gammaFloor(references, k);
  }

  private static double checked(double gamma) {
    return Require.that(gamma > 0, "gamma", gamma, "positive", "the paper takes 0.9");
  }

  /**
   * Returns the paper's H∞ filter made fit for a real IMU, with defaults that need no tuning. It
   * learns the gyro's errors, rides out acceleration, and lets the magnetometer move heading only.
   * It is causal: each row uses no later sample.
   */
  public static ImuFilter imu() {
    return new ImuFilter("IMU", false, new Parameters());
  }

  /** Returns the model of {@link #imu}, run forwards and backwards, so that later samples count. */
  public static ImuFilter imuSmoother() {
    return new ImuFilter("IMU smoother", true, new Parameters());
  }
}
