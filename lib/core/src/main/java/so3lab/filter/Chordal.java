package so3lab.filter;

import java.util.Set;
import so3lab.filter.chordal.ChordalKernel;
import so3lab.filter.chordal.Cost;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.stream.Stepper;

/**
 * The filter on the chordal penalty, which the paper's (39) asks for. It keeps the cost qᵀMq of
 * every attitude, as Davenport's q-method and Shuster's Filter QUEST do, and charges each for its
 * distance from the estimate. {@link ChordalEquations} has its six steps, and {@link Cost} the same
 * steps fused.
 */
record Chordal(double gamma) implements Estimator {
  @Override
  public Set<Option> options() {
    return Set.of(
        Option.INITIAL_GAIN, Option.EQUATIONS, Option.MOVING_REFERENCES, Option.CHORDAL_BOUND);
  }

  @Override
  public boolean isBatched(boolean equations) {
    return equations;
  }

  /** At zero error this is the H∞ filter. */
  @Override
  public double settledGain(double g, double lambda) {
    return new HInfinity(gamma, Curvature.NONE).settledGain(g, lambda);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    double gammaWeight = setup.gammaWeight(gamma);
    return isBatched(setup.equations())
        ? new ChordalEquations(setup, gammaWeight, runs)
        : Kernel.each(runs, () -> new ChordalKernel(setup, gammaWeight));
  }
}
