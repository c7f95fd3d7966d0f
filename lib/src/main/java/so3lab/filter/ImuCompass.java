package so3lab.filter;

import static so3lab.filter.ImuModel.DEVIATION;
import static so3lab.filter.ImuModel.HEADING;
import static so3lab.filter.ImuModel.square;

import so3lab.internal.Vec3;

/**
 * Measures heading with the magnetometer, as far as the field can be trusted. Every size here is a
 * share of the field's strength, so the magnetometer's unit does not matter. Every refusal ends: a
 * field that stays is adopted, and a heading that the field keeps contradicting is given up.
 */
final class ImuCompass {
  /** The field's white noise, √s. */
  private static final double NOISE = 0.02;

  /** The same for each rad/s of rotation, since a magnetometer is seldom in step with the gyro. */
  private static final double TURN_NOISE = 0.01;

  /** The same for rotation that keeps its direction, in which that error does not average out. */
  private static final double SPIN_NOISE = 0.06;

  /** The same for each unit of disturbance seen in strength and dip. */
  private static final double DISTURBANCE_NOISE = 0.5;

  /** The time, s, by which the two sensors may be out of step without the field being refused. */
  private static final double TIMING = 0.01;

  /** The size and the duration, s, of the slow errors of a field that looks undisturbed. */
  private static final double WANDER = 0.015;

  private static final double WANDER_TIME = 10;

  /** The times, s, over which the field is smoothed, and in which distrust fades. */
  private static final double SMOOTHING_TIME = 0.2;

  private static final double FADING_TIME = 2;

  /** How long, s, a new field must last to be adopted, if the body moves through it. */
  private static final double ADOPTION_TIME = 20;

  /** How long, s, a familiar field may contradict the heading, if that began in motion. */
  private static final double CONTRADICTION_TIME = 12;

  /** The longest, s, that any refusal lasts. */
  private static final double PATIENCE = 60;

  /** A field with a smaller horizontal share than this points to no north. */
  private static final double LEAST_HORIZONTAL = 0.03;

  /** Above this rate, rad/s, the body counts as moving. */
  private static final double MOVING_RATE = 0.2;

  /** A magnetic field, without its heading. */
  static final class Field {
    private double horizontal;
    private double vertical;

    /** For how long it has been seen, s, in all and in motion. */
    private double age;

    private double ageInMotion;

    private void set(Field other) {
      horizontal = other.horizontal;
      vertical = other.vertical;
      age = other.age;
      ageInMotion = other.ageInMotion;
    }

    private double strength() {
      return Math.sqrt(square(horizontal) + square(vertical));
    }

    private double distance(Field other) {
      double gap = square(other.horizontal - horizontal) + square(other.vertical - vertical);
      return gap == 0 ? 0 : Math.sqrt(gap) / strength();
    }

    private void approach(Field other, double share) {
      horizontal += share * (other.horizontal - horizontal);
      vertical += share * (other.vertical - vertical);
    }

    private void learn(Field other, double dt, boolean moving) {
      age += dt;
      ageInMotion += moving ? dt : 0;
      approach(other, dt / Math.min(age, ADOPTION_TIME));
    }
  }

  /** The field that has been trusted for longest. */
  final Field commonest = new Field();

  /** Whether the last measurement was refused, and whether any has been taken. */
  boolean rejected;

  boolean hasNorth;
  int adoptions;

  private final double tolerance;
  private final Field reference = new Field();
  private final Field candidate = new Field();
  private final Field now = new Field();
  private final Field smooth = new Field();
  private final Vec3 spin = new Vec3();
  private final Vec3 v = new Vec3();
  private double distrust;
  private double smoothTurn;
  private double rejectedFor;
  private double contradictedFor;
  private double contradictionLimit;
  private double recentRate;
  private double age;
  private double unfamiliarShare;
  private double meanSquaredTurn;

  ImuCompass(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Starts with a field that is known to be the undisturbed one. */
  void expect(Field field) {
    reference.set(field);
    commonest.set(field);
  }

  /** Moves a heading about which nothing is known to where an undisturbed field puts it. */
  void suggest(ImuModel model, Vec3 field) {
    if (!rejected) {
      model.riccati.x[HEADING] = Math.atan2(field.x, field.y) - model.riccati.x[DEVIATION];
    }
  }

  /**
   * Returns the variance, rad², to add to the heading's if the field has mostly been unfamiliar, as
   * it is without calibration: then the reference itself may point anywhere.
   */
  double suspicion() {
    return hasNorth ? Math.max(0, 2 * unfamiliarShare - 1) * meanSquaredTurn : 0;
  }

  /** Takes the mean field over dt, in the strapdown's world frame. */
  void measure(ImuModel model, Vec3 field, double dt, ImuInterval in, double tiltVariance) {
    double rate = in.rate();
    spin.add(dt / (FADING_TIME + dt), in.worldRate(v).add(-1, spin));
    now.horizontal = Math.sqrt(square(field.x) + square(field.y));
    now.vertical = field.z;
    if (reference.age < 1) {
      reference.approach(now, 1);
    }
    double share = dt / (SMOOTHING_TIME + dt);
    // A spike counts as no more than twice the field, so that it is soon forgotten.
    smooth.approach(now, smooth.strength() == 0 ? 1 : share / Math.max(1, smooth.distance(now)));
    recentRate = Math.max(rate, recentRate * FADING_TIME / (FADING_TIME + dt));
    double limit = tolerance + TIMING * recentRate + 2 * Math.sqrt(tiltVariance);
    double change = Math.max(reference.distance(smooth), reference.distance(now) / 2);
    boolean familiar = change < limit;

    ImuRiccati riccati = model.riccati;
    double predicted = riccati.x[HEADING] + riccati.x[DEVIATION];
    double turn = wrap(Math.atan2(field.x, field.y) - predicted);
    double spread = riccati.term(HEADING, 1).term(DEVIATION, 1).variance();
    smoothTurn += share * (turn - smoothTurn);
    double level = reference.horizontal / reference.strength();
    double swing = level * Math.max(0, Math.abs(smoothTurn) - 3 * Math.sqrt(spread));
    double disturbance = Math.sqrt(square(change) + square(swing));
    distrust =
        Math.max(Math.min(disturbance, 3 * limit), distrust * FADING_TIME / (FADING_TIME + dt));

    age += dt;
    unfamiliarShare +=
        dt / Math.min(age, PATIENCE) * ((distrust > limit ? 1 : 0) - unfamiliarShare);
    meanSquaredTurn += dt / Math.min(age, PATIENCE) * (square(turn) - meanSquaredTurn);
    if (familiar) {
      reference.learn(now, dt, rate > MOVING_RATE);
      candidate.age = 0;
      if (reference.age >= commonest.age) {
        commonest.set(reference);
      }
    }
    if (familiar ? isContradicted(swing > limit / 2, dt) : adopts(limit, dt, rate)) {
      model.forgetHeading();
      distrust = 0;
      smoothTurn = 0;
      contradictedFor = 0;
      level = reference.horizontal / reference.strength();
    }
    rejectedFor = distrust > limit ? rejectedFor + dt : Math.max(0, rejectedFor - 2 * dt);
    rejectedFor = Math.min(rejectedFor, 1.1 * PATIENCE);
    rejected =
        (distrust > limit && rejectedFor < PATIENCE)
            || !(Math.min(level, now.horizontal / now.strength()) > LEAST_HORIZONTAL);
    if (!rejected) {
      update(riccati, predicted + turn, dt, rate, tiltVariance, level);
    }
  }

  private void update(
      ImuRiccati riccati, double heading, double dt, double rate, double tilt, double level) {
    if (riccati.p[DEVIATION][DEVIATION] == 0) {
      riccati.disturb(DEVIATION, square(WANDER / level));
    }
    double memory = WANDER_TIME / (WANDER_TIME + dt);
    double wander = Math.max(WANDER, distrust > tolerance ? distrust - tolerance : 0);
    riccati.term(DEVIATION, memory).assignTo(DEVIATION);
    riccati.disturb(DEVIATION, (1 - square(memory)) * square(wander / level));
    double density =
        square(NOISE)
            + square(TURN_NOISE * rate)
            + square(DISTURBANCE_NOISE * distrust)
            + square(SPIN_NOISE) * spin.dot(spin)
            + tilt;
    riccati.term(HEADING, 1).term(DEVIATION, 1).measure(heading, density / (square(level) * dt));
    hasNorth = true;
  }

  /** At rest the gyro cannot have lost the heading, so it is the field that has turned. */
  private boolean isContradicted(boolean contradicts, double dt) {
    if (contradictedFor == 0) {
      contradictionLimit = recentRate > MOVING_RATE ? CONTRADICTION_TIME : PATIENCE;
    }
    contradictedFor = contradicts ? contradictedFor + dt : Math.max(0, contradictedFor - 2 * dt);
    return contradictedFor > contradictionLimit && Double.isFinite(tolerance);
  }

  /** Follows an unfamiliar field, and makes it the reference once it has lasted. */
  private boolean adopts(double limit, double dt, double rate) {
    if (!(candidate.age > 0 && candidate.distance(smooth) < limit)) {
      candidate.set(smooth);
    }
    candidate.learn(smooth, dt, rate > MOVING_RATE);
    boolean returned =
        commonest.age > reference.age
            && commonest.distance(candidate) < tolerance
            && candidate.age > FADING_TIME;
    if (!returned
        && candidate.ageInMotion < ADOPTION_TIME
        && candidate.age < Math.min(PATIENCE, 4 * reference.age)) {
      return false;
    }
    reference.set(returned ? commonest : candidate);
    candidate.age = 0;
    adoptions++;
    return true;
  }

  private static double wrap(double angle) {
    return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
  }
}
