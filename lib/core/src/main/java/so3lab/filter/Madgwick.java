package so3lab.filter;

import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The filter of Madgwick, Harrison and Vaidyanathan (2011). After the gyro's turn, its quaternion
 * moves at the fixed speed β down the gradient of Σ |R(q)ᵀrᵢ − yᵢ|², over unit vectors. With a
 * drift gain ζ, the bias integrates that motion.
 *
 * <p>Direction 0 plays gravity's part. Each other reference takes the angle to it that is measured,
 * which is Madgwick's compensation of a magnetic field's dip.
 */
final class Madgwick implements CustomFilter {
  private final double beta;
  private final double zeta;
  private Matrix attitude;
  private Matrix bias = Matrix.zeros(3, 1);

  /** The latest reference of direction 0, or null before it is first measured. */
  private Matrix up;

  Madgwick(Matrix start, double beta, double zeta) {
    this.zeta = zeta;
    attitude = start;
    this.beta = beta;
  }

  @Override
  public void step(Sample sample) {
    attitude = attitude.times(Rot.exp(sample.gyro().minus(bias).times(sample.dt())));
    Matrix q = Rot.toQuaternion(attitude);
    Matrix gradient = Matrix.zeros(4, 1);
    for (Sample.Direction direction : sample.directions()) {
      if (direction.measured().norm() > 0) {
        Matrix y = direction.measured().normalized();
        Matrix r = direction.reference().normalized();
        if (direction.index() == 0) {
          up = r;
        } else if (up != null) {
          r = withDipOf(attitude.times(y), r);
        }
        gradient = gradient.plus(gradient(q, r, attitude.transpose().times(r).minus(y)));
      }
    }
    // The gradient of a perfect fit is rounding, and points nowhere.
    if (gradient.norm() > 1e-12) {
      Matrix unit = gradient.normalized();
      attitude = Rot.fromQuaternion(q.minus(unit.times(beta * sample.dt())));
      // The vector part of 2 q* ⊗ unit is the rate's error that the gradient points to.
      Matrix v = q.rows(1, 4);
      Matrix u = unit.rows(1, 4);
      Matrix error = u.times(q.get(0)).minus(v.times(unit.get(0))).minus(v.cross(u)).times(2);
      bias = bias.plus(error.times(zeta * sample.dt()));
    }
  }

  /** Returns the unit vector with the heading of r and the dip of the one seen. */
  private Matrix withDipOf(Matrix seen, Matrix r) {
    Matrix level = r.minus(up.times(r.dot(up)));
    return level.norm() == 0
        ? r
        : up.times(seen.dot(up)).plus(level.normalized().times(seen.cross(up).norm()));
  }

  /** Returns ½ Jᵀf, where J is the Jacobian of R(q)ᵀr = r − 2w v × r + 2 v × (v × r) in (w, v). */
  private static Matrix gradient(Matrix q, Matrix r, Matrix f) {
    Matrix v = q.rows(1, 4);
    Matrix inV =
        f.cross(r)
            .times(q.get(0))
            .plus(f.times(v.dot(r)))
            .plus(r.times(v.dot(f)))
            .minus(v.times(2 * r.dot(f)));
    return Matrix.blocks(2, 1, Matrix.vector(-v.cross(r).dot(f)), inV);
  }

  @Override
  public Belief belief() {
    return zeta > 0 ? Belief.of(attitude).with("bias", bias) : Belief.of(attitude);
  }
}
