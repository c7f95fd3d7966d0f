package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;

import so3lab.filter.strapdown.IntervalSums;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * Finds the tilt from nothing, as the direction of the mean specific force in a frame that the gyro
 * carries. Unlike the Riccati filter it is not linearised, so it starts from any error.
 */
final class Levelling {
  /** How long it lasts, s: about a stride and a half, over which a walk averages out. */
  static final double DURATION = 1.5;

  /** The least speed, m/s, that a body is assumed to have, however quiet it seems: a stroll. */
  private static final double LEAST_SPEED = 0.5;

  /** The mean force since the start, in the world frame. */
  final Vec3 force = new Vec3();

  private final Vec3 v = new Vec3();
  private final Mat3 turn = new Mat3();
  private double forceTime;
  private double scatter;
  private boolean started;

  void restart() {
    forceTime = 0;
    scatter = 0;
  }

  boolean isRunning() {
    return forceTime < DURATION;
  }

  /** Returns whether the accelerometer has given a tilt since the last restart. */
  boolean hasTilt() {
    return forceTime > 0;
  }

  /** Takes an interval, and writes the rotation of the world that makes the mean force vertical. */
  void add(IntervalSums in, Quat correction) {
    correction.set(1, 0, 0, 0);
    if (!in.force.measured()) {
      return;
    }
    double dt = Math.max(in.force.cover, 1e-3);
    v.set(in.force.world).add(-1, force);
    scatter += dt * v.dot(v) * forceTime / (forceTime + dt);
    forceTime += dt;
    force.add(dt / forceTime, v);
    double size = force.norm();
    if (!started) {
      double pitch = Math.atan2(-force.x, Math.hypot(force.y, force.z));
      correction.setEuler(0, pitch, Math.atan2(force.y, force.z));
      started = true;
    } else if (size + force.z > 1e-12 * size) {
      correction.set(size + force.z, force.y, -force.x, 0).normalize();
    } else if (size > 0) {
      correction.set(0, 1, 0, 0);
    }
    turn.set(correction);
    force.setProduct(turn, force);
    in.field.turn(turn);
  }

  /** Returns the variance of the velocity, per axis, judged by how much the force has varied. */
  double activity() {
    return hasTilt() ? 0.1 * scatter / forceTime : 0;
  }

  /** Returns the same, with what a steady acceleration could hide. */
  double velocityVariance() {
    return square(LEAST_SPEED) + activity();
  }

  /** Returns the variance of the tilt, per axis: a change of velocity leans the mean force. */
  double tiltVariance() {
    double variance = 2 * velocityVariance() / square(ImuSamples.GRAVITY * forceTime);
    return Math.min(variance, hasTilt() ? 0.25 : Solution.UNIFORM);
  }
}
