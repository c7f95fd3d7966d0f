package so3lab.filter;

import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.filter.imu.Output;
import so3lab.filter.imu.Parameters;
import so3lab.filter.imu.Smoothing;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.stream.ImuSamples;

/**
 * The paper's Riccati filter made fit for a real gyro, accelerometer and magnetometer: see {@link
 * Filters#imu} and {@link Filters#imuSmoother}. It is immutable, and no parameter depends on the
 * sample rate. The world is east, magnetic north, up.
 *
 * <p>An estimate's gains are the attitude's block of P, in rad², and its table adds these columns:
 *
 * <ul>
 *   <li>{@code bias_x}, {@code bias_y}, {@code bias_z}: the gyro's bias, rad/s.
 *   <li>{@code inclination_sd_deg}, {@code heading_sd_deg}: the RMS errors that P predicts. A
 *       heading that nothing has measured has 103.9, the value for an angle uniform on the circle.
 *   <li>{@code at_rest}: the gyro is being read as its own bias.
 *   <li>{@code gyro_rejected}: the sample is missing or corrupt, or follows a gap.
 *   <li>{@code accelerometer_rejected}: the sample is corrupt, or acceleration has cut the sensor's
 *       weight to under a tenth.
 *   <li>{@code magnetometer_rejected}: the sample is corrupt, or the field is disturbed.
 *   <li>With a magnetometer, {@code magnetometer_offset_x}, {@code _y}, {@code _z}: its offset, or
 *       hard iron, in its own unit, which is learnt as the sensor turns; and {@code
 *       magnetometer_offset_sd_x}, {@code _y}, {@code _z}: the RMS errors predicted for it. On an
 *       axis that no turn has shown, that is about the size of the whole reading.
 * </ul>
 */
public final class ImuFilter implements Filter {
  private final String name;
  private final boolean smooths;
  private final Parameters settings;

  ImuFilter(String name, boolean smooths, Parameters settings) {
    this.name = name;
    this.smooths = smooths;
    this.settings = settings;
  }

  @Override
  public String name() {
    return name;
  }

  /** Returns a copy with another name for tables and legends. */
  public ImuFilter withName(String name) {
    return new ImuFilter(Require.name(name), smooths, settings);
  }

  /**
   * Returns a copy with another bound γ on the energy gain. Each error is weighted here as its
   * sensor weighs it, so γ is a multiple of the paper's floor γ*: the γ term takes back the share
   * 1/γ² of each measurement's information, and at γ = 1 nothing is left to keep P bounded.
   *
   * @param gamma above 1; 3 by default. Lower follows the sensors faster, with more noise. Infinity
   *     gives the Kalman filter.
   */
  public ImuFilter withGamma(double gamma) {
    Require.that(
        gamma >= 1.01,
        "gamma",
        gamma,
        "at least 1.01",
        "this filter's γ is a multiple of the floor γ*, at which the γ term takes back all that the"
            + " sensors tell and P grows without bound; try 3");
    return with(settings.with(s -> s.gamma = gamma));
  }

  /**
   * Returns a copy with another gyro noise, the paper's g. More trusts the other sensors more.
   *
   * @param density rad/s/√Hz; 3e-4 by default, about twice a consumer gyro's data sheet
   */
  public ImuFilter withGyroNoise(double density) {
    within("density", density, 1e-7, 1, "give rad/s/√Hz, such as 3e-4");
    return with(settings.with(s -> s.gyroNoise = density));
  }

  /**
   * Returns a copy that expects another largest size of gyro bias, which the filter narrows as far
   * as the data allows. Until the bias is known, and with no magnetometer to tell, a steady turn
   * about the vertical under 2.7 times this is taken for bias.
   *
   * @param deviation rad/s on each axis; 0.07 by default, which covers 10°/s. 0 turns the bias
   *     states off.
   */
  public ImuFilter withGyroBias(double deviation) {
    within("deviation", deviation, 0, 1, "give rad/s, such as 0.02");
    return with(settings.with(s -> s.gyroBias = deviation));
  }

  /**
   * Returns a copy that expects another least size of error in the gyro's scale and axes. The
   * filter widens it, up to 0.05, as far as the data asks.
   *
   * @param deviation a share of the rate; 0.005 by default. 0 turns these nine states off.
   */
  public ImuFilter withGyroScaleError(double deviation) {
    within("deviation", deviation, 0, 0.1, "give a share, such as 0.01 for 1 %");
    return with(settings.with(s -> s.gyroScaleError = deviation));
  }

  /**
   * Returns a copy that expects another least speed of a quiet body: the accelerometer's k. More
   * corrects tilt more slowly. A vehicle needs no change: its speed is learnt.
   *
   * @param density m/s/√Hz; 0.05 by default. The filter adds what it sees of the motion.
   */
  public ImuFilter withVelocityNoise(double density) {
    within("density", density, 1e-4, 1e3, "give m/s/√Hz, such as 0.05");
    return with(settings.with(s -> s.velocityNoise = density));
  }

  /**
   * Returns a copy that rejects the magnetometer at another size of disturbance.
   *
   * @param share of the field's strength; 0.1 by default. Infinity never rejects.
   */
  public ImuFilter withFieldTolerance(double share) {
    Require.that(share > 0, "share", share, "positive", "give 0.1 for 10 % of the field");
    return with(settings.with(s -> s.fieldTolerance = share));
  }

  /** Returns a copy that reads the bias off the gyro at rest, as by default, or does not. */
  public ImuFilter withRestDetection(boolean on) {
    return with(settings.with(s -> s.restDetection = on));
  }

  /** Returns a copy that uses a magnetometer if there is one, as by default, or does not. */
  public ImuFilter withMagnetometer(boolean on) {
    return with(settings.with(s -> s.magnetometer = on));
  }

  private ImuFilter with(Parameters changed) {
    return new ImuFilter(name, smooths, changed);
  }

  private static void within(String name, double value, double least, double most, String cure) {
    String rule = "from " + Text.number(least) + " to " + Text.number(most);
    Require.that(value >= least && value <= most, name, value, rule, cure);
  }

  /**
   * Returns an estimate with a row for each gyro sample.
   *
   * @param recording an {@link ImuRecording}, such as a log or a simulated IMU's
   */
  @Override
  public Estimate run(Recording recording) {
    if (!(Require.present("recording", recording) instanceof ImuRecording imu)) {
      throw new IllegalArgumentException(
          name
              + " needs an accelerometer in m/s², but this recording holds only directions: use"
              + " ImuLog.read, SimulatedImu or ImuRecording.fromSensors, or run a filter of"
              + " directions, such as Filters.mekf().");
    }
    ImuSamples samples = DataBridge.imuSamples(imu);
    return smooths
        ? new Smoothing(settings, samples).run(name)
        : Output.filter(settings, samples, name);
  }

  /** Returns this filter ready for its first sample. The smoother refuses, since it looks ahead. */
  public ImuTracker start() {
    if (smooths) {
      throw new IllegalStateException(
          name + " needs later samples, so it cannot step: use run, or Filters.imu().start().");
    }
    return new ImuTracker(settings);
  }

  @Override
  public String toString() {
    return name;
  }
}
