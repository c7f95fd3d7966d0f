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
   * The spectral density of the real velocity, (m/s)² s, has two parts. The first is this, s³,
   * times the squared difference of those two means: a swing, to which an error of tilt adds
   * little.
   */
  private static final double SWING_DENSITY = 4;

  /**
   * The second is this, s, times the squared speed that the filter has integrated. An error of tilt
   * feeds that speed, so it counts only for a body that stays level, as vehicles do.
   */
  private static final double SPEED_DENSITY = 1.3;

  /** The time, s, in which the peaks of both are forgotten: a vehicle that sped up will brake. */
  private static final double MEMORY = 20;

  /** A body stays level if its peak rate about a level axis is well under this, rad/s. */
  private static final double TUMBLING_RATE = 0.3;

  /** The time, s, in which that peak is forgotten. */
  private static final double TUMBLE_TIME = 6;

  /** The speed, m/s, that a body may have when the filter starts, until it is seen to rest. */
  private static final double FIRST_SPEED = 2.2;

  /** The density of that speed for a body that tumbles, s, and the time in which it fades, s. */
  private static final double TUMBLING_DENSITY = 0.27;

  private static final double START_TIME = 6;

  /**
   * A lean begins at this angle, rad, or more in a swing, and lasts while within this cosine (45°).
   */
  private static final double LEAN = 0.016;

  private static final double SAME_WAY = 0.7;

  /**
   * A lean is an error of tilt once it has lasted this long, s, and as many seconds again as the
   * square of this rate, rad/s, over the gyro's recent one. So a quiet gyro is believed for long.
   */
  private static final double LEAN_TIME = 1;

  private static final double LEAN_RATE = 0.35;

  /**
   * Beyond this lean, rad, an acceleration would show in the force's size, so the tilt is lost once
   * it has lasted this long, s.
   */
  private static final double STEEP_LEAN = 0.4;

  private static final double STEEP_TIME = 1.5;

  /** For how long, s, the mean force has leant one way. */
  double leaningFor;

  private final Vec3 mean = new Vec3();
  private final Vec3 smooth = new Vec3();
  private final Vec3 way = new Vec3();
  private final Vec3 v = new Vec3();
  private final Mat3 turn = new Mat3();

  /** The fading peaks of the swing's density, of the squared speed, and of the tumbling rate. */
  private double swing;

  private double speedSquared;
  private double tumble;

  /** The squared speed that the body may have had from the start, unseen. */
  private double caution;

  private double gravity = ImuSamples.GRAVITY;
  private double age;
  private double leastLean;
  private double leanLimit;
  private double steepFor;

  /** Starts from a vertical force of this size, with nothing known of the motion. */
  void restart(double force) {
    forgetLean(0);
    smooth.set(mean.set(0, 0, force));
    swing = 0;
    caution = square(FIRST_SPEED);
  }

  /** Takes the mean force to be vertical, and the squared speed to be this. */
  void forgetLean(double speedSquared) {
    smooth.set(mean.set(0, 0, gravity));
    this.speedSquared = speedSquared;
    leaningFor = 0;
    steepFor = 0;
  }

  /** Takes an interval, with the model that says what it knows of the motion, at this attitude. */
  void add(IntervalSums in, ErrorModel model, Mat3 attitude) {
    double dt = in.force.cover;
    model.centripetal(in, v).scale(-1).add(1, in.force.world);
    mean.add(dt / (MEAN_TIME + dt), v.add(-1, mean));
    smooth.add(dt / (SMOOTHING_TIME + dt), v.set(mean).add(-1, smooth));
    double fading = MEMORY / (MEMORY + dt);
    v.set(mean).add(-1, smooth).z = 0;
    // The first seconds' swing is mostly the alignment's error, and is not remembered.
    double fresh = Math.exp(-dt * caution / square(FIRST_SPEED));
    swing = Math.max(SWING_DENSITY * v.dot(v), swing * fading * fresh);
    speedSquared = Math.max(model.speedSquared(attitude), speedSquared * fading);
    caution *= START_TIME / (START_TIME + dt);
    v.set(in.worldRate).z = 0;
    tumble = Math.max(v.norm(), tumble * TUMBLE_TIME / (TUMBLE_TIME + dt));
    // A tilt only turns the force. A vehicle's acceleration adds to it, which a large lean shows.
    boolean accelerates =
        level() > 1.0 / 2
            && lean() > STEEP_LEAN / 2
            && smooth.z > gravity * (1 - square(lean() / 2));
    age += dt;
    gravity += dt / Math.min(age, 2 * MEMORY) * ((accelerates ? mean.z : mean.norm()) - gravity);

    v.set(smooth.x, smooth.y, 0);
    if (lean() > leastLean && v.dot(way) > SAME_WAY * v.norm() * way.norm()) {
      leaningFor += accelerates ? 0 : dt;
    } else {
      leaningFor = 0;
      leastLean = LEAN * (1 + Math.sqrt(swing)) + Math.sqrt(model.tiltVariance());
      leanLimit = LEAN_TIME + square(LEAN_RATE / (tumble + 0.03));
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
    return swing + SPEED_DENSITY * level() * speedSquared;
  }

  /** Returns the density to add for a body that may have been under way from the first. */
  double caution() {
    return caution * (TUMBLING_DENSITY + SPEED_DENSITY * level());
  }

  /** Returns 1 for a body that has stayed level, and nearly 0 for one that tumbles. */
  double level() {
    return 1 / (1 + square(square(tumble / TUMBLING_RATE)));
  }

  /** Takes note of rest, the first of which shows that the body did not start at speed. */
  void rest() {
    if (caution > 0) {
      swing = 0;
      forgetLean(0);
      caution = 0;
    }
  }

  /** Returns the variance of the body's velocity on each axis. */
  double velocityVariance() {
    return speedSquared + caution;
  }

  /** Returns whether the tilt is so wrong that it must be found afresh. */
  boolean tiltIsLost() {
    return steepFor > (suspicion() == 1 ? 0 : STEEP_TIME);
  }

  /**
   * Returns how near a lean is to having lasted too long for an acceleration, which it has at 1.
   */
  double suspicion() {
    return leaningFor > 0 ? Math.min(1, leaningFor / leanLimit) : 0;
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
