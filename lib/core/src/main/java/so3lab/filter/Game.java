package so3lab.filter;

import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.scaleMatrices;
import static so3lab.geometry.SO3.hat;
import static so3lab.geometry.SO3.mapE;
import static so3lab.geometry.SO3.sym;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.core.Curvature;

/** The geometric approximate minimum-energy filter of Zamani, Trumpf and Mahony. */
record Game(Curvature curvature) implements Riccati {
  /** Returns the paper's (38): the MEKF's Ṗ − ℙs(P (P l)×) + P E(Σ ℙs(kᵢ⁻² (ŷᵢ − yᵢ) ŷᵢᵀ)) P. */
  @Override
  public INDArray rate(Step step) {
    INDArray p = step.gain();
    INDArray y = step.directions();
    INDArray yHat = step.predicted();
    INDArray residuals = outer(yHat.sub(y), curvature == Curvature.CORRECTED ? yHat : y);
    return Mekf.riccati(step)
        .sub(sym(matmul(p, hat(matvec(p, step.innovation())))))
        .add(matmul(p, mapE(sym(scaleMatrices(step.weights(), residuals).sum(1))), p));
  }
}
