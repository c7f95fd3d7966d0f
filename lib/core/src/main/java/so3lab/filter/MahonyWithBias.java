package so3lab.filter;

import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The explicit complementary filter with bias correction, of Mahony, Hamel and Pflimlin (2008):
 * dR̂/dt = R̂ (ω − b̂ − k_P l)× and db̂/dt = k_I l, with l = Σ ŷᵢ × yᵢ over unit vectors.
 */
final class MahonyWithBias implements CustomFilter {
  private final double kP;
  private final double kI;
  private Matrix attitude;
  private Matrix bias = Matrix.zeros(3, 1);

  MahonyWithBias(Matrix start, double kP, double kI) {
    attitude = start;
    this.kP = kP;
    this.kI = kI;
  }

  @Override
  public void step(Sample sample) {
    attitude = attitude.times(Rot.exp(sample.gyro().minus(bias).times(sample.dt())));
    Matrix l = Matrix.zeros(3, 1);
    for (Sample.Direction direction : sample.directions()) {
      if (direction.measured().norm() > 0) {
        Matrix predicted = attitude.transpose().times(direction.reference().normalized());
        l = l.plus(predicted.cross(direction.measured().normalized()));
      }
    }
    // A long step, such as a gap in a log, must not correct by more than the whole error.
    double dt = Math.min(sample.dt(), 1 / (kP * sample.directions().size()));
    attitude = attitude.times(Rot.exp(l.times(-kP * dt)));
    bias = bias.plus(l.times(kI * dt));
  }

  @Override
  public Belief belief() {
    return Belief.of(attitude).with("bias", bias);
  }
}
