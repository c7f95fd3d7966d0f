package so3lab.internal.stream;

import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** One simulated run, made a row at a time. */
public interface Source {
  /** Makes the next row, from row 0 on. */
  Row next();

  /**
   * Makes the next row of a body that turns at a given rate, in place of the scenario's.
   *
   * @param asRead whether this is the rate that the gyro reads, so that its errors move the body
   */
  Row next(Vec3 rate, boolean asRead);

  /** Returns the true attitude at the last row made. */
  Quat truth();

  /** Returns the true angular velocity over the last row made. */
  Vec3 rate();

  /** Returns what disturbances added to the gyro in the last row made, beside its white noise. */
  Vec3 bias();
}
