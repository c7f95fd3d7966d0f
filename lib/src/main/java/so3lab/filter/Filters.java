package so3lab.filter;

/** Makes every filter. */
public final class Filters {
  private Filters() {}

  /**
   * Returns the paper's H∞ filter made fit for a real IMU, with defaults that need no tuning. It
   * learns the gyro's errors, rides out acceleration, and lets the magnetometer move heading only.
   * It is causal: each row uses no later sample.
   */
  public static ImuFilter imu() {
    return new ImuFilter("IMU", false, new ImuSettings());
  }

  /** Returns the model of {@link #imu}, run forwards and backwards, so that later samples count. */
  public static ImuFilter imuSmoother() {
    return new ImuFilter("IMU smoother", true, new ImuSettings());
  }
}
