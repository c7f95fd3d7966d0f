package so3lab.internal.stream;

/**
 * The flat arrays behind a recording of an IMU. Nobody writes to them once they are here. Any
 * sensor's row is NaN where it measured nothing.
 *
 * @param time [n], s, not decreasing
 * @param gyro [n,3], rad/s
 * @param accelerometer [n,3], m/s², pointing up at rest
 * @param magnetometer [n,3] in any unit, or null
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record ImuSamples(
    double[] time, double[] gyro, double[] accelerometer, double[] magnetometer) {
  /** Standard gravity, m/s². */
  public static final double GRAVITY = 9.80665;

  /** No gyro reads beyond this, rad/s: such a sample is corrupt. */
  public static final double MOST_RATE = 200;
}
