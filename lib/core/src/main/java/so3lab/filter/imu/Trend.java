package so3lab.filter.imu;

import so3lab.internal.algebra.Vec3;

/** A straight line fitted to a direction in the body frame, to tell whether the body turns. */
final class Trend {
  /** The mean direction. */
  final Vec3 mean = new Vec3();

  private final Vec3 moment = new Vec3();
  private final Vec3 unit = new Vec3();
  private int count;
  private double meanTime;
  private double timeScatter;
  private double scatter;

  void clear() {
    count = 0;
    timeScatter = 0;
    scatter = 0;
    moment.set(0, 0, 0);
  }

  boolean isEmpty() {
    return count == 0;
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

  /** Returns the direction's rate of change along an axis, 1/s. */
  double slope(Vec3 axis) {
    return timeScatter > 0 ? moment.dot(axis) / timeScatter : 0;
  }

  /** Returns the standard deviation of a slope, which is infinite with too few points. */
  double slopeError() {
    if (count < 6) {
      return Double.POSITIVE_INFINITY;
    }
    double residual = Math.max(0, scatter - moment.dot(moment) / timeScatter);
    return Math.sqrt(residual / (2 * (count - 2)) / timeScatter);
  }
}
