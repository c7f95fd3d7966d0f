package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.DISTURBANCE;
import static so3lab.filter.imu.States.FIELD;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.IRON;
import static so3lab.filter.imu.States.LAG;
import static so3lab.filter.imu.States.LAST_HEADING;
import static so3lab.filter.imu.States.OFFSET;
import static so3lab.filter.imu.States.SIZE;
import static so3lab.filter.imu.States.TILT_X;
import static so3lab.filter.imu.States.TILT_Y;

import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;

/**
 * The {@link ErrorModel} with a magnetometer. For a reading m, in the strapdown's level frame:
 *
 * <pre>
 * R̂ m = f + d + R̂ o + f × (θ − τ R̂ω) + R̂ A R̂ᵀ f
 * ḟ = f × ẑ θ̇z                    the Earth's field, which turns only as the heading drifts
 * ḋ = −d / T + noise              the room's disturbance, whose size the {@link Room} learns
 * </pre>
 *
 * <p>The offset o is fixed in the body and f in the world, so any turn that the gyro sees parts
 * them, on the two axes across it. The reading is linear in both, so neither needs a first guess.
 * The heading is the bearing of f. The lag is τ, and the soft iron A is the smoother's alone.
 */
sealed class FieldModel extends ErrorModel permits Hypothesis {
  /** The size of the lag τ, s, before it has been measured: a sample or two of a magnetometer. */
  private static final double LAG_DEVIATION = 0.02;

  /** The size of each entry of the soft iron A in a sensor that nobody has calibrated. */
  private static final double IRON_DEVIATION = 0.03;

  /** The random walk of f and o, as with warmth, in field strengths per √s: 0.6 % in an hour. */
  private static final double DRIFT = 1e-4;

  /** The offset, as a share of the field, and the soft iron that an ordinary room can feign. */
  private static final double FEIGNED = 0.02;

  /** A room's errors recur on every lap, so P understates a calibration's by about this factor. */
  private static final double RECURRENCE = 2;

  /** The squared Mahalanobis distance at which two calibrations differ. */
  private static final double DIFFERENT = 5;

  final Room room;

  /** The field's strength, in the magnetometer's unit: the scale of every noise here. */
  double strength;

  /** The estimate of f, about which the model is linearised, and the same in the body frame. */
  private final Vec3 field = new Vec3();

  private final Vec3 bodyField = new Vec3();
  private final Mat3 cross = new Mat3();
  private final Vec3 sweep = new Vec3();
  private final Vec3 misfit = new Vec3();
  private final Vec3 v = new Vec3();

  /** The variance of d on each axis. */
  private double disturbance;

  FieldModel(Parameters settings, Fusion.Pass pass) {
    super(settings, pass == Fusion.Pass.FILTER ? IRON : SIZE, settings.gyroBias, pass);
    room = new Room(settings.fieldTolerance);
    riccati.disturb(LAG, square(LAG_DEVIATION));
  }

  /** Becomes a copy of another. */
  void set(FieldModel other) {
    riccati.set(other.riccati);
    room.set(other.room);
    disturbance = other.disturbance;
    linearise();
  }

  /** Starts f afresh, as whatever the offset leaves of this interval's reading. */
  void findField(IntervalSums in) {
    Mat3 r = in.field.attitude;
    field.set(in.field.world).add(-1, v.setProduct(r, riccati.vector(OFFSET, v)));
    strength = field.norm();
    cross.setHat(field);
    calm(in);
    for (int i = 0; i < 3; i++) {
      LinearState.row(cross, i, v);
      riccati.row(OFFSET, -1, r, i).term(DISTURBANCE + i, -1);
      riccati.term(TILT_X, -v.x).term(TILT_Y, -v.y).assignTo(FIELD + i);
      riccati.x[FIELD + i] = part(field, i);
      riccati.disturb(FIELD + i, disturbance);
    }
    riccati.term(HEADING, 1).assignTo(LAST_HEADING);
    linearise();
  }

  /** Starts the offset afresh, as whatever f leaves of this interval's reading. */
  void findOffset(IntervalSums in) {
    v.set(in.field.world).add(-1, field);
    v.setTransposedProduct(in.field.attitude, v);
    for (int i = 0; i < 3; i++) {
      riccati.restart(OFFSET + i, part(v, i), square(strength));
    }
    calm(in);
  }

  /** Admits any offset and soft iron, about those of a guessed state if there is one. */
  void findCalibration(IntervalSums in, double[] guess) {
    findField(in);
    double[] x = guess == null ? riccati.x : guess;
    for (int i = OFFSET; i < x.length; i++) {
      riccati.restart(i, x[i], square(i < IRON ? strength : IRON_DEVIATION));
    }
    findField(in);
  }

  private void calm(IntervalSums in) {
    room.calm();
    disturbance = square(strength) * room.variance(in.motion());
    for (int i = 0; i < 3; i++) {
      riccati.restart(DISTURBANCE + i, 0, disturbance);
    }
  }

  private void linearise() {
    riccati.vector(FIELD, field);
    double level = square(field.x) + square(field.y);
    // Until f's vertical part has been measured, the dip is taken to be a usual one, of 63°.
    double unseen = Math.min(riccati.variance(FIELD + 2), square(2) * level);
    strength = Math.sqrt(level + Math.max(square(field.z), unseen));
  }

  /**
   * Takes in, once, that the dip is seldom beyond 72°. Turns about the vertical alone would leave
   * any offset in f's vertical part, where it would pass for strength and magnify every tilt.
   */
  private void boundDip() {
    double[] x = riccati.x;
    double bound = square(3) * (square(x[FIELD]) + square(x[FIELD + 1]) + levelVariance());
    double variance = riccati.variance(FIELD + 2);
    if (variance > 2 * bound) {
      riccati.term(FIELD + 2, 1).measure(0, bound * variance / (variance - bound));
    }
  }

  private double levelVariance() {
    return riccati.variance(FIELD) + riccati.variance(FIELD + 1);
  }

  /** Carries the errors over an interval, and turns f by the heading's drift. */
  @Override
  void predict(IntervalSums in, double scaleError) {
    super.predict(in, scaleError);
    double[] x = riccati.x;
    double angle = Math.max(-1, Math.min(1, x[HEADING] - x[LAST_HEADING]));
    double product = riccati.term(HEADING, 1).term(LAST_HEADING, -1).variance() * levelVariance();
    double c = Math.cos(angle);
    double s = Math.sin(angle);
    double east = c * x[FIELD] + s * x[FIELD + 1];
    double north = c * x[FIELD + 1] - s * x[FIELD];
    double across = -x[FIELD] / c;
    // The second row of the rotation is written in terms of the new first.
    riccati.term(FIELD, c).term(FIELD + 1, s);
    riccati.term(HEADING, north).term(LAST_HEADING, -north).assignTo(FIELD);
    riccati.term(FIELD + 1, 1 / c).term(FIELD, -s / c);
    riccati.term(HEADING, across).term(LAST_HEADING, -across).assignTo(FIELD + 1);
    riccati.term(HEADING, 1).assignTo(LAST_HEADING);
    x[FIELD] = east;
    x[FIELD + 1] = north;
    // The product of the two errors, which linearising drops, counts as noise.
    riccati.disturb(FIELD, product);
    riccati.disturb(FIELD + 1, product);
    linearise();
  }

  /** Takes the mean reading over dt, and returns its log likelihood. */
  double measure(IntervalSums in, double dt) {
    cross.setHat(field);
    sweep.setCross(in.worldRate, field);
    bodyField.setTransposedProduct(in.field.attitude, field);
    survey(in, dt);
    wander(in, dt);
    if (room.isSwamped()) {
      return -3 * Math.log(misfit.norm() + strength);
    }
    // What changes faster than d does, such as errors of timing, grows with it.
    double noise = disturbance * Room.MEMORY / dt;
    double likelihood = 0;
    for (int i = 0; i < 3; i++) {
      reading(in, i).term(DISTURBANCE + i, 1);
      double innovation = part(in.field.world, i) - riccati.value();
      double variance = riccati.measure(part(in.field.world, i), noise);
      // Student's t with four degrees of freedom: one odd reading must not decide a hypothesis.
      likelihood -= (Math.log(variance) + 5 * Math.log1p(square(innovation / 2) / variance)) / 2;
    }
    boundDip();
    linearise();
    return likelihood;
  }

  /** Builds the form of the undisturbed reading on one axis. */
  private LinearState reading(IntervalSums in, int i) {
    LinearState.row(cross, i, v);
    riccati.term(FIELD + i, 1).row(OFFSET, 1, in.field.attitude, i);
    riccati.term(TILT_X, v.x).term(TILT_Y, v.y).term(LAG, part(sweep, i));
    if (riccati.x.length > IRON) {
      Vec3 r = LinearState.row(in.field.attitude, i, v);
      Vec3 f = bodyField;
      riccati.term(IRON, r.x * f.x - r.z * f.z).term(IRON + 1, r.y * f.y - r.z * f.z);
      riccati.term(IRON + 2, r.x * f.y + r.y * f.x).term(IRON + 3, r.x * f.z + r.z * f.x);
      riccati.term(IRON + 4, r.y * f.z + r.z * f.y);
    }
    return riccati;
  }

  /** Shows the room the part of the misfit that this model's own doubt does not cover. */
  private void survey(IntervalSums in, double dt) {
    double excess = 0;
    for (int i = 0; i < 3; i++) {
      double miss = part(in.field.world, i) - reading(in, i).value();
      excess += Math.max(0, square(miss) - riccati.variance());
      misfit.set(misfit.y, misfit.z, miss);
    }
    double level = Math.sqrt(square(field.x + misfit.x) + square(field.y + misfit.y));
    double inShape = square(level - Math.hypot(field.x, field.y)) + square(misfit.z);
    double unit = square(strength) + Double.MIN_NORMAL;
    room.see(Math.min(excess / unit, Double.MAX_VALUE), inShape / unit, in.motion(), dt);
  }

  /** Lets d, o and f wander for dt. */
  private void wander(IntervalSums in, double dt) {
    double unit = square(strength);
    double rise = Math.max(0, unit * room.variance(in.motion()) - disturbance);
    disturbance = unit * room.variance(in.motion());
    double memory = Room.MEMORY / (Room.MEMORY + dt);
    double drift = square(DRIFT) * dt + room.leaveSpot(in.motion(), dt);
    // A lasting misfit may be an offset that has crept, which is followed over a few surveys.
    double suspicion = room.unexplained() * in.motion() * dt / (4 * Room.SURVEY_TIME);
    for (int i = 0; i < 3; i++) {
      riccati.term(DISTURBANCE + i, memory).assignTo(DISTURBANCE + i);
      riccati.disturb(DISTURBANCE + i, (1 - square(memory)) * disturbance + rise);
      riccati.disturb(OFFSET + i, unit * (square(DRIFT) * dt + suspicion));
      riccati.disturb(FIELD + i, unit * drift);
    }
  }

  /** Returns the cosine of the dip. */
  double level() {
    return Math.sqrt((square(field.x) + square(field.y)) / square(strength));
  }

  /** Returns whether the horizontal field stands clear of its own error. */
  boolean showsField() {
    return square(field.x) + square(field.y) > square(2) * levelVariance();
  }

  /** Returns whether the offset is known on every axis as well as a room allows. */
  boolean showsOffset() {
    return riccati.trace(OFFSET) < square(Room.AT_ONE_SPOT * strength);
  }

  /**
   * Returns whether the offset and soft iron differ from another's by more than this model's own
   * doubt, and more than an ordinary room could feign: a test of the Mahalanobis distance.
   */
  boolean differsFrom(FieldModel other) {
    LinearState part = new LinearState(riccati.x.length - OFFSET, Double.POSITIVE_INFINITY, false);
    part.setPart(riccati, OFFSET);
    double distance = 0;
    for (int i = 0; i < part.x.length; i++) {
      double value = other.riccati.x[OFFSET + i];
      double feigned = square(FEIGNED * (OFFSET + i < IRON ? strength : 1));
      distance += square(value - part.x[i]) / part.term(i, 1).measure(value, feigned / RECURRENCE);
    }
    return distance > RECURRENCE * DIFFERENT;
  }

  /** Returns the variance, rad², by which a room that varies may have distorted north for good. */
  double distortion() {
    return room.usual / 2 / square(level());
  }

  /** Returns the heading, rad, of the strapdown's frame in a state that holds f. */
  static double bearing(LinearState state) {
    return Math.atan2(state.x[FIELD], state.x[FIELD + 1]);
  }

  /** Returns its variance, rad², which is at most that of knowing nothing. */
  static double bearingVariance(LinearState state) {
    double east = state.x[FIELD];
    double north = state.x[FIELD + 1];
    double level = square(east) + square(north);
    double variance = state.term(FIELD, north / level).term(FIELD + 1, -east / level).variance();
    return variance > 0 && variance < Solution.UNIFORM ? variance : Solution.UNIFORM;
  }

  private static double part(Vec3 v, int i) {
    return i == 0 ? v.x : i == 1 ? v.y : v.z;
  }
}
