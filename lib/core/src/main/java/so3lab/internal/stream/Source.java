package so3lab.internal.stream;

import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** One simulated run, made a row at a time. */
public interface Source {
  /** Makes the next row, from row 0 on. */
  Row next();

  /** Returns the true attitude at the last row made. */
  Quat truth();

  /** Returns the true angular velocity over the last row made. */
  Vec3 rate();

  /** Returns what disturbances added to the gyro in the last row made, beside its white noise. */
  Vec3 bias();
}
