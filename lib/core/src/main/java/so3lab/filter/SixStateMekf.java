package so3lab.filter;

import so3lab.filter.core.BiasPrior;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The multiplicative extended Kalman filter with a gyro bias, of Lefferts, Markley and Shuster
 * (1982). Its error state is (ξ, b − b̂), with R = R̂ exp(ξ×).
 *
 * <p>The directions see the attitude alone. So a row corrects the attitude's three states, and the
 * bias follows by its regression on them. The filters that extend this one change only {@link
 * #correct}.
 */
class SixStateMekf implements CustomFilter {
  static final Matrix I = Matrix.identity(3);
  private static final Matrix O = Matrix.zeros(3, 3);

  /**
   * What a row makes of the attitude.
   *
   * @param turn the estimate of ξ
   * @param covariance that of ξ afterwards
   * @param reset turns ξ into the axes in which it is kept from now on
   */
  record Correction(Matrix turn, Matrix covariance, Matrix reset) {}

  private final double walk;
  Matrix attitude;
  private Matrix bias = Matrix.zeros(3, 1);
  private Matrix p;

  SixStateMekf(Matrix start, BiasPrior prior) {
    attitude = start;
    p = prior.covariance();
    walk = prior.walk();
  }

  @Override
  public final void step(Sample sample) {
    predict(sample.gyro().minus(bias), sample.g(), sample.dt());
    Matrix known = p.block(0, 0, 3, 3).inverse();
    Matrix regression = p.block(3, 0, 3, 3).times(known);
    Matrix unexplained = p.block(3, 3, 3, 3).minus(regression.times(p.block(0, 3, 3, 3)));
    Correction correction = correct(sample, known);
    attitude = attitude.times(Rot.exp(correction.turn));
    bias = bias.plus(regression.times(correction.turn));
    Matrix spread = Matrix.blocks(2, 1, correction.reset, regression);
    p =
        spread
            .times(correction.covariance)
            .times(spread.transpose())
            .plus(Matrix.blockDiagonal(O, unexplained))
            .symmetric();
  }

  /** Returns the correction of an attitude whose covariance is the inverse of {@code known}. */
  Correction correct(Sample sample, Matrix known) {
    Matrix covariance = known.plus(information(sample)).inverse();
    return new Correction(covariance.times(slope(sample)).times(-1), covariance, I);
  }

  /** Returns l = Σ kᵢ⁻² ŷᵢ × yᵢ, as in the paper's (34). */
  final Matrix slope(Sample sample) {
    Matrix sum = Matrix.zeros(3, 1);
    for (Sample.Direction d : sample.directions()) {
      Matrix predicted = attitude.transpose().times(d.reference());
      sum = sum.plus(predicted.cross(d.measured()).times(1 / (d.k() * d.k())));
    }
    return sum;
  }

  /** Returns HᵀK⁻¹H, from the paper's (22) and (27). */
  final Matrix information(Sample sample) {
    Matrix sum = O;
    for (Sample.Direction d : sample.directions()) {
      Matrix h = Rot.hat(attitude.transpose().times(d.reference()).times(1 / d.k()));
      sum = sum.minus(h.times(h));
    }
    return sum;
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
  public final Belief belief() {
    return Belief.of(attitude).withCovariance(p).with("bias", bias);
  }
}
