package so3lab.filter.imu;

import static so3lab.filter.imu.States.BIAS;
import static so3lab.filter.imu.States.FIELD;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.OFFSET;
import static so3lab.filter.imu.States.TILT_X;
import static so3lab.filter.imu.States.TILT_Y;

import java.util.ArrayList;
import java.util.List;
import so3lab.data.Estimate;
import so3lab.filter.imu.Hypothesis.Claim;
import so3lab.filter.linear.LinearState;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * One run of the smoother. A first pass finds the sensors' calibration, and when the gyro lost the
 * tilt. A second knows of those in time and is taped, and the tape is played backwards.
 */
public final class Smoothing {
  /**
   * The tape is played and cut after this many updates, which bounds its memory. Each row is still
   * smoothed with at least this many later updates: over three minutes.
   */
  static final int LOOK_AHEAD = 700;

  private static final int[] INERTIAL_STATES = {TILT_X, TILT_Y, HEADING, BIAS, BIAS + 1, BIAS + 2};

  private static final int[] FIELD_STATES = {
    HEADING, BIAS, BIAS + 1, BIAS + 2, FIELD, FIELD + 1, OFFSET, OFFSET + 1, OFFSET + 2
  };

  /** A Riccati update, at which the smoothed state is known. */
  private static final class Knot {
    final Solution state = new Solution();
    final Quat correction = new Quat();
    int row;
    boolean aligned;
    boolean restarted;

    /** The smoothed error of the tilt. */
    final Quat tilt = new Quat();

    /** The strapdown's drift in heading since the start, rad, and its variance. */
    double drift;

    double driftVariance;

    /** What is added to that drift to give the heading, rad, or NaN if no field tells. */
    double north = Double.NaN;

    /** For how long, s, that field had held. */
    double held;

    double heading() {
      return drift + (Double.isNaN(north) ? 0 : north);
    }

    void setGyro(LinearState smoothed, Vec3 strapdownBias) {
      drift = smoothed.x[HEADING];
      driftVariance = smoothed.variance(HEADING);
      smoothed.vector(BIAS, state.bias).add(1, strapdownBias);
    }
  }

  private final ImuSamples samples;
  private final Output rows;
  private final Fusion engine;
  private final List<Knot> knots = new ArrayList<>();

  /** The variances that a calibration still untested at the end of the tape adds to all of it. */
  private final double[] offsetDoubt = new double[3];

  private double headingDoubt;

  public Smoothing(Parameters settings, ImuSamples samples) {
    this.samples = samples;
    rows = new Output(samples, settings, true);
    boolean hasField = samples.magnetometer() != null;
    Fusion scout = new Fusion(settings, hasField, Fusion.Pass.SCOUT);
    engine = new Fusion(settings, hasField, Fusion.Pass.TAPED);
    Output.feed(samples, scout, j -> takeGuess(scout));
    engine.follow(scout);
  }

  /** Keeps the calibration that the sensor had at the start, if it proves to need one. */
  private void takeGuess(Fusion scout) {
    Hypothesis leader = scout.compass.leader;
    if (scout.updated && scout.now < LOOK_AHEAD * Fusion.INTERVAL) {
      double[] last = leader.uncalibrated ? engine.compass.guess : null;
      engine.compass.guess = leader.claim == Claim.UNCALIBRATED ? leader.riccati.x.clone() : last;
    }
  }

  public Estimate run(String name) {
    Output.feed(samples, engine, this::record);
    rewind();
    carryBack();
    write();
    return rows.estimate(name, engine.notes());
  }

  private void record(int j) {
    engine.strapdown.attitude.store(rows.quaternions, j);
    rows.flags[j] = (byte) (engine.state.flags | engine.strapdown.faults);
    if (!engine.updated) {
      return;
    }
    Knot knot = new Knot();
    knot.row = j;
    knot.aligned = engine.aligned;
    knot.restarted = engine.restarted;
    knot.correction.set(engine.correction);
    knots.add(knot);
    Vec3 bias = new Vec3().set(engine.strapdown.bias);
    LinearState inertial = engine.inertial.riccati;
    inertial.tape.mark(
        inertial,
        INERTIAL_STATES,
        smoothed -> {
          knot.tilt.setExp(1, new Vec3().set(smoothed.x[TILT_X], smoothed.x[TILT_Y], 0));
          knot.state.setGain(smoothed.p, !engine.gravity.isImplausible());
          knot.setGyro(smoothed, bias);
        });
    if (engine.usesField) {
      mark(engine.compass.leader, knot, bias);
      engine.compass.rivals.values().forEach(rival -> mark(rival, knot, bias));
    }
    if (knots.size() % LOOK_AHEAD == 0) {
      rewind();
    }
  }

  /** Marks a hypothesis's tape, which is played only if the hypothesis prevails. */
  private void mark(Hypothesis hypothesis, Knot knot, Vec3 bias) {
    LinearState state = hypothesis.riccati;
    boolean hasNorth = engine.compass.hasNorth && !engine.compass.lost && !engine.isSettling();
    double held = hypothesis.held;
    double strength = hypothesis.strength;
    double distortion = hypothesis.distortion();
    state.tape.mark(
        state,
        FIELD_STATES,
        smoothed -> {
          knot.setGyro(smoothed, bias);
          knot.state.setOffset(smoothed, offsetDoubt, strength);
          knot.held = held;
          if (hasNorth) {
            knot.north = FieldModel.bearing(smoothed) - knot.drift;
            knot.state.setHeadingVariance(
                FieldModel.bearingVariance(smoothed) + headingDoubt + distortion);
          }
        });
  }

  private void rewind() {
    engine.inertial.riccati.tape.rewind();
    engine.inertial.riccati.tape.cut(LOOK_AHEAD);
    if (engine.compass.hasNorth) {
      headingDoubt = engine.compass.doubt(false, offsetDoubt);
    }
    engine.compass.leader.riccati.tape.rewind();
    engine.compass.leader.riccati.tape.cut(LOOK_AHEAD);
    engine.compass.rivals.values().forEach(h -> h.riccati.tape.cut(LOOK_AHEAD));
  }

  /**
   * Lets the gyro carry the attitude back to where the tape cannot: through an alignment, to before
   * the first field, and through a field that was given up before it had proved itself.
   */
  private void carryBack() {
    boolean unproven = false;
    for (int k = knots.size() - 2; k >= 0; k--) {
      Knot knot = knots.get(k);
      Knot next = knots.get(k + 1);
      unproven =
          !next.restarted && (next.held < knot.held ? knot.held < Compass.ADOPTION_TIME : unproven);
      if (next.restarted) {
        continue;
      }
      if (next.aligned) {
        knot.tilt.setProduct(next.tilt, next.correction);
        knot.state.gain.set(next.state.gain);
      }
      if (next.aligned || unproven || Double.isNaN(knot.north)) {
        knot.north = next.north;
        System.arraycopy(next.state.offset, 0, knot.state.offset, 0, 3);
        System.arraycopy(next.state.offsetError, 0, knot.state.offsetError, 0, 3);
        knot.state.setHeadingVariance(
            next.state.gain.zz + Math.abs(next.driftVariance - knot.driftVariance));
      }
    }
  }

  /** Turns each row's strapdown attitude by errors that move evenly from knot to knot. */
  private void write() {
    Quat end = new Quat();
    Quat tilt = new Quat();
    Quat attitude = new Quat();
    Mat3 matrix = new Mat3();
    Vec3 swing = new Vec3();
    Vec3 up = new Vec3().set(0, 0, 1);
    for (int k = 0; k < knots.size(); k++) {
      Knot knot = knots.get(k);
      Knot next = k + 1 < knots.size() ? knots.get(k + 1) : null;
      int count = (next == null ? samples.time().length : next.row) - knot.row;
      double turn = 0;
      swing.set(0, 0, 0);
      if (next != null && !next.restarted) {
        end.setProduct(next.tilt, next.correction);
        end.setProduct(end, tilt.set(knot.tilt).conjugate()).log(swing);
        turn = Math.IEEEremainder(next.heading() - knot.heading(), 2 * Math.PI);
      }
      Quat frame = knot.state.frame;
      for (int i = 0; i < count; i++) {
        double share = (double) i / count;
        tilt.setProduct(tilt.setExp(share, swing), knot.tilt);
        frame.setProduct(frame.setExp(knot.heading() + share * turn, up), tilt);
        matrix.set(attitude.load(rows.quaternions, knot.row + i));
        rows.write(knot.row + i, attitude, matrix, knot.state, i == 0);
      }
    }
  }
}
