package so3lab.filter;

import static so3lab.filter.ImuModel.square;

import so3lab.internal.ImuSamples;
import so3lab.internal.Mat3;
import so3lab.internal.Quat;
import so3lab.internal.Vec3;

/**
 * Watches the specific force in the world frame, to judge how hard the body is accelerating, and
 * whether the tilt has been lost.
 */
final class ImuGravity {
  /** The time, s, over which the force and the activity are averaged. */
  private static final double MEAN_TIME = 2;

  /** The time, s, in which a swing of velocity is forgotten. */
  private static final double SWING_TIME = 1;

  /** The spectral density of a velocity is its variance times this, s. */
  private static final double SWING_DENSITY = 0.4;

  /** The same for the velocity that the filter itself has integrated, which a tilt can fake. */
  private static final double DRIFT_DENSITY = 0.1;

  /** A lean of the mean force beyond this angle, rad, for this long, s, is taken for a tilt. */
  private static final double LEAN = 0.07;

  private static final double LEAN_TIME = 12;

  /** A lean beyond this, with no more force than gravity, cannot be a horizontal acceleration. */
  private static final double STEEP_LEAN = 0.3;

  private static final double STEEP_LEAN_TIME = 1.5;

  private final Vec3 mean = new Vec3();
  private final Vec3 swing = new Vec3();
  private final Vec3 change = new Vec3();
  private final Mat3 turn = new Mat3();
  private double activity;
  private double gravity = ImuSamples.GRAVITY;
  private double leaningFor;
  private double steepFor;

  /** Starts from a mean force that is vertical, and a variance of velocity. */
  void restart(double force, double velocityVariance) {
    mean.set(0, 0, force);
    swing.set(0, 0, 0);
    activity = velocityVariance;
    leaningFor = 0;
    steepFor = 0;
  }

  /** Takes the mean force over dt. The swing leaves out the steady part, so a tilt adds none. */
  void add(Vec3 force, double dt) {
    change.set(force).add(-1, mean);
    mean.add(dt / (MEAN_TIME + dt), change);
    swing.scale(SWING_TIME / (SWING_TIME + dt)).add(dt, change);
    activity += dt / (MEAN_TIME + dt) * (swing.dot(swing) / 3 - activity);

    double size = mean.norm();
    boolean leans = mean.z < Math.cos(LEAN) * size;
    leaningFor = leans ? leaningFor + dt : 0;
    boolean steep = mean.z < Math.cos(STEEP_LEAN) * size && size < 1.02 * gravity;
    steepFor = steep ? steepFor + dt : 0;
    if (!leans) {
      gravity += dt / (LEAN_TIME + dt) * (size - gravity);
    }
  }

  /** Returns the spectral density, (m/s)² s, of the body's real velocity. */
  double velocityDensity(ImuModel model) {
    return SWING_DENSITY * activity + DRIFT_DENSITY * model.speedSquared();
  }

  boolean tiltIsLost() {
    return leaningFor > LEAN_TIME || steepFor > STEEP_LEAN_TIME;
  }

  /** Follows a correction of the world frame. */
  void correct(Quat correction) {
    mean.setProduct(turn.set(correction), mean);
  }

  /** Returns whether gravity, as measured, is too far from 9.81 for m/s² to be the unit. */
  boolean isImplausible() {
    return square(Math.log(gravity / ImuSamples.GRAVITY)) > square(0.3);
  }
}
