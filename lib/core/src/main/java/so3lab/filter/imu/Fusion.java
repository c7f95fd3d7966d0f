package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.BIAS;
import static so3lab.filter.imu.States.FIRST_BIAS;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.OFFSET;
import static so3lab.filter.imu.States.SCALE;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;
import so3lab.filter.strapdown.Strapdown;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * The IMU filter, row by row. The strapdown runs on every row, and the Riccati equation once in
 * each interval, on two kinds of model. The {@link ErrorModel} never sees the magnetometer, and
 * alone corrects the strapdown. The {@link Compass}'s see everything, and give only the heading,
 * the offset and the reported bias. So no magnetic field can tilt the estimate.
 */
public final class Fusion {
  /** The time between Riccati updates, s: a little under 0.3, which many rates divide. */
  static final double INTERVAL = 0.29;

  /** After a larger unseen turn, rad, the linear model fails, and the tilt is found afresh. */
  static final double MOST_UNSEEN_TURN = 0.3;

  /** The accelerometer counts as rejected when its weight has fallen by more than this factor. */
  private static final double REJECTION = 10;

  /**
   * The size of a calibrated gyro's bias, rad/s, and of an uncalibrated one's errors of scale. Most
   * gyros are sold with a large bias and a good scale, which the odds of each wider part say.
   */
  private static final double LEAST_BIAS = 4e-4;

  private static final double BIAS_ODDS = 3;
  private static final double MOST_SCALE_ERROR = 0.05;
  private static final double SCALE_ODDS = 0.6;

  /** For this long after an alignment, s, the tilt is too rough to remember the field by. */
  private static final double SETTLING_TIME = 2;

  /** The error of a coarse alignment, rad on each axis: an acceleration may lean the force 35°. */
  private static final double FIRST_TILT = 0.6;

  /** The smoother weighs the same evidence twice, so its prior on the bias is narrower by this. */
  private static final double SECOND_PRIOR = 0.55;

  /** The time, s, between reviews of the priors. */
  private static final double REVIEW_TIME = 1;

  /** A lean begins within this time, s, of the gyro's error that caused it. */
  private static final double SLIP_TIME = 2;

  public final Strapdown strapdown = new Strapdown();
  public final Solution state = new Solution();
  final ForceWatch gravity = new ForceWatch();
  final Compass compass;
  final ErrorModel inertial;
  final boolean usesField;

  /** The rotation by which the last update corrected the strapdown. */
  final Quat correction = new Quat();

  /** When, s, the gyro lost the tilt, and by what angle: the scout writes it for the taped pass. */
  private final NavigableMap<Double, Double> slips = new TreeMap<>();

  /** Whether the last update was part of an alignment, and whether that began there. */
  boolean aligned;

  boolean restarted;

  /** Whether the last row changed {@link #state}, and whether any was at rest. */
  boolean updated;

  boolean hasRested;

  /** The time, s, that the updates have covered. */
  double now;

  private final Parameters settings;
  private final Pass pass;
  private final Prior biasPrior;
  private final Prior scalePrior;
  private final List<ErrorModel> models = new ArrayList<>();
  private final Rest rest;
  private final Notes notes = new Notes();
  private final Quat turn = new Quat();
  private final Vec3 v = new Vec3();
  private final double[] offsetDoubt = new double[3];
  private final double[] zero = new double[3];

  /** The number of updates since the last restart in which the force was measured. */
  private long forces;

  private double sinceReview;

  /** How fast, rad/s, the strapdown's heading drifts by the bias that only the compass sees. */
  private final Vec3 headingRate = new Vec3();

  /** What a run of the filter is for. The smoother's two passes also learn the soft iron. */
  enum Pass {
    FILTER,
    SCOUT,
    TAPED
  }

  /** Starts a filter that may be given a magnetometer at any time. */
  public Fusion(Parameters settings) {
    this(settings, true, Pass.FILTER);
  }

  Fusion(Parameters settings, boolean hasField, Pass pass) {
    this.settings = settings;
    this.pass = pass;
    double bias = Math.min(LEAST_BIAS, settings.gyroBias);
    double scale = settings.gyroScaleError;
    biasPrior = new Prior(FIRST_BIAS, 3, bias, settings.gyroBias, BIAS_ODDS);
    scalePrior = new Prior(SCALE, 9, scale, MOST_SCALE_ERROR, SCALE_ODDS);
    inertial = new ErrorModel(settings, States.INERTIAL_SIZE, bias, pass);
    usesField = hasField && settings.magnetometer;
    compass = new Compass(settings, pass);
    rest = new Rest(settings);
    listModels();
  }

  /** Starts from the bias that a first pass has found, and takes note of its slips. */
  void follow(Fusion scout) {
    scout.noteSlip();
    slips.putAll(scout.slips);
    biasPrior.resize(List.of(inertial), zero, scout.biasPrior.size * SECOND_PRIOR);
    scout.biasPrior.resize(List.of(scout.inertial), zero, scout.biasPrior.size * SECOND_PRIOR);
    scout.inertial.riccati.vector(BIAS, strapdown.bias).add(1, scout.strapdown.bias);
  }

  /** Lists the inertial model, then the compass's, with its leader first. */
  private void listModels() {
    models.clear();
    models.add(inertial);
    if (usesField) {
      models.add(compass.leader);
      models.addAll(compass.rivals.values());
    }
  }

  /** Takes a row, with NaN for what was not measured. */
  public void step(double time, Vec3 gyro, Vec3 force, Vec3 field) {
    boolean linked = strapdown.step(time, gyro, force, field);
    restarted = false;
    IntervalSums in = strapdown.interval;
    if (!linked) {
      notes.starts++;
      in.clear();
      restart();
      strapdown.screen(1, force, field);
    }
    updated = !linked || in.span >= INTERVAL || (forces == 0 && in.force.measured());
    if (updated) {
      in.close();
      update(in);
      in.clear();
    } else {
      state.frame.setProduct(turn.setExp(strapdown.clock.step, headingRate), state.frame);
    }
  }

  private void update(IntervalSums in) {
    now += in.span;
    state.flags = 0;
    notes.see(in);
    models.forEach(model -> model.predict(in, scalePrior.size));
    recover(in);
    aligned = forces < 2;
    forces += in.force.measured() ? 1 : 0;
    if (aligned) {
      align(in);
    } else if (in.force.measured()) {
      measureForce(in);
    }
    if (usesField && in.field.measured() && (!aligned || in.force.measured())) {
      measureField(in);
    }
    sinceReview += in.span;
    if (rest.isSteady(in, !compass.rejected, compass.leader.riccati.vector(OFFSET, v))
        && settings.restDetection) {
      measureRest(in);
    }
    if (sinceReview >= REVIEW_TIME) {
      sinceReview = 0;
      if (pass != Pass.TAPED) {
        biasPrior.review(List.of(inertial), zero);
      }
      scalePrior.review(models, new Mat3().set(strapdown.scale).transpose().toArray());
    }
    inertial.feedBack(strapdown, v, models);
    if (!aligned) {
      gravity.correct(correction.setExp(1, v));
    }
    strapdown.correct(correction);
    report();
  }

  /** Starts a new alignment if the attitude is lost, and widens P if it is in doubt. */
  private void recover(IntervalSums in) {
    if (pass == Pass.TAPED) {
      for (double angle : slips.subMap(now - SLIP_TIME, now + SLIP_TIME).values()) {
        models.forEach(model -> model.doubtTilt(square(angle) * in.span / SLIP_TIME));
      }
    }
    if (strapdown.isBlind() || in.unseenTurn > MOST_UNSEEN_TURN) {
      restart();
    } else if (gravity.tiltIsLost() || gravity.suspicion() == 1) {
      noteSlip();
      for (ErrorModel model : models) {
        model.doubtTilt(2 * square(gravity.lean()));
        model.doubtBias(in, 0); // A lost tilt casts no doubt on the bias about the vertical.
        model.doubtBias(in, 1);
        model.restartVelocity(strapdown.matrix, gravity.velocityVariance());
      }
      if (gravity.tiltIsLost()) {
        notes.lostTilts++;
        restart();
      }
      gravity.forgetLean(Math.min(1, gravity.velocityVariance()));
    } else if (in.force.resumed) {
      models.forEach(model -> model.restartVelocity(strapdown.matrix, gravity.velocityVariance()));
    }
  }

  /** Returns whether the tilt is still being found. */
  boolean isSettling() {
    return forces * INTERVAL < SETTLING_TIME;
  }

  /** Notes when the present lean began, for a later pass. */
  private void noteSlip() {
    if (pass == Pass.SCOUT) {
      slips.put(now - gravity.leaningFor, gravity.lean() * gravity.suspicion());
    }
  }

  private void restart() {
    restarted = true;
    forces = 0;
    compass.lost = true;
  }

  /**
   * Coarse alignment: makes the specific force vertical, first that of one row and then its mean
   * over an interval. Unlike the Riccati filter it is not linearised, so it starts from any error.
   */
  private void align(IntervalSums in) {
    Vec3 force = in.force.world;
    double pitch = Math.atan2(-force.x, Math.hypot(force.y, force.z));
    correction.setEuler(0, pitch, Math.atan2(force.y, force.z));
    in.field.turn(new Mat3().set(correction));
    gravity.restart(in.force.world.norm());
    for (ErrorModel model : models) {
      model.restartTilt(forces > 0 ? square(FIRST_TILT) : Solution.UNIFORM);
      model.restartVelocity(strapdown.matrix, gravity.velocityVariance());
    }
  }

  private void measureForce(IntervalSums in) {
    gravity.add(in, inertial, strapdown.matrix);
    double quiet = square(settings.velocityNoise) + gravity.caution();
    double density = quiet + gravity.velocityDensity();
    models.forEach(model -> model.measureForce(in, density, gravity.level()));
    state.flags |= density > REJECTION * quiet ? Strapdown.ACCELEROMETER_REJECTED : 0;
  }

  private void measureField(IntervalSums in) {
    double dt = Math.max(in.field.cover, INTERVAL);
    compass.measure(in, dt, isSettling());
    listModels();
    notes.fieldTime += dt;
    notes.rejectedFieldTime += compass.rejected ? dt : 0;
  }

  private void measureRest(IntervalSums in) {
    if (!hasRested && pass != Pass.TAPED) {
      // A steady reading may be a bias of any size. The review that follows narrows it again.
      biasPrior.resize(List.of(inertial), zero, settings.gyroBias);
      sinceReview = REVIEW_TIME;
    }
    boolean atRest = rest.measure(List.of(inertial), strapdown.bias, false);
    if (atRest) {
      hasRested = true;
      gravity.rest();
      models.forEach(model -> model.stop(strapdown.matrix));
    }
    if (usesField) {
      atRest = rest.measure(models.subList(1, models.size()), strapdown.bias, true);
    }
    if (atRest) {
      state.flags |= Solution.AT_REST;
      compass.rest(in);
      listModels();
    }
  }

  private void report() {
    Hypothesis leader = compass.leader;
    LinearState best = (compass.hasNorth ? leader : inertial).riccati;
    double heading = compass.hasNorth ? FieldModel.bearing(best) : best.x[HEADING];
    state.frame.set(Math.cos(heading / 2), 0, 0, Math.sin(heading / 2));
    Mat3 r = strapdown.matrix;
    best.vector(BIAS, state.bias);
    headingRate.z = -v.set(r.zx, r.zy, r.zz).dot(state.bias);
    state.bias.add(1, strapdown.bias);
    state.setGain(inertial.riccati.p, !gravity.isImplausible());
    double doubt = compass.doubt(true, offsetDoubt);
    if (compass.hasNorth && !compass.lost) {
      state.setHeadingVariance(FieldModel.bearingVariance(best) + doubt + leader.distortion());
    }
    state.setOffset(leader.riccati, offsetDoubt, leader.strength);
    state.flags |= compass.rejected ? Strapdown.MAGNETOMETER_REJECTED : 0;
  }

  /** Returns what a reader of the rows so far must know. */
  public List<String> notes() {
    return notes.list(this);
  }
}
