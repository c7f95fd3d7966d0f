package so3lab.filter.imu;

import so3lab.internal.algebra.Vec3;

/** A straight line fitted to a direction in the body frame, to tell whether the body turns. */
final class Trend {
  /** Fewer points than this do not show the error of a line. */
  static final int LEAST_POINTS = 5;

  int count;

  /** The mean direction. */
  final Vec3 mean = new Vec3();

  private final Vec3 moment = new Vec3();
  private final Vec3 unit = new Vec3();
  private double meanTime;
  private double timeScatter;
  private double scatter;

  void clear() {
    count = 0;
    timeScatter = 0;
    scatter = 0;
    moment.set(0, 0, 0);
  }

  void add(double time, Vec3 vector) {
    double size = vector.norm();
    if (size == 0) {
      return;
    }
    double share = 1.0 / ++count;
    double dt = time - meanTime;
    unit.set(vector).scale(1 / size).add(-1, mean);
    meanTime += share * dt;
    mean.add(share, unit);
    timeScatter += (1 - share) * dt * dt;
    scatter += (1 - share) * unit.dot(unit);
    moment.add((1 - share) * dt, unit);
  }

  /** Returns the rate, rad/s, of the turn about an axis, in which a fixed y moves as ẏ = y × ω. */
  double turn(Vec3 axis) {
    double lever = unit.setCross(mean, axis).dot(unit);
    return timeScatter * lever > 0 ? moment.dot(unit) / timeScatter / lever : 0;
  }

  /** Returns its standard deviation, which is infinite with too few points or along the axis. */
  double error(Vec3 axis) {
    double lever = unit.setCross(mean, axis).norm();
    if (count < LEAST_POINTS || !(lever > 0.01)) {
      return Double.POSITIVE_INFINITY;
    }
    double residual = Math.max(0, scatter - moment.dot(moment) / timeScatter);
    return Math.sqrt(residual / (2 * (count - 2)) / timeScatter) / lever;
  }

  /** Returns the fastest turn about an axis that the line leaves possible. */
  double limit(Vec3 axis) {
    return Math.abs(turn(axis)) + 5 * error(axis);
  }
}
