package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;

import so3lab.filter.strapdown.IntervalSums;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * Watches the specific force in the world frame, to judge how hard the body is accelerating, and
 * whether a lean of the mean force is an acceleration or an error of tilt. Only rotation can lose
 * the tilt quickly, and only acceleration makes the force larger than gravity.
 */
final class ForceWatch {
  /** The times, s, over which the force is averaged, and that mean once more: a few strides. */
  private static final double MEAN_TIME = 2;

  private static final double SMOOTHING_TIME = 1;

  /**
   * The spectral density of the real velocity is the squared speed that the filter has integrated,
   * times this, s. It is the longer for a body that stays level, as vehicles do.
   */
  private static final double DRIFT_DENSITY = 0.2;

  private static final double LEVEL_DRIFT_DENSITY = 0.5;

  /** The time, s, in which that velocity's peak is forgotten: a vehicle that sped up will brake. */
  private static final double DRIFT_TIME = 20;

  /**
   * The density, (m/s)² s, with which a log begins, until the body rests or that time has passed. A
   * vehicle's changing acceleration would otherwise be learnt as bias, and never unlearnt.
   */
  private static final double UNDER_WAY_DENSITY = 2;

  /** A lean begins at this angle, rad, above a walk's, and lasts while within this cosine (45°). */
  private static final double LEAN = 0.02;

  private static final double SAME_WAY = 0.7;

  /**
   * No car speeds up for this long, s, so a lean is then a tilt; sooner if it began in a tumble.
   */
  private static final double LEAN_TIME = 15;

  private static final double TUMBLED_LEAN_TIME = 5;

  /** Beyond this lean, rad, an acceleration would show in the force's size, so the tilt is lost. */
  private static final double STEEP_LEAN = 0.3;

  /** Whether the body has rested or tumbled, without which gravity says little of the bias. */
  boolean hasShownBias;

  private final Vec3 mean = new Vec3();
  private final Vec3 smooth = new Vec3();
  private final Vec3 way = new Vec3();
  private final Vec3 v = new Vec3();
  private final Mat3 turn = new Mat3();
  private double drift;
  private double caution = 1;

  /** The fading peak of the rate about a level axis, rad/s, which vehicles keep low. */
  private double tumble;

  private double gravity = ImuSamples.GRAVITY;
  private double age;
  private double leaningFor;
  private double leanLimit;
  private double steepFor;

  /** Starts from a mean force that is vertical, and a variance of velocity. */
  void restart(double force, double velocityVariance) {
    smooth.set(mean.set(0, 0, force));
    drift = velocityVariance;
    leaningFor = 0;
    steepFor = 0;
  }

  /** Takes an interval, and the model's acceleration in a bend, squared speed and tilt variance. */
  void add(IntervalSums in, Vec3 centripetal, double speedSquared, double tiltVariance) {
    double dt = in.force.cover;
    double share = dt / (MEAN_TIME + dt);
    mean.add(share, v.set(in.force.world).add(-1, centripetal).add(-1, mean));
    double fading = DRIFT_TIME / (DRIFT_TIME + dt);
    drift = Math.max(speedSquared, drift * fading);
    caution *= fading;
    smooth.add(dt / (SMOOTHING_TIME + dt), v.set(mean).add(-1, smooth));
    in.worldRate(v).z = 0;
    tumble = Math.max(v.norm(), tumble * DRIFT_TIME / (DRIFT_TIME + 4 * dt));
    hasShownBias |= tumble > IntervalSums.MOVING_RATE;
    // A tilt only turns the force. A vehicle's acceleration adds to it, which shows in a large
    // lean.
    boolean accelerates =
        level() > 1.0 / 2
            && lean() > STEEP_LEAN / 2
            && smooth.z > gravity * (1 - square(lean() / 2));
    age += dt;
    gravity +=
        dt / Math.min(age, 3 * LEAN_TIME) * ((accelerates ? smooth.z : smooth.norm()) - gravity);

    v.set(smooth.x, smooth.y, 0);
    if (lean() > LEAN + Math.sqrt(tiltVariance) && v.dot(way) > SAME_WAY * v.norm() * way.norm()) {
      leaningFor += accelerates ? 0 : dt;
    } else {
      leaningFor = 0;
      leanLimit = tumble > IntervalSums.MOVING_RATE ? TUMBLED_LEAN_TIME : LEAN_TIME;
      way.set(v);
    }
    double size = mean.norm();
    boolean steep = mean.z < Math.cos(STEEP_LEAN) * size && size < 1.02 * gravity;
    steepFor = steep && in.force.world.norm() > gravity / 4 ? steepFor + dt : 0;
  }

  /** Returns the angle, rad, between the mean force and the vertical, while that is small. */
  double lean() {
    return Math.min(1, Math.sqrt(square(smooth.x) + square(smooth.y)) / ImuSamples.GRAVITY);
  }

  /** Returns the spectral density, (m/s)² s, of the body's real velocity. */
  double velocityDensity() {
    return (DRIFT_DENSITY + LEVEL_DRIFT_DENSITY * level()) * drift;
  }

  /** Returns the density to add for a body that may have been under way from the first. */
  double caution() {
    return UNDER_WAY_DENSITY * caution * level();
  }

  /** Returns 1 for a body that has stayed level, and nearly 0 for one that tumbles. */
  double level() {
    return 1 / (1 + square(tumble / IntervalSums.MOVING_RATE));
  }

  /** Takes note that the body is at rest, which has shown the bias. */
  void rest() {
    drift = caution > 0 ? 0 : drift;
    caution = 0;
    hasShownBias = true;
  }

  /** Returns the variance of the body's velocity on each axis. */
  double velocityVariance() {
    return drift;
  }

  /** Returns whether the tilt is so wrong that it must be found afresh. */
  boolean tiltIsLost() {
    return steepFor > Levelling.DURATION;
  }

  /** Returns whether a lean has lasted too long to be an acceleration. */
  boolean tiltIsDoubtful() {
    return leaningFor > leanLimit;
  }

  /** Forgets the lean, which has been put down to the tilt, and any speed over 1 m/s. */
  void excuse() {
    restart(smooth.norm(), Math.min(drift, 1));
  }

  /** Follows a correction of the world frame. */
  void correct(Quat correction) {
    mean.setProduct(turn.set(correction), mean);
    smooth.setProduct(turn, smooth);
  }

  /** Returns whether gravity, as measured, is too far from 9.81 for m/s² to be the unit. */
  boolean isImplausible() {
    return gravity < ImuSamples.GRAVITY / 2 || gravity > ImuSamples.GRAVITY * 2;
  }
}
