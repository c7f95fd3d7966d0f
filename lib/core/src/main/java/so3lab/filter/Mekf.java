package so3lab.filter;

import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.SO3.hat;
import static so3lab.geometry.SO3.identity;
import static so3lab.geometry.SO3.sym;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Setup;
import so3lab.filter.riccati.RiccatiKernel;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** The multiplicative extended Kalman filter, whose attitude is a unit quaternion. */
final class Mekf implements Riccati {
  @Override
  public INDArray rate(Step step) {
    return riccati(step);
  }

  /**
   * Returns Ṗ = ℙs(2 P ω×) − P HᵀK⁻¹H P + g² I, the paper's (37), to which H∞ and GAME add their
   * terms.
   */
  static INDArray riccati(Step step) {
    INDArray p = step.gain();
    return sym(matmul(p, hat(step.gyro())).mul(2))
        .sub(matmul(p, step.information(), p))
        .add(identity().mul(step.g() * step.g()));
  }

  @Override
  public Curvature curvature() {
    return Curvature.NONE;
  }

  @Override
  public RiccatiKernel kernel(Setup setup, double gammaWeight) {
    return new QuaternionKernel(setup, gammaWeight);
  }

  /** Steps q̂ by the paper's (35), and derives R̂ from it by (36). */
  private static final class QuaternionKernel extends RiccatiKernel {
    private final Quat state = new Quat();

    QuaternionKernel(Setup setup, double gammaWeight) {
      super(setup, gammaWeight, Curvature.NONE);
      state.set(setup.start());
    }

    @Override
    public void turn(Quat quaternion, Mat3 matrix) {
      attitude.set(state.setProduct(state, quaternion));
    }

    @Override
    public void turnBy(double s, Vec3 v) {
      attitude.set(state.setProduct(state, new Quat().setExp(s, v)));
    }

    @Override
    public void repair() {
      attitude.set(state.normalize());
    }
  }
}
