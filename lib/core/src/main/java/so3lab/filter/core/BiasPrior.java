package so3lab.filter.core;

import so3lab.geometry.Matrix;
import so3lab.internal.Text;

/**
 * What a filter with six states assumes beside g and k. Each is a standard deviation on each axis.
 *
 * @param spread of the first attitude, rad
 * @param deviation of the first bias, rad/s
 * @param walk of the bias's change over one second, rad/s/√s
 */
public record BiasPrior(double spread, double deviation, double walk) {
  /** An attitude that is hardly known, and a cheap gyro that was never calibrated. */
  public static final BiasPrior DEFAULT = new BiasPrior(1, 0.05, 1e-4);

  /** Returns the first covariance of the attitude's error and the bias's, 6×6. */
  public Matrix covariance() {
    Matrix identity = Matrix.identity(3);
    return Matrix.blockDiagonal(
        identity.times(spread * spread), identity.times(deviation * deviation));
  }

  @Override
  public String toString() {
    return "spread = %s, bias = %s, walk = %s"
        .formatted(Text.number(spread, 4), Text.number(deviation, 4), Text.number(walk, 4));
  }
}
