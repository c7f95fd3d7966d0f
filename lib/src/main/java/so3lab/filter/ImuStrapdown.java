package so3lab.filter;

import so3lab.internal.Mat3;
import so3lab.internal.Quat;
import so3lab.internal.Vec3;

/**
 * The work of every sample: screens the sensors and the clock, integrates the gyro, and adds to the
 * interval. The attitude here has the right tilt, and a heading that only the gyro moves.
 */
final class ImuStrapdown {
  /** No sensor reads beyond these, in rad/s and m/s²: such a sample is corrupt. */
  private static final double MOST_RATE = 200;

  private static final double MOST_FORCE = 4000;

  /** A step is a gap if it is longer than this many usual steps. */
  private static final double GAP_STEPS = 3.5;

  /** The longest time, s, for which a missing gyro is taken to have kept its rate. */
  private static final double LONGEST_HOLD = 0.3;

  /** The longest step, s, that is ever integrated. */
  private static final double LONGEST_STEP = 2;

  /** The angular acceleration, rad/s², that is assumed to act while the gyro is missing. */
  private static final double UNSEEN_ACCELERATION = 3;

  /** Above this rate, rad/s, a magnetometer sample that repeats the last one is out of date. */
  private static final double STALE_RATE = 0.2;

  final Quat attitude = new Quat();
  final Mat3 matrix = Mat3.identity();
  final Vec3 bias = new Vec3();

  /** The gyro's errors of scale and alignment: ω = (I − scale)(gyro − bias). */
  final Mat3 scale = new Mat3();

  final ImuInterval interval = new ImuInterval();

  /** The {@link ImuState} flags of the sensors that were unusable in the last row. */
  int faults;

  private final Vec3 gyro = new Vec3();
  private final Vec3 rate = new Vec3();
  private final Vec3 lastRate = new Vec3();
  private final Vec3 lastField = new Vec3();
  private final Vec3 v = new Vec3();
  private final Quat turn = new Quat();
  private double usualStep;
  private int repeats;
  private double blindTime;

  /**
   * Takes a row that comes dt after the last. Returns false if it follows a gap too long to span.
   */
  boolean step(double dt, Vec3 measured, Vec3 force, Vec3 field) {
    faults = 0;
    boolean seen = measured.dot(measured) < MOST_RATE * MOST_RATE;
    if (seen) {
      gyro.set(measured);
    } else {
      faults = ImuState.GYRO_REJECTED;
    }
    if (dt == 0) {
      repeats++;
      return true;
    }
    double expected = usualStep * (repeats + 1);
    double missing = seen ? 0 : dt;
    if (usualStep > 0 && dt > GAP_STEPS * expected) {
      missing = dt - expected;
      faults = ImuState.GYRO_REJECTED;
    } else if (repeats > 0 && expected > GAP_STEPS * dt) {
      missing = expected - dt; // The clock stood still while the body went on.
    }
    learnStep(dt / (repeats + 1));
    repeats = 0;
    if (dt > LONGEST_STEP || (seen && missing > LONGEST_HOLD)) {
      faults = ImuState.GYRO_REJECTED;
      return false;
    }
    integrate(dt, missing);
    screen(dt, force, field);
    return true;
  }

  /** Follows the sample rate, but lets one odd step move it only a little. */
  private void learnStep(double step) {
    usualStep =
        usualStep == 0
            ? Math.min(step, LONGEST_HOLD / GAP_STEPS)
            : usualStep + 0.1 * (Math.min(step, GAP_STEPS * usualStep) - usualStep);
  }

  private void integrate(double dt, double missing) {
    rate.set(gyro).add(-1, bias);
    rate.add(-1, v.setProduct(scale, rate));
    if (missing > 0) {
      blindTime += missing;
      double change = UNSEEN_ACCELERATION * (1 + rate.dot(rate)) * blindTime;
      interval.unseenTurn += missing * Math.min(change, 1 + rate.norm()) / 2;
      rate.scale(isBlind() ? 0 : 1);
    } else {
      blindTime = 0;
    }
    // The cross product is the coning term: the axis of rotation itself moves during a step.
    v.setCross(lastRate, rate).scale(dt / 12).add(1, rate);
    lastRate.set(rate);
    matrix.set(attitude.setProduct(attitude, turn.setExp(dt, v)));
    interval.add(dt, gyro, rate, matrix);
  }

  /** Returns whether the gyro has been missing for too long to guess what it would read. */
  boolean isBlind() {
    return blindTime > LONGEST_HOLD;
  }

  /** Adds the vector sensors' samples, with this weight, if they are usable. NaN is no fault. */
  void screen(double weight, Vec3 force, Vec3 field) {
    double size = force.dot(force);
    if (size > 0 && size < MOST_FORCE * MOST_FORCE) {
      interval.force.add(weight, force, matrix);
    } else if (!Double.isNaN(size)) {
      faults |= ImuState.ACCELEROMETER_REJECTED;
    }
    size = field.dot(field);
    if (size > 1e-100 && size < 1e100) {
      boolean held = field.x == lastField.x && field.y == lastField.y && field.z == lastField.z;
      if (!held || rate.dot(rate) < STALE_RATE * STALE_RATE) {
        interval.field.add(weight, field, matrix);
      }
      lastField.set(field);
    } else if (!Double.isNaN(size)) {
      faults |= ImuState.MAGNETOMETER_REJECTED;
    }
  }

  /** Turns the attitude by a rotation of the world frame. */
  void correct(Quat correction) {
    matrix.set(attitude.setProduct(correction, attitude).normalize());
  }
}
