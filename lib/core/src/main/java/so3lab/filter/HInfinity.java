package so3lab.filter;

import static so3lab.geometry.Batch.matmul;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.core.Curvature;

/** The nonlinear H∞ filter of Aslam and Haydar, with or without GAME's curvature terms. */
record HInfinity(double gamma, Curvature curvature) implements Riccati {
  /** Returns the MEKF's Ṗ plus γ⁻² P², which is the paper's (34); or GAME's Ṗ plus the same. */
  @Override
  public INDArray rate(Step step) {
    INDArray p = step.gain();
    INDArray rest =
        curvature == Curvature.NONE ? Mekf.riccati(step) : new Game(curvature).rate(step);
    return rest.add(matmul(p, p).div(gamma * gamma));
  }
}
