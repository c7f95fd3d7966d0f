package so3lab.study.audit;

import so3lab.filter.DirectionFilter;
import so3lab.filter.FilterBridge;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/**
 * Plays the paper's δ* and ε*, in closed loop: the worst case for the storage γ² zᵀP⁻¹z of its
 * (16).
 */
public final class StorageOpponent extends Opponent {
  private final DirectionFilter filter;
  private final double[] filterWeights;
  private final Vec3 pull = new Vec3();
  private Stepper stepper;

  public StorageOpponent(AuditRun course, DirectionFilter filter) {
    super(course);
    this.filter = filter;
    filterWeights = FilterBridge.noise(filter, course.model).weights(course.k.length);
  }

  @Override
  AuditRun play(double[] times) {
    stepper = FilterBridge.stepper(filter, course.model, 1);
    return super.play(times);
  }

  @Override
  void push(Vec3 delta) {
    RunState state = stepper.states()[0];
    Sym3 gain = state.gain(course.time[1]);
    if (gain == null) {
      throw new IllegalArgumentException(
          "filter = "
              + filter.name()
              + " has no gain, and so no storage function for δ* and ε* to attack: use Audit.search"
              + " or Audit.midpointLiar, which take any filter.");
    }
    Mat3 error = new Mat3().set(state.attitude()).transpose();
    Vec3 weighted = error.setProduct(error, truth).vee(new Vec3());
    Sym3 inverse = new Sym3().set(gain);
    if (state.failure != null || !inverse.invert()) {
      delta.set(pull.set(0, 0, 0));
      return;
    }
    weighted.setProduct(inverse, weighted);
    error.applyE();
    // δ* = (g/2) Eᵀ(R̃) P⁻¹z, equation (20)
    delta.setTransposedProduct(error, weighted).scale(course.g / 2);
    pull.setProduct(error, weighted).setProduct(gain, pull);
  }

  /**
   * Equation (21): εᵢ* = −(kᵢ/2) Gᵢᵀ E(R̃) P⁻¹z, where the filter's Gᵢᵀ is ŷᵢ× P times its own
   * kᵢ⁻².
   */
  @Override
  void lie(int i, Vec3 epsilon) {
    epsilon.setTransposedProduct(stepper.states()[0].attitude(), row.references[i]);
    epsilon.setCross(epsilon, pull).scale(-course.k[i] / 2 * filterWeights[i]);
  }

  @Override
  void watch() {
    Require.notInterrupted();
    stepper.step(new Row[] {row});
  }
}
