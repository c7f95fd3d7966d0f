package so3lab.filter;

import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A differential equation for the gain P of the estimator dR̂/dt = R̂ (ω − P l)×, the paper's (28).
 * It may be called from several threads at once, each with its own batch of runs.
 *
 * @see Filters#gainLaw
 */
@FunctionalInterface
public interface GainLaw {
  /** Returns Ṗ, symmetric, [runs,3,3]. */
  INDArray rate(Step step);
}
