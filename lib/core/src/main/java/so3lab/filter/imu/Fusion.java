package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.BIAS;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.INERTIAL_SIZE;
import static so3lab.filter.imu.States.OFFSET;

import java.util.ArrayList;
import java.util.List;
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
  /** The time between Riccati updates, s: a little under 0.2, which many rates divide. */
  static final double INTERVAL = 0.19;

  /**
   * After an unseen turn of more than this, rad, the linear model fails, and the tilt is found
   * afresh.
   */
  static final double MOST_UNSEEN_TURN = 0.3;

  /** The accelerometer counts as rejected when its weight has fallen by more than this factor. */
  private static final double REJECTION = 10;

  public final Strapdown strapdown = new Strapdown();
  public final Solution state = new Solution();
  final ForceWatch gravity = new ForceWatch();
  final Compass compass;
  final ErrorModel inertial;

  final boolean usesField;

  /** The rotation by which the last update corrected the strapdown. */
  final Quat correction = new Quat();

  /** Whether the last update was part of an alignment, and whether that began there. */
  boolean aligned;

  boolean restarted;

  private final Parameters settings;
  private final List<ErrorModel> models = new ArrayList<>();
  private final Levelling alignment = new Levelling();
  private final Rest rest;
  private final Notes notes = new Notes();
  private final Quat turn = new Quat();
  private final Vec3 v = new Vec3();
  private final double[] offsetDoubt = new double[3];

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
    inertial = new ErrorModel(settings, INERTIAL_SIZE, pass == Pass.TAPED);
    usesField = hasField && settings.magnetometer;
    compass = new Compass(settings, pass != Pass.FILTER, pass == Pass.TAPED);
    rest = new Rest(settings);
    listModels();
  }

  /** Lists the inertial model, then the compass's, with its leader first. */
  private void listModels() {
    models.clear();
    models.add(inertial);
    if (usesField) {
      compass.hypotheses.forEach(hypothesis -> models.add(hypothesis.model));
    }
  }

  /**
   * Takes a row, with NaN for what was not measured. Returns whether {@link #state} has changed.
   */
  public boolean step(double time, Vec3 gyro, Vec3 force, Vec3 field) {
    boolean linked = strapdown.step(time, gyro, force, field);
    restarted = false;
    IntervalSums in = strapdown.interval;
    if (!linked) {
      notes.starts++;
      in.clear();
      restart();
      strapdown.screen(1, force, field);
    } else if (in.span < INTERVAL && (alignment.hasTilt() || !in.force.measured())) {
      state.frame.setProduct(turn.setExp(strapdown.clock.step, headingRate), state.frame);
      return false;
    }
    in.close(strapdown.matrix, strapdown.rate);
    update(in);
    in.clear();
    return true;
  }

  /** Returns the flags of the last row. */
  int flags() {
    return state.flags | strapdown.faults;
  }

  private void update(IntervalSums in) {
    state.flags = 0;
    notes.sawForce |= in.force.measured();
    notes.fastestRate = Math.max(notes.fastestRate, in.rate());
    for (ErrorModel model : models) {
      model.predict(in);
    }
    recover(in);
    aligned = alignment.isRunning();
    if (aligned) {
      align(in);
    } else if (in.force.measured()) {
      measureForce(in);
    }
    if (usesField && in.field.measured() && (!aligned || in.force.measured())) {
      measureField(in);
    }
    if (rest.isSteady(in, !compass.rejected, compass.leader().model.riccati.vector(OFFSET, v))
        && settings.restDetection) {
      boolean atRest = rest.measure(models.subList(0, 1), strapdown.bias, in.span, false);
      if (atRest) {
        gravity.rest();
        models.forEach(model -> model.stop(strapdown.matrix));
      }
      if (usesField) {
        atRest = rest.measure(models.subList(1, models.size()), strapdown.bias, in.span, true);
      }
      if (atRest) {
        state.flags |= Solution.AT_REST;
        compass.rest(in);
        listModels();
      }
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
    if (strapdown.isBlind() || in.unseenTurn > MOST_UNSEEN_TURN) {
      restart();
    } else if (gravity.tiltIsLost()) {
      notes.lostTilts++;
      restart();
      for (ErrorModel model : models) {
        model.doubt(0, 1);
      }
    } else if (gravity.tiltIsDoubtful()) {
      for (ErrorModel model : models) {
        model.doubt(2 * gravity.lean(), gravity.lean());
        model.restartVelocity(strapdown.matrix, gravity.velocityVariance());
      }
      gravity.excuse();
    } else if (in.force.resumed) {
      for (ErrorModel model : models) {
        model.restartVelocity(strapdown.matrix, gravity.velocityVariance());
      }
    }
  }

  private void restart() {
    restarted = true;
    alignment.restart();
    compass.lost = true;
  }

  private void align(IntervalSums in) {
    alignment.add(in, correction);
    gravity.restart(alignment.force.z, alignment.activity());
    for (ErrorModel model : models) {
      model.restartTilt(alignment.tiltVariance());
      model.restartVelocity(strapdown.matrix, alignment.velocityVariance());
    }
  }

  private void measureForce(IntervalSums in) {
    gravity.add(
        in,
        inertial.centripetal(in, v),
        inertial.speedSquared(strapdown.matrix),
        inertial.tiltVariance());
    double quiet = square(settings.velocityNoise);
    double density = quiet + gravity.velocityDensity();
    for (ErrorModel model : models) {
      model.measureForce(in, density + gravity.caution(), gravity.level());
    }
    state.flags |= density > REJECTION * quiet ? Strapdown.ACCELEROMETER_REJECTED : 0;
  }

  private void measureField(IntervalSums in) {
    double dt = Math.max(in.field.cover, INTERVAL);
    compass.measure(in, dt, aligned);
    listModels();
    notes.fieldTime += dt;
    notes.rejectedFieldTime += compass.rejected ? dt : 0;
  }

  private void report() {
    FieldModel leader = compass.leader().model;
    LinearState best = (compass.hasNorth ? leader : inertial).riccati;
    double heading = compass.hasNorth ? FieldModel.bearing(best) : best.x[HEADING];
    state.frame.set(Math.cos(heading / 2), 0, 0, Math.sin(heading / 2));
    Mat3 r = strapdown.matrix;
    best.vector(BIAS, state.bias);
    headingRate.z = -v.set(r.zx, r.zy, r.zz).dot(state.bias);
    state.bias.add(1, strapdown.bias);
    double variance = Solution.UNIFORM;
    if (compass.hasNorth && !compass.lost) {
      variance = FieldModel.bearingVariance(best) + compass.headingDoubt(true) + leader.bend();
    }
    state.setGain(inertial.riccati.p, variance);
    compass.offsetDoubt(true, offsetDoubt);
    state.setOffset(leader.riccati, offsetDoubt, leader.strength);
    state.flags |= compass.rejected ? Strapdown.MAGNETOMETER_REJECTED : 0;
  }

  /** Returns what a reader of the rows so far must know. */
  public List<String> notes() {
    return notes.list(this);
  }
}
