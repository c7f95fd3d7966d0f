package so3lab.io.common;

/** What the reader's stages call each part of a log. {@code Channel} is the users' name for it. */
public enum Quantity {
  TIME,
  GYRO,
  ACCELEROMETER,
  MAGNETOMETER,
  TRUTH
}
