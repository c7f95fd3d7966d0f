package so3lab.control;

import so3lab.geometry.Matrix;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** What a controller knows at one row. It is immutable. */
public final class Feedback {
  private final double time;
  private final double dt;
  private final Quat attitude;
  private final Vec3 rate;
  private final Quat target;
  private final Vec3 targetRate;

  Feedback(double time, double dt, Quat attitude, Vec3 rate, Quat target, Vec3 targetRate) {
    this.time = time;
    this.dt = dt;
    this.attitude = attitude;
    this.rate = rate;
    this.target = target;
    this.targetRate = targetRate;
  }

  /** Returns the time of this row, s. */
  public double time() {
    return time;
  }

  /** Returns how long the command will be held, s. */
  public double dt() {
    return dt;
  }

  /** Returns the filter's R̂, 3×3, body to world. */
  public Matrix attitude() {
    return matrix(attitude);
  }

  /** Returns the gyro's reading, less any "bias" that the filter reports, rad/s. */
  public Matrix rate() {
    return Matrix.vector(rate.x, rate.y, rate.z);
  }

  /** Returns the attitude that is wanted, 3×3. */
  public Matrix target() {
    return matrix(target);
  }

  /** Returns the target's angular velocity over the coming step, about its own axes, rad/s. */
  public Matrix targetRate() {
    return Matrix.vector(targetRate.x, targetRate.y, targetRate.z);
  }

  /**
   * Returns targetᵀ R̂, which is I on target. Its {@code Rot.log} is the error in the body's axes.
   */
  public Matrix error() {
    return matrix(errorQuaternion());
  }

  Quat errorQuaternion() {
    Quat error = new Quat().set(target).conjugate();
    return error.setProduct(error, attitude);
  }

  private static Matrix matrix(Quat q) {
    return Matrix.of(3, 3, new Mat3().set(q).toArray());
  }
}
