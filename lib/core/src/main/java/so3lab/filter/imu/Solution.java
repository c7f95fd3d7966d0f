package so3lab.filter.imu;

import static so3lab.filter.imu.States.OFFSET;
import static so3lab.filter.imu.States.TILT_X;
import static so3lab.filter.imu.States.TILT_Y;

import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.Strapdown;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/** What the filter knows after a Riccati update, and reports until the next. */
public final class Solution {
  /** The flag of rest, beside {@link Strapdown}'s of rejection. */
  static final int AT_REST = 1;

  /** The variance, rad², of an angle that is uniform on the circle. */
  static final double UNIFORM = Math.PI * Math.PI / 3;

  /** The rotation from the strapdown's world frame to east, north, up. */
  public final Quat frame = new Quat();

  /** The gyro's bias, rad/s. */
  public final Vec3 bias = new Vec3();

  /** The magnetometer's offset, in its own unit. */
  public final double[] offset = new double[3];

  /** The RMS error of each of its parts. */
  final double[] offsetError = new double[3];

  /** The attitude's block of P, rad², in the strapdown's world frame. */
  public final Sym3 gain = new Sym3().setDiagonal(UNIFORM);

  int flags;

  private final Vec3 axis = new Vec3();

  /** Takes the tilt's block from a model's P, which means nothing if gravity was not seen. */
  void setGain(double[][] p, boolean seesGravity) {
    double xx = p[TILT_X][TILT_X];
    double yy = p[TILT_Y][TILT_Y];
    gain.set(xx, p[TILT_X][TILT_Y], 0, yy, 0, UNIFORM);
    if (!seesGravity || xx + yy > 2 * UNIFORM) {
      gain.setDiagonal(UNIFORM);
    }
  }

  /** Sets the heading's variance, which is of no use while the tilt is unknown. */
  void setHeadingVariance(double variance) {
    gain.zz = variance < UNIFORM && gain.xx < UNIFORM ? variance : UNIFORM;
  }

  /**
   * Takes the offset from a model, whose variance it raises by this doubt. Along the least known
   * direction, such as the axis of every turn so far, an estimate that may be off by a quarter of
   * the field's strength is left out.
   */
  void setOffset(LinearState model, double[] doubt, double strength) {
    int worst = OFFSET;
    for (int i = OFFSET; i < OFFSET + 3; i++) {
      worst = model.variance(i) > model.variance(worst) ? i : worst;
    }
    double[] row = model.p[worst];
    axis.set(row[OFFSET], row[OFFSET + 1], row[OFFSET + 2]);
    axis.scale(1 / axis.norm());
    double along = model.terms(OFFSET, axis).value();
    boolean shown = !(model.variance() > strength * strength / 16);
    (shown ? axis.set(0, 0, 0) : axis.scale(along)).store(offset, 0);
    for (int i = 0; i < 3; i++) {
      double variance = model.variance(OFFSET + i) + offset[i] * offset[i] + doubt[i];
      offsetError[i] = Math.sqrt(Math.max(0, variance));
      offset[i] = model.x[OFFSET + i] - offset[i];
    }
  }
}
