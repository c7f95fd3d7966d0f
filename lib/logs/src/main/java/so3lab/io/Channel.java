package so3lab.io;

import so3lab.io.common.Quantity;

/** A part of a log that {@link LogOptions} can speak of. */
public enum Channel {
  /** The time stamps: one column. */
  TIME,
  /** The angular velocity: three columns. */
  GYRO,
  /** The specific force: three columns. */
  ACCELEROMETER,
  /** The magnetic field: three columns, optional. */
  MAGNETOMETER,
  /** The true attitude as a quaternion w, x, y, z, body to world: four columns, optional. */
  TRUTH;

  Quantity quantity() {
    return Quantity.valueOf(name());
  }
}
