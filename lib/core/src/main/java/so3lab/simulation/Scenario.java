package so3lab.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.DataBridge;
import so3lab.data.Recording;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;

/**
 * A true motion and the sensors that watch it. It is an immutable value: start from {@link #caseA}
 * or {@link #caseB}, and each {@code with} method returns a copy.
 *
 * <p>The truth is integrated to 1e-8 rad. The gyro's sample j is the mean rate over (tⱼ₋₁, tⱼ].
 * Noise is Gaussian, with its stated deviation on each sample and axis, and the measured directions
 * are not normalised. A scenario has at most 20 million steps.
 */
public final class Scenario {
  private static final double SIGMA = Math.sqrt(Math.PI / 12);
  private static final Scenario CASE_A = new Scenario(new Settings());

  private final Settings settings;

  /** Written only while a copy is being made. A new one is Case A. */
  private static final class Settings {
    Motion motion =
        new Motion(
            t -> new double[] {Math.cos(3 * t), 0.1 * Math.sin(2 * t), -Math.cos(t)}, 0.01, 30);
    double[] references = {1, 0, 0, 0, 1, 0};
    MovingReferences moving;
    Noise noise = Noise.of(SIGMA, SIGMA);
    boolean noisy = true;
    Function<Gaussian, Quat> start =
        unused -> new Quat().setEuler(Math.PI, -Math.PI / 2, Math.PI / 2);
    List<Disturbance> disturbances = List.of();
  }

  private Scenario(Settings settings) {
    this.settings = settings;
  }

  private Scenario with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.motion = settings.motion;
    copy.references = settings.references;
    copy.moving = settings.moving;
    copy.noise = settings.noise;
    copy.noisy = settings.noisy;
    copy.start = settings.start;
    copy.disturbances = settings.disturbances;
    change.accept(copy);
    return new Scenario(copy);
  }

  /**
   * Returns the paper's Case A: 30 s at 100 Hz of ω = (cos 3t, 0.1 sin 2t, −cos t), from yaw π,
   * pitch −π/2 and roll π/2, with references (1,0,0) and (0,1,0), and g = k = √(π/12).
   */
  public static Scenario caseA() {
    return CASE_A;
  }

  /** Returns the paper's Case B: Case A with twice the gyro's noise and half the directions'. */
  public static Scenario caseB() {
    return CASE_A.withNoise(2 * SIGMA, SIGMA / 2);
  }

  /** Returns a copy with this true body rate: a function from t in s to three numbers in rad/s. */
  public Scenario withRate(DoubleFunction<double[]> rate) {
    return with(
        copy -> copy.motion = new Motion(Require.present("rate", rate), step(), duration()));
  }

  /** Returns a copy with this time between rows, s. */
  public Scenario withStep(double dt) {
    Require.positive("dt", dt, "give the time between rows in seconds, such as 0.01");
    return with(copy -> copy.motion = new Motion(settings.motion.rate, dt, duration()));
  }

  /** Returns a copy that lasts this long, s. */
  public Scenario withDuration(double duration) {
    Require.positive("duration", duration, "give it in seconds, such as 30");
    return with(copy -> copy.motion = new Motion(settings.motion.rate, step(), duration));
  }

  /**
   * Returns a copy with this white noise, to which filters are tuned unless they have their own.
   *
   * @param g the gyro's standard deviation, rad/s
   * @param k the directions' standard deviation: one for all, or one for each
   */
  public Scenario withNoise(double g, double... k) {
    return with(
        copy -> {
          copy.noise = Noise.of(g, k);
          copy.noisy = true;
        });
  }

  /** Returns a copy that draws no white noise. Filters stay tuned to the g and k that it had. */
  public Scenario withoutNoise() {
    return with(copy -> copy.noisy = false);
  }

  /** Returns a copy with these reference directions, [p,3], used as given. */
  public Scenario withReferences(INDArray references) {
    return with(
        copy -> {
          copy.references = References.of(references);
          copy.moving = null;
        });
  }

  /**
   * Returns a copy whose references change with time.
   *
   * @param references from t in s to a p×3 matrix, with a row for each direction, used as given. A
   *     row of NaN is not measured at that time, as the sun is in an eclipse.
   */
  public Scenario withMovingReferences(DoubleFunction<Matrix> references) {
    MovingReferences moving = new MovingReferences(Require.present("references", references));
    return with(
        copy -> {
          copy.references = new double[3 * moving.count];
          copy.moving = moving;
        });
  }

  /** Returns a copy whose truth starts from R₀, [3,3]. */
  public Scenario withInitialAttitude(INDArray r0) {
    Quat start = Flat.rotation("r0", r0);
    return with(copy -> copy.start = unused -> start);
  }

  /** Returns a copy whose truth starts this far from I, in rad, about a random axis in each run. */
  public Scenario withInitialAngle(double angle) {
    Require.that(
        angle >= 0 && angle <= Math.PI + 1e-9, "angle", angle, "from 0 to π", "give it in radians");
    return with(
        copy ->
            copy.start =
                random -> {
                  Vec3 axis = random.addTo(new Vec3(), 1);
                  return new Quat().setExp(angle / axis.norm(), axis);
                });
  }

  /**
   * Returns a copy whose truth starts from exp(ξ×), with a Gaussian ξ in each run. A filter that
   * starts from I with the covariance deviation² I is then right about its first error.
   *
   * @param deviation on each axis, rad
   */
  public Scenario withInitialSpread(double deviation) {
    Require.nonNegative("deviation", deviation, "give it in radians");
    return with(
        copy -> copy.start = random -> new Quat().setExp(1, random.addTo(new Vec3(), deviation)));
  }

  /** Returns a copy whose truth starts from a uniformly random rotation in each run. */
  public Scenario withRandomInitialAttitude() {
    return with(copy -> copy.start = random -> random.rotation(new Quat()));
  }

  /** Returns a copy with this disturbance, as well as any that it has. */
  public Scenario withDisturbance(Disturbance disturbance) {
    Stream<Disturbance> added = Stream.of(Require.present("disturbance", disturbance));
    return with(
        copy -> copy.disturbances = Stream.concat(settings.disturbances.stream(), added).toList());
  }

  /** Returns the time between rows, s. */
  public double step() {
    return settings.motion.step;
  }

  /** Returns the duration, s. */
  public double duration() {
    return settings.motion.duration;
  }

  /** Returns the number of rows, which includes both t = 0 and the end. */
  public int size() {
    return settings.motion.rows();
  }

  /** Returns g, the gyro's noise, rad/s. */
  public double g() {
    return settings.noise.g();
  }

  /** Returns k, the noise of each of the p directions. */
  public double[] k() {
    return settings.noise.k(model().count());
  }

  /** Returns the reference directions: [p,3], or [n,p,3] if they change with time. */
  public INDArray references() {
    int p = model().count();
    return settings.moving == null
        ? Flat.array(settings.references, p, 3)
        : Flat.array(moving(), size(), p, 3);
  }

  /**
   * Returns γ*, the floor on γ for a filter that is tuned to this scenario. If the references
   * change with time, it is the highest floor of any row that knows them all.
   */
  public double gammaFloor() {
    double[] k = k();
    double[] rows = settings.moving == null ? settings.references : moving();
    int width = 3 * k.length;
    return IntStream.range(0, rows.length / width)
        .mapToObj(j -> Arrays.copyOfRange(rows, width * j, width * (j + 1)))
        .filter(Dense::isFinite)
        .mapToDouble(row -> References.gammaFloor(row, k))
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double[] moving() {
    return settings.moving == null ? null : settings.moving.rows(size(), step());
  }

  /**
   * Returns √2 γ*, the least γ that any filter can keep from every start on the chordal penalty.
   */
  public double chordalGammaFloor() {
    return Math.sqrt(2) * gammaFloor();
  }

  /** Returns one recording, with its truth: run 0 of a study with this seed. */
  public Recording simulate(long seed) {
    return simulate(seed, 0);
  }

  /** Returns the recording of one run, numbered from 0, of a study with this seed. */
  public Recording simulate(long seed, int run) {
    Require.nonNegative("run", run, "runs are numbered from 0");
    int n = size();
    int p = model().count();
    Require.heap(
        "A recording of " + n + " rows",
        (144.0 + 24 * p) * n,
        "shorten the duration or lengthen the step");
    Source source = source(seed, run);
    double[] time = new double[n];
    double[] gyro = new double[3 * n];
    double[] directions = new double[3 * p * n];
    double[] truth = new double[4 * n];
    double[] bias = new double[3 * n];
    for (int j = 0; j < n; j++) {
      Row row = source.next();
      time[j] = row.time;
      row.gyro.store(gyro, j);
      for (int i = 0; i < p; i++) {
        row.directions[i].store(directions, p * j + i);
      }
      source.truth().store(truth, j);
      source.bias().store(bias, j);
    }
    return DataBridge.recording(
        new Samples(
            time, gyro, directions, settings.references, settings.noise, new Quat(), moving()),
        new Truth(Track.withoutSignFlips(truth), null, bias));
  }

  Model model() {
    return new Model(settings.references, settings.moving != null, settings.noise, new Quat());
  }

  /** What a run draws depends on the seed and the run's number alone. */
  Source source(long seed, int run) {
    SplittableRandom streams = new SplittableRandom(new SplittableRandom(seed).nextLong() + run);
    return new SimulatedRun(
        settings.motion,
        model(),
        moving(),
        settings.noisy,
        settings.start,
        settings.disturbances,
        streams);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("Scenario of " + Text.number(duration()) + " s at ");
    text.append(Text.number(1 / step())).append(" Hz with ").append(model().count());
    text.append(settings.moving == null ? "" : " moving");
    text.append(settings.noisy ? " directions, " : " directions, no noise drawn, ")
        .append(settings.noise);
    settings.disturbances.forEach(disturbance -> text.append(", ").append(disturbance));
    return text.toString();
  }
}
