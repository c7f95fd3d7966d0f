package so3lab.filter.strapdown;

import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * The work of every sample: screens the sensors, integrates the gyro, and adds to the interval. The
 * attitude here has the right tilt, and a heading that only the gyro moves.
 */
public final class Strapdown {
  // The flags of a sensor that is rejected.
  static final int GYRO_REJECTED = 2;
  public static final int ACCELEROMETER_REJECTED = 4;
  public static final int MAGNETOMETER_REJECTED = 8;

  /** No accelerometer reads beyond this, m/s², which is 400 g: such a sample is corrupt. */
  private static final double MOST_FORCE = 4000;

  /**
   * The angular acceleration, rad/s², that is assumed to act while the gyro is missing: a hand's.
   */
  private static final double UNSEEN_ACCELERATION = 2;

  public final Quat attitude = new Quat();
  public final Mat3 matrix = Mat3.identity();
  public final Vec3 rate = new Vec3();
  public final Vec3 bias = new Vec3();

  /** The gyro's errors of scale and alignment: ω = (I − scale)(gyro − bias). */
  public final Mat3 scale = new Mat3();

  public final IntervalSums interval = new IntervalSums();
  public final Clipping clipping = new Clipping();

  /** The flags of the sensors that were unusable in the last row. */
  public int faults;

  private final Mat3 lastMatrix = Mat3.identity();
  private final Vec3 gyro = new Vec3();
  private final Vec3 lastRate = new Vec3();
  private final Vec3 lastField = new Vec3();
  private final Vec3 v = new Vec3();
  private final Quat turn = new Quat();
  private final Vec3 lastForce = new Vec3();
  public final Pacing clock = new Pacing();
  private double blindTime;

  /** Takes a row. Returns false for the first, and after a gap too long to span. */
  public boolean step(double time, Vec3 measured, Vec3 force, Vec3 field) {
    boolean linked = clock.tick(time, same(measured, gyro) && same(force, lastForce));
    lastForce.set(force);
    boolean seen = measured.dot(measured) < ImuSamples.MOST_RATE * ImuSamples.MOST_RATE;
    if (seen) {
      interval.clippedTurn += clipping.step(gyro, measured, clock.step);
      gyro.set(measured);
    }
    faults = seen && clock.doubtful == 0 ? 0 : GYRO_REJECTED;
    if (linked && clock.step > 0) {
      integrate(clock.step, seen ? clock.doubtful : clock.step);
      screen(clock.step, force, field);
    }
    return linked;
  }

  static boolean same(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
  }

  private void integrate(double dt, double missing) {
    rate.set(gyro).add(-1, bias);
    rate.add(-1, v.setProduct(scale, rate));
    if (missing > 0) {
      blindTime += missing;
      // The rate may have changed meanwhile, or the clock have jumped with no time passing.
      double speed = rate.norm();
      double change = (1 + 2 * speed) * UNSEEN_ACCELERATION * blindTime;
      interval.unseenTurn += missing * Math.min(change, 1 + speed);
      rate.scale(isBlind() ? 0 : 1);
    } else {
      blindTime = 0;
    }
    // The cross product is the coning term: the axis of rotation itself moves during a step.
    v.setCross(lastRate, rate).scale(dt / 12).add(1, rate);
    lastRate.set(rate);
    lastMatrix.set(matrix);
    matrix.set(attitude.setProduct(attitude, turn.setExp(dt, v)));
    interval.add(dt, gyro, rate, matrix);
  }

  /** Returns whether the gyro has been missing for too long to guess what it would read. */
  public boolean isBlind() {
    return blindTime > Pacing.LONGEST_HOLD;
  }

  /** Adds the vector sensors' samples, with this weight, if they are usable. NaN is no fault. */
  public void screen(double weight, Vec3 force, Vec3 field) {
    double size = force.dot(force);
    if (size > 1e-100 && size < MOST_FORCE * MOST_FORCE) {
      interval.force.add(weight, force, matrix);
      interval.lateForce.add(weight * (interval.span - weight / 2), v.setProduct(matrix, force));
      interval.earlyForce.add(weight, v.setProduct(lastMatrix, force));
    } else if (!Double.isNaN(size)) {
      faults |= ACCELEROMETER_REJECTED;
    }
    size = field.dot(field);
    if (size > 1e-100 && size < 1e100) {
      // In motion, a sample that repeats the last one is out of date.
      if (!same(field, lastField) || rate.norm() < IntervalSums.MOVING_RATE) {
        interval.field.add(weight, field, matrix);
      }
      lastField.set(field);
    } else if (!Double.isNaN(size)) {
      faults |= MAGNETOMETER_REJECTED;
    }
  }

  /** Turns the attitude by a rotation of the world frame. */
  public void correct(Quat correction) {
    matrix.set(attitude.setProduct(correction, attitude).normalize());
  }
}
