package so3lab.filter.riccati;

import java.util.List;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * The fused step of {@code Scheme.SPLIT} that the MEKF, H∞ and GAME share: the step of {@link
 * RiccatiKernel}, and so of the paper's (34), (37) and (38), seen from the world. There the gain W
 * = R̂ P R̂ᵀ does not turn with the gyro, and HᵀK⁻¹H is as constant as the references.
 *
 * <pre>
 *   predict   R̂ ← R̂ Φ                 W ← W + dt g² I
 *   measure   L = Σ kᵢ⁻² rᵢ × R̂yᵢ      W⁻¹ ← W⁻¹ + dt (HᵀK⁻¹H + B − γ⁻² I)
 *   correct   C = exp(−dt (W L)×)      R̂ ← C R̂      W ← C W Cᵀ, with half of C in GAME
 * </pre>
 *
 * <p>The temporaries never leave {@link #step}, so the JIT can keep them in registers.
 */
public final class SplitKernel extends Kernel {
  private final boolean moving;
  private final double[] weights;
  private final double processNoise;
  private final double gammaWeight;
  private final Curvature curvature;
  private final boolean escapeAllowed;

  /** HᵀK⁻¹H, for a row with every fixed direction, and for the last row of any other kind. */
  private final Sym3 fullInformation = new Sym3();

  private final Sym3 partialInformation = new Sym3();
  private final Quat state = new Quat();
  private final Sym3 worldGain = new Sym3();
  private final GammaTerm gammaTerm;

  public SplitKernel(Setup setup, double gammaWeight, Curvature curvature) {
    super(setup.start(), setup.gainOrDefault());
    moving = setup.moving();
    Vec3[] references = setup.references();
    weights = setup.weights();
    processNoise = setup.g() * setup.g();
    escapeAllowed = setup.escapeAllowed();
    this.gammaWeight = gammaWeight;
    gammaTerm = new GammaTerm(gammaWeight);
    this.curvature = curvature;
    for (int i = 0; i < references.length; i++) {
      fullInformation.addE(weights[i], references[i]);
    }

    state.set(setup.start());
    worldGain.set(gain).transform(new Mat3().set(attitude).transpose());
  }

  @Override
  public void step(Row row) {
    double dt = row.dt;
    Quat q = new Quat().setProduct(state, row.turn);
    Sym3 w = new Sym3().set(worldGain).addDiagonal(dt * processNoise);
    boolean definite = w.invert();

    Mat3 r = new Mat3().set(q);
    Vec3 slope = new Vec3();
    Sym3 secondOrder = new Sym3();
    Vec3[] references = row.references;
    boolean complete = !moving;
    for (int i = 0; i < references.length; i++) {
      if (!row.directions[i].isFinite()) {
        complete = false;
        continue;
      }
      Vec3 seen = new Vec3().setProduct(r, row.directions[i]);
      slope.add(weights[i], new Vec3().setCross(references[i], seen));
      if (curvature == Curvature.CORRECTED) {
        secondOrder.addE(weights[i], new Vec3().set(seen).add(-1, references[i]), references[i]);
      } else if (curvature == Curvature.AS_PRINTED) {
        secondOrder.addE(weights[i], new Vec3().set(seen).add(-1, references[i]), seen);
      }
    }
    Sym3 information = complete ? fullInformation : informationOf(row);
    w.add(dt, information);
    double withheld = 0; // What of the γ term is given back for the correction of R̂.
    // The rare call is given a copy, so that w stays a temporary.
    boolean pays =
        complete
            || escapeAllowed
            || gammaWeight == 0
            || gammaTerm.pays(row.time, dt, new Sym3().set(w), information);
    if (gammaWeight > 0 && pays) {
      w.addDiagonal(-dt * gammaWeight);
      withheld = Safeguards.overshoots(w, dt, information) ? dt * gammaWeight : 0;
    }

    if (curvature == Curvature.NONE && withheld == 0) {
      definite &= w.invert();
      slope.setProduct(w, slope);
    } else {
      double share = Safeguards.admitsSecondOrder(w, dt, secondOrder) ? dt : 0;
      // A symmetric splitting: R̂ is corrected between the two halves of B.
      Sym3 midway = new Sym3().set(w).add(0.5 * share, secondOrder).addDiagonal(withheld);
      definite &= midway.invert();
      definite &= w.add(share, secondOrder).invert();
      slope.setProduct(midway, slope);
    }
    Quat turn = new Quat().setExp(curvature == Curvature.NONE ? -dt : -0.5 * dt, slope);
    state.set(q.setProduct(turn, q));
    if (curvature != Curvature.NONE) {
      state.setProduct(turn, q);
    }
    worldGain.set(pays ? w.transform(new Mat3().set(turn).transpose()) : w);
    if (!definite) {
      failure = gammaWeight > 0 ? RiccatiKernel.ESCAPED : NOT_FINITE;
    }
  }

  private Sym3 informationOf(Row row) {
    partialInformation.setDiagonal(0);
    for (int i = 0; i < weights.length; i++) {
      partialInformation.addE(row.directions[i].isFinite() ? weights[i] : 0, row.references[i]);
    }
    return partialInformation;
  }

  @Override
  public void repair() {
    state.normalize();
  }

  @Override
  public boolean isFinite() {
    return state.isFinite();
  }

  @Override
  public Mat3 attitude() {
    return attitude.set(state);
  }

  @Override
  public Quat quaternion(Quat out) {
    return out.set(state);
  }

  @Override
  public double separation(Quat other) {
    return state.separation(other);
  }

  @Override
  public Sym3 gain() {
    return gain.set(worldGain).transform(new Mat3().set(state));
  }

  @Override
  public List<String> notes() {
    return gammaTerm.notes();
  }
}
