package so3lab.filter.riccati;

import java.util.List;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Innovation;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * One run of the MEKF, H∞ or GAME in the body frame: the fused step of {@code Scheme.EULER}, and
 * the parts of either scheme between which {@code GainLawStepper} calls its law. The paper's (34),
 * (37) and (38) are all
 *
 * <pre>
 *   dR̂/dt = R̂ (ω − P l)×
 *   dP/dt = ℙs(2 P (ω − c P l)×) + g² I − P (HᵀK⁻¹H + B − γ⁻² I) P
 * </pre>
 *
 * where GAME alone has c = ½ and the term B of {@link Innovation}, and H∞ alone a finite γ.
 */
public class RiccatiKernel extends Kernel {
  public static final String ESCAPED =
      "the gain P escaped to infinity, because it grew faster than the directions held it down;"
          + " raise gamma, or weaken the terms that make P grow";
  private static final String INDEFINITE =
      "the gain P stopped being positive definite, because an Euler step overshot; use"
          + " Scheme.SPLIT, a smaller initial gain or a shorter step";
  private static final double LARGEST_GAIN = 1e15;

  public final Innovation innovation;
  public final double processNoise;
  public final double gammaWeight;
  public final boolean curved;

  private final boolean escapeAllowed;
  private final Vec3 correction = new Vec3();
  private final Vec3 spin = new Vec3();
  private final Mat3 matrix = new Mat3();
  private final Sym3 scratch = new Sym3();
  private final GammaTerm gammaTerm;

  public RiccatiKernel(Setup setup, double gammaWeight, Curvature curvature) {
    super(setup.start(), setup.gainOrDefault());
    this.innovation = new Innovation(setup, curvature);
    this.processNoise = setup.g() * setup.g();
    this.gammaWeight = gammaWeight;
    this.curved = curvature != Curvature.NONE;
    this.escapeAllowed = setup.escapeAllowed();
    this.gammaTerm = new GammaTerm(gammaWeight);
  }

  @Override
  public final void step(Row row) {
    innovation.measure(attitude, row.previous);
    eulerStep(row, rate(row.previous.gyro));
  }

  /** Returns Ṗ. */
  private Sym3 rate(Vec3 gyro) {
    scratch.set(innovation.information).add(1, innovation.secondOrder).addDiagonal(-gammaWeight);
    scratch.transform(matrix.set(gain)).scale(-1).addDiagonal(processNoise);
    return scratch.addCommutator(1, gain, spinOfGain(gyro));
  }

  /** Returns ω − c P l, the rate at which P turns. */
  public final Vec3 spinOfGain(Vec3 gyro) {
    return spin.setProduct(gain, innovation.slope).scale(curved ? -0.5 : 0).add(1, gyro);
  }

  /** Takes the whole step of {@code Scheme.EULER}. */
  public final void eulerStep(Row row, Sym3 gainRate) {
    correction.setProduct(gain, innovation.slope).add(-1, row.previous.gyro);
    turnBy(-row.dt, correction);
    gain.add(row.dt, gainRate);
    if (!(gain.trace() < LARGEST_GAIN)) {
      failure = ESCAPED;
    } else if (!gain.isPositiveDefinite()) {
      failure = INDEFINITE;
    }
  }

  /** The first half of {@code Scheme.SPLIT}: R̂ ← R̂ Φ and P ← Φᵀ P Φ + dt g² I. */
  public final void predict(Row row) {
    Mat3 phi = row.turnMatrix();
    turn(row.turn, phi);
    gain.transform(phi).addDiagonal(row.dt * processNoise);
  }

  /** The second half: P⁻¹ ← P⁻¹ + dt (HᵀK⁻¹H + B − γ⁻² I), then R̂ ← R̂ exp(−dt (P l)×). */
  public final void correct(Row row) {
    double dt = row.dt;
    boolean definite = gain.invert();
    gain.add(dt, innovation.information);
    boolean bounded =
        innovation.complete
            || escapeAllowed
            || gammaTerm.pays(row.time, dt, gain, innovation.information);
    double taken = bounded ? dt * gammaWeight : 0;
    gain.addDiagonal(-taken);
    double share =
        curved && Safeguards.admitsSecondOrder(gain, dt, innovation.secondOrder) ? dt : 0;
    // A symmetric splitting: R̂ is corrected between the two halves of B.
    scratch.set(gain).add(0.5 * share, innovation.secondOrder);
    scratch.addDiagonal(Safeguards.overshoots(gain, dt, innovation.information) ? taken : 0);
    if (definite && scratch.invert() && gain.add(share, innovation.secondOrder).invert()) {
      correctAttitude(dt, scratch, !bounded ? 1 : curved ? 0.5 : 0);
    } else {
      failure = gammaWeight > 0 ? ESCAPED : NOT_FINITE;
    }
  }

  /** R̂ ← R̂ exp(−dt (P l)×) for the given P. The gain turns by this share of it: ½ in GAME. */
  public final void correctAttitude(double dt, Sym3 p, double share) {
    turnBy(-dt, correction.setProduct(p, innovation.slope));
    if (share > 0) {
      gain.transform(new Mat3().set(new Quat().setExp(-share * dt, correction)));
    }
  }

  /** Turns R̂ on the right by the rotation vector s v. */
  public void turnBy(double s, Vec3 v) {
    attitude.setProduct(attitude, new Mat3().set(new Quat().setExp(s, v)));
  }

  @Override
  public List<String> notes() {
    return gammaTerm.notes();
  }
}
