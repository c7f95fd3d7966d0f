package so3lab.filter.imu;

import static so3lab.filter.imu.States.BIAS;
import static so3lab.filter.imu.States.CRUISE;
import static so3lab.filter.imu.States.FORCE_BIAS;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.LEVER;
import static so3lab.filter.imu.States.PHASE;
import static so3lab.filter.imu.States.SCALE;
import static so3lab.filter.imu.States.TILT_X;
import static so3lab.filter.imu.States.TILT_Y;
import static so3lab.filter.imu.States.VELOCITY;

import java.util.Arrays;
import java.util.List;
import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;
import so3lab.filter.strapdown.Strapdown;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * The errors of the strapdown solution, as a linear system under the Riccati equation. With R =
 * exp(θ×) R̂, so that θ is in the world frame:
 *
 * <pre>
 * θ̇ = −R̂ (δb + δS ω)        the gyro's bias b, and its errors S of scale and alignment
 * v̇ = R̂ (a − c) + θ × g ẑ   the horizontal velocity, which is measured as "about 0"
 * </pre>
 *
 * <p>Here c is the accelerometer's bias. What is measured as about 0 is the mean over an interval
 * of v − R̂ (u + ω × r), with r the lever arm from the point about which the body turns, and u the
 * velocity that turns with it: walkers, cars and aircraft go where they point, so that a bend is no
 * tilt. One more state, the phase, says where in a sample's step R̂ belongs, which matters when the
 * body turns far in one.
 */
sealed class ErrorModel permits FieldModel {
  /** The share of each turn that is lost at random, √s: what the scale states cannot explain. */
  private static final double TURN_NOISE = 5.5e-4;

  /** The bias's random walk, rad/s/√s, at rest. */
  private static final double BIAS_WALK_AT_REST = 2e-5;

  /** The same in motion, over the size of the errors of scale: a poor gyro is poor in every way. */
  private static final double BIAS_WALK_IN_MOTION = 0.015;

  /** The time, s, for which an error of the linearisation is much the same. */
  private static final double PRODUCT_TIME = 0.5;

  /** The time, s, in which the lever arm wanders by its own size. */
  private static final double WANDER_TIME = 3600;

  /** The size of the accelerometer's bias, m/s²: 6 mg, as on sale. */
  private static final double FORCE_BIAS_DEVIATION = 0.06;

  /** How much of a step before its stamp the accelerometer may be read: ½ if it gives a mean. */
  private static final double PHASE_DEVIATION = 0.3;

  /** The sensor's distance, m, from the point about which it turns: a forearm. */
  private static final double LEVER_DEVIATION = 0.3;

  /** The size, m/s, of the velocity that turns with the body: a brisk walk, until more is seen. */
  private static final double CRUISE_DEVIATION = 2;

  /** Its random walk, squared, for each unit of the velocity's density, 1/s²: over about 3 s. */
  private static final double CRUISE_CHANGE = 0.12;

  /** A speed that it had all along adds that walk again, times the density and this, s/m². */
  private static final double SPEED_DOUBT = 1.5;

  /** By how much, rad/s, a bias that was learnt may be wrong when things go astray: 0.4°/s. */
  private static final double BIAS_DOUBT = 0.007;

  final LinearState riccati;

  private final Parameters settings;
  private final Vec3 cruise = new Vec3();

  /** Starts with a gyro bias of this size, rad/s. */
  ErrorModel(Parameters settings, int size, double bias, Fusion.Pass pass) {
    this.settings = settings;
    riccati = new LinearState(size, settings.gamma, pass == Fusion.Pass.TAPED);
    riccati.disturb(PHASE, square(PHASE_DEVIATION));
    for (int i = 0; i < 3; i++) {
      riccati.disturb(BIAS + i, square(bias));
      if (size == States.INERTIAL_SIZE) {
        riccati.term(BIAS + i, 1).assignTo(States.FIRST_BIAS + i);
      }
      riccati.disturb(FORCE_BIAS + i, square(FORCE_BIAS_DEVIATION));
      riccati.disturb(LEVER + i, square(LEVER_DEVIATION));
      riccati.disturb(CRUISE + i, square(CRUISE_DEVIATION));
    }
    for (int i = 0; i < 9; i++) {
      riccati.disturb(SCALE + i, square(settings.gyroScaleError));
    }
  }

  static double square(double x) {
    return x * x;
  }

  /**
   * Carries the attitude's error over an interval, for a gyro with errors of scale of this size.
   */
  void predict(IntervalSums in, double scaleError) {
    // The time spent turning, at 1 rad/s or more.
    double moving = Math.min(in.span, in.rateSquared);
    // While both tilt and bias are unknown, their product, which linearising drops, is noise too.
    double product = tiltVariance() * riccati.trace(BIAS);
    double attitudeNoise =
        (square(settings.gyroNoise) + PRODUCT_TIME * product) * in.span
            + square(TURN_NOISE) * in.rateSquared
            + square(in.unseenTurn + Math.min(1, in.clippedTurn));
    double biasNoise =
        square(BIAS_WALK_AT_REST) * in.span + square(BIAS_WALK_IN_MOTION * scaleError) * moving;
    for (int i = 0; i < 3; i++) {
      riccati.term(TILT_X + i, 1).row(BIAS, -1, in.attitude, i);
      for (int axis = 0; axis < 3; axis++) {
        riccati.row(SCALE + 3 * axis, -1, in.turns[axis], i);
      }
      riccati.assignTo(TILT_X + i);
      riccati.disturb(TILT_X + i, attitudeNoise);
      riccati.disturb(LEVER + i, square(LEVER_DEVIATION) * moving / WANDER_TIME);
      riccati.disturb(BIAS + i, settings.gyroBias > 0 ? biasNoise : 0);
    }
  }

  /**
   * Integrates the mean specific force, in the world frame, over dt. A tilt makes the velocity grow
   * without bound, which real motion does not; k² is the spectral density of the real velocity.
   *
   * @param level 1 for a body that stays level, whose cruise changes as a vehicle's does, to 0
   */
  void measureForce(IntervalSums in, double kSquared, double level) {
    Vec3 force = in.force.world;
    Vec3 early = in.earlyForce;
    Vec3 late = in.lateForce;
    double dt = in.force.cover;
    for (int i = 0; i < 3; i++) {
      double change = CRUISE_CHANGE * kSquared * dt;
      riccati.disturb(CRUISE + i, change * level);
      // A body that is found to be fast may have been so all along, which moves v with u.
      LinearState.column(in.attitude, i, cruise).scale(1 / in.span);
      riccati.term(CRUISE + i, 1).term(VELOCITY, cruise.x).term(VELOCITY + 1, cruise.y);
      riccati.disturb(change * kSquared * SPEED_DOUBT * level);
    }
    for (int i = 0; i < 2; i++) {
      double coupling = (i == 0 ? dt : -dt) * ImuSamples.GRAVITY;
      riccati.term(PHASE, dt * (i == 0 ? early.x - force.x : early.y - force.y));
      riccati.row(FORCE_BIAS, -dt / in.span, in.attitude, i);
      riccati.term(VELOCITY + i, 1).term(i == 0 ? TILT_Y : TILT_X, coupling).assignTo(VELOCITY + i);
      riccati.x[VELOCITY + i] += dt * (i == 0 ? force.x : force.y);
      riccati
          .row(CRUISE, -1 / in.span, in.attitude, i)
          .row(LEVER, -1, in.swirl, i)
          .term(VELOCITY + i, 1)
          .measure(i == 0 ? late.x : late.y, kSquared / dt);
    }
  }

  /** Returns the squared horizontal speed, per axis, that the cruise does not account for. */
  double speedSquared(Mat3 attitude) {
    cruise.setProduct(attitude, riccati.vector(CRUISE, cruise));
    cruise.set(riccati.x[VELOCITY] - cruise.x, riccati.x[VELOCITY + 1] - cruise.y, 0);
    return cruise.dot(cruise) / 2;
  }

  /** Writes R̂ (ω × u), m/s²: the acceleration of a body that cruises through a turn. */
  Vec3 centripetal(IntervalSums in, Vec3 out) {
    return out.setProduct(in.swirl, riccati.vector(CRUISE, out));
  }

  double tiltVariance() {
    return riccati.variance(TILT_X) + riccati.variance(TILT_Y);
  }

  /** Starts the tilt afresh from zero. */
  void restartTilt(double variance) {
    riccati.restart(TILT_X, 0, variance);
    riccati.restart(TILT_Y, 0, variance);
  }

  /** Starts the velocity afresh, from the cruise at this attitude. */
  void restartVelocity(Mat3 r, double variance) {
    for (int i = 0; i < 2; i++) {
      riccati.row(CRUISE, 1, r, i).assignTo(VELOCITY + i);
      riccati.disturb(VELOCITY + i, variance);
    }
  }

  /** Takes a body at rest to have no cruise, which no sensor can tell from a steady one. */
  void stop(Mat3 r) {
    for (int i = 0; i < 2; i++) {
      riccati.term(VELOCITY + i, 1).row(CRUISE, -1, r, i).assignTo(VELOCITY + i);
    }
    for (int i = 0; i < 3; i++) {
      riccati.restart(CRUISE + i, 0, 0);
    }
  }

  /**
   * Admits that the bias about an axis has been wrong by this much, rad/s, for this long, s. The
   * next reading of it then takes back the heading that it cost.
   *
   * @param vertical the axis's vertical part
   */
  void reopenBias(Vec3 axis, double error, double vertical, double time) {
    riccati.terms(BIAS, axis).term(HEADING, -vertical * time).disturb(square(error));
    // Even a turn about the vertical has cost the tilt, if it was a bend.
    riccati.disturb(TILT_X, square(Math.min(error * time, Fusion.MOST_UNSEEN_TURN)));
    riccati.disturb(TILT_Y, square(Math.min(error * time, Fusion.MOST_UNSEEN_TURN)));
  }

  /** Admits a turn that the gyro got wrong, of this variance, rad², about each axis. */
  void doubtTilt(double variance) {
    for (int i = TILT_X; i <= HEADING; i++) {
      riccati.disturb(i, variance);
    }
  }

  /**
   * Admits that the bias may be wrong about this axis of the world, and has turned the attitude.
   */
  void doubtBias(IntervalSums in, int axis) {
    riccati.row(BIAS, in.span > 0 ? 1 / in.span : 0, in.attitude, axis);
    riccati.disturb(square(Math.min(BIAS_DOUBT, settings.gyroBias)));
  }

  /**
   * Moves the errors of tilt, bias and scale out of this state: the gyro's into the strapdown, and
   * the tilt into {@code tilt}. Every model, this one among them, is told that its origin has
   * moved.
   */
  void feedBack(Strapdown strapdown, Vec3 tilt, List<ErrorModel> models) {
    double[] x = riccati.x;
    strapdown.bias.add(1, riccati.vector(BIAS, tilt));
    tilt.set(x[TILT_X], x[TILT_Y], 0);
    strapdown.scale.add(1, new Mat3().load(Arrays.copyOfRange(x, SCALE, SCALE + 9), 0).transpose());
    for (int i = 0; i < FORCE_BIAS; i++) {
      if (i != HEADING && i != VELOCITY && i != VELOCITY + 1) {
        double moved = x[i];
        for (ErrorModel model : models) {
          model.riccati.x[i] -= moved;
        }
      }
    }
  }
}
