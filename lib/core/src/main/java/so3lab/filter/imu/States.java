package so3lab.filter.imu;

/** Where each quantity begins in the state. The two models give their equations. */
final class States {
  // θ, rad: the attitude's error in the strapdown's world frame.
  static final int TILT_X = 0;
  static final int TILT_Y = 1;
  static final int HEADING = 2;

  static final int BIAS = 3; // δb [3], rad/s: the gyro's bias, less the strapdown's
  static final int VELOCITY = 6; // v [2], m/s: horizontal
  static final int SCALE = 8; // δS [9], by columns: the gyro's errors of scale and alignment
  static final int FORCE_BIAS = 17; // c [3], m/s²: the accelerometer's bias
  static final int PHASE = 20; // the share of a step by which the accelerometer is read early
  static final int LEVER = 21; // r [3], m: from the centre of the turn to the sensor
  static final int CRUISE = 24; // u [3], m/s: the velocity that turns with the body

  /**
   * b₀ [3], rad/s: the gyro's bias in the first row, a constant to which a {@link Prior} applies.
   */
  static final int FIRST_BIAS = 27;

  /** The size of the state without a magnetometer. With one, the rest takes the place of b₀. */
  static final int INERTIAL_SIZE = 30;

  // These are in the magnetometer's unit.
  static final int FIELD = 27; // f [3]: the Earth's field in the strapdown's level frame
  static final int DISTURBANCE = 30; // d [3]: what the room adds to f, here and now

  static final int LAG = 33; // τ, s: by which the magnetometer lags the gyro
  static final int LAST_HEADING = 34; // rad: the HEADING by which f has been turned so far

  // The calibration comes last, since only the smoother's state has room for the soft iron.
  static final int OFFSET = 35; // o [3]: the hard iron, in the body and the magnetometer's unit
  static final int IRON = 38; // A [5], symmetric and traceless: xx, yy, xy, xz, yz
  static final int SIZE = 43;

  private States() {}
}
