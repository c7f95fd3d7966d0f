package so3lab.filter;

import so3lab.filter.core.BiasPrior;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The multiplicative extended Kalman filter with a gyro bias, of Lefferts, Markley and Shuster
 * (1982). Its error state is (ξ, b − b̂), with R = R̂ exp(ξ×).
 */
final class SixStateMekf implements CustomFilter {
  private static final Matrix I = Matrix.identity(3);
  private static final Matrix O = Matrix.zeros(3, 3);

  private final double walk;
  private Matrix attitude;
  private Matrix bias = Matrix.zeros(3, 1);
  private Matrix p;

  SixStateMekf(Matrix start, BiasPrior prior) {
    attitude = start;
    p = prior.covariance();
    walk = prior.walk();
  }

  @Override
  public void step(Sample sample) {
    predict(sample.gyro().minus(bias), sample.g(), sample.dt());
    // Murrell's form: one direction at a time, all linearised about the predicted attitude.
    Matrix x = Matrix.zeros(6, 1);
    for (Sample.Direction direction : sample.directions()) {
      Matrix predicted = attitude.transpose().times(direction.reference());
      Matrix h = Matrix.blocks(1, 2, Rot.hat(predicted), O);
      double variance = direction.k() * direction.k();
      Matrix ph = p.times(h.transpose());
      Matrix gain = ph.times(h.times(ph).plus(I.times(variance)).inverse());
      x = x.plus(gain.times(direction.measured().minus(predicted).minus(h.times(x))));
      // Joseph's form, which rounding cannot make indefinite.
      Matrix kept = Matrix.identity(6).minus(gain.times(h));
      p = kept.times(p).times(kept.transpose()).plus(gain.times(gain.transpose()).times(variance));
    }
    attitude = attitude.times(Rot.exp(x.rows(0, 3)));
    bias = bias.plus(x.rows(3, 6));
  }

  private void predict(Matrix rate, double g, double dt) {
    Matrix angle = rate.times(dt);
    Matrix turn = Rot.exp(angle);
    Matrix phi = Matrix.blocks(2, 2, turn.transpose(), Rot.rightJacobian(angle).times(-dt), O, I);
    // The bias walks within the step too, which the attitude integrates.
    double drift = walk * walk * dt;
    Matrix shared = I.times(-drift * dt / 2);
    Matrix q =
        Matrix.blocks(2, 2, I.times((g * g + drift / 3) * dt * dt), shared, shared, I.times(drift));
    attitude = attitude.times(turn);
    p = phi.times(p).times(phi.transpose()).plus(q).symmetric();
  }

  @Override
  public Belief belief() {
    return Belief.of(attitude).withCovariance(p).with("bias", bias);
  }
}
