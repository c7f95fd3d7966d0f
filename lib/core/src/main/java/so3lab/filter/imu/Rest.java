package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.BIAS;
import static so3lab.filter.imu.States.HEADING;
import static so3lab.filter.imu.States.TILT_X;

import java.util.Arrays;
import java.util.List;
import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * Detects rest, where the gyro reads its own bias. The gyro is steady when its scatter is white
 * noise. That is rest only if gravity and the field stand still in the body frame; where they
 * cannot tell, the reading must also fit what is known of the bias.
 */
final class Rest {
  /** The number of intervals for which the gyro must be steady: 1.5 s, longer than a pause. */
  private static final int WINDOW = 8;

  /** A gyro that scatters by more than this, rad/s on each axis, is being shaken. */
  private static final double MOST_SCATTER = 0.02;

  /** The rate, rad/s, below which nothing tells a turn from a wandering bias. */
  private static final double RESOLUTION = 5e-4;

  /**
   * A reading fits the bias within this many standard deviations, as 99 % do. None is twice as far
   * out.
   */
  private static final double GATE = 2.7;

  /** A steady turn that matters shows in the vectors within this time, s. */
  private static final double DISCOVERY_TIME = 10;

  /** What one model has concluded about one axis during the present steady stretch. */
  private static final class Verdict {
    boolean tookForRest;

    /** The bias and its standard deviation before that, rad/s. */
    double known;

    double doubt;

    /** The least error, rad/s, with which the vectors have shown the turn since then. */
    double leastError;
  }

  private final Parameters settings;
  private final double[] readings = new double[3 * WINDOW];
  private final Trend gravity = new Trend();
  private final Trend field = new Trend();
  private final Verdict[] verdicts = new Verdict[6];
  private final Vec3 mean = new Vec3();
  private final Vec3[] axes = {new Vec3(), new Vec3(), new Vec3()};
  private final Vec3 a = new Vec3();
  private final Vec3 b = new Vec3();
  private final Vec3 heldOffset = new Vec3();
  private long count;
  private double noise;
  private double time;

  /** The size of the specific force, in g. */
  private double load;

  Rest(Parameters settings) {
    this.settings = settings;
    Arrays.setAll(verdicts, unused -> new Verdict());
  }

  /** Takes an interval, and returns whether the gyro has been steady for a whole window. */
  boolean isSteady(IntervalSums in, boolean fieldIsTrusted, Vec3 offset) {
    if (in.span == 0 || in.unseenTurn > RESOLUTION) {
      restart();
      return false;
    }
    a.set(in.gyro).scale(1 / in.span);
    b.load(readings, slot(count - 1)).add(-1, a);
    if (b.norm() > 6 * MOST_SCATTER || a.norm() > 2 * GATE * settings.gyroBias) {
      restart();
    }
    a.store(readings, slot(count++));
    if (count >= WINDOW && !isWhite()) {
      forgetTrends();
      return false;
    }
    time += in.span;
    if (in.force.measured()) {
      gravity.add(time, in.force.body);
      load = in.force.body.norm() / ImuSamples.GRAVITY;
    }
    if (!fieldIsTrusted) {
      field.clear();
    } else if (in.field.measured()) {
      // The offset is held for the stretch, since a change of it would look like a turn.
      heldOffset.set(field.isEmpty() ? offset : heldOffset);
      field.add(time, a.set(in.field.body).add(-1, heldOffset));
    }
    return count >= WINDOW && Double.isFinite(gravity.slopeError());
  }

  private static int slot(long index) {
    return Math.floorMod(index, WINDOW);
  }

  private void restart() {
    count = 0;
    forgetTrends();
  }

  private void forgetTrends() {
    time = 0;
    gravity.clear();
    field.clear();
    for (Verdict verdict : verdicts) {
      verdict.tookForRest = false;
    }
  }

  /** Von Neumann's test: white noise scatters as much from step to step as about its mean. */
  private boolean isWhite() {
    mean.set(0, 0, 0);
    for (int i = 0; i < WINDOW; i++) {
      mean.add(1.0 / WINDOW, a.load(readings, i));
    }
    double scatter = 0;
    double steps = 0;
    for (int i = 0; i < WINDOW; i++) {
      a.load(readings, slot(count + i)).add(-1, mean);
      scatter += a.dot(a) / (3 * (WINDOW - 1));
      steps += i == 0 ? 0 : b.add(-1, a).dot(b) / (6 * (WINDOW - 1));
      b.set(a);
    }
    noise = scatter;
    return scatter < square(MOST_SCATTER) && scatter < 2.5 * steps + square(RESOLUTION);
  }

  /**
   * Measures the bias about each axis that is at rest, and returns whether all three are.
   *
   * @param bias the strapdown's bias, from which the model's state deviates
   * @param useField whether this model may listen to the magnetometer
   */
  boolean measure(List<ErrorModel> models, Vec3 bias, double span, boolean useField) {
    Vec3 up = axes[2].set(gravity.mean).scale(1 / gravity.mean.norm());
    a.set(Math.abs(up.x) < 0.7 ? 1 : 0, Math.abs(up.x) < 0.7 ? 0 : 1, 0);
    axes[0].setCross(a, up).scale(1 / axes[0].norm());
    axes[1].setCross(up, axes[0]);
    if (!up.isFinite()) {
      return false;
    }
    // In a steady bend the force leans with the body, so a share of the turn does not show in it.
    double spin = Math.abs(mean.dot(up) - bias.dot(up));
    double bend = spin * Math.sqrt(Math.max(0, square(load / 0.95) - 1));
    boolean atRest = true;
    for (int i = 0; i < 3 && atRest; i++) {
      // A fixed vector y moves in the body frame as ẏ = y × ω.
      Trend trend = i < 2 ? gravity : field;
      double lever = a.setCross(trend.mean, axes[i]).norm();
      boolean tells = (i < 2 || useField) && lever > 0.01 && Double.isFinite(trend.slopeError());
      double turn = tells ? trend.slope(a) / square(lever) : 0;
      double error = tells ? trend.slopeError() / lever : Double.POSITIVE_INFINITY;
      Verdict verdict = verdicts[i + (useField ? 3 : 0)];
      atRest = measure(models, axes[i], bias, span, turn, error, i < 2 ? bend : 0, verdict);
    }
    return atRest;
  }

  /**
   * Does so about one axis, about which the vectors show this turn, rad/s, with this error, and
   * could hide that much more.
   */
  private boolean measure(
      List<ErrorModel> models,
      Vec3 axis,
      Vec3 bias,
      double span,
      double turn,
      double error,
      double hidden,
      Verdict verdict) {
    LinearState riccati = models.get(0).riccati;
    double reading = mean.dot(axis);
    double known = bias.dot(axis) + riccati.terms(BIAS, axis).value();
    double doubt = Math.sqrt(riccati.variance() + noise / WINDOW + square(RESOLUTION));
    double surprise = Math.abs(reading - known);
    if (Math.abs(turn) > 4 * error + RESOLUTION) {
      // A turn that was there from the first has been taken for bias. Any other is the vector's
      // own.
      boolean possible = Math.abs(reading - turn - verdict.known) < GATE * verdict.doubt;
      // Such a turn fits its line ever better, and a force that leans as a car sets off does not.
      possible &= error < 2 * verdict.leastError + RESOLUTION;
      if (verdict.tookForRest && possible && time < DISCOVERY_TIME) {
        reopen(models, axis, 2 * turn);
        read(models, axis, reading - turn - bias.dot(axis), square(error) + noise);
        verdict.tookForRest = false;
      }
      return false;
    }
    if (surprise > GATE * doubt) {
      boolean wouldShow = surprise > 5 * error + Math.abs(turn) + hidden;
      if (!wouldShow && Math.abs(reading) > Math.abs(known) / 2) {
        return false;
      }
      reopen(models, axis, surprise);
    }
    if (!verdict.tookForRest) {
      verdict.tookForRest = true;
      verdict.known = known;
      verdict.doubt = doubt;
      verdict.leastError = error;
    }
    verdict.leastError = Math.min(verdict.leastError, error);
    double variance = Math.max(noise, square(settings.gyroNoise) / span);
    read(models, axis, reading - bias.dot(axis), variance);
    return true;
  }

  /** Admits that the bias has been wrong by this much, rad/s, and so has turned the attitude. */
  private void reopen(List<ErrorModel> models, Vec3 axis, double error) {
    for (ErrorModel model : models) {
      model.riccati.terms(BIAS, axis).disturb(square(error));
      for (int i = axis == axes[2] ? HEADING : TILT_X; i <= HEADING; i++) {
        model.riccati.disturb(i, square(error * Math.min(time, DISCOVERY_TIME)));
      }
    }
  }

  private static void read(List<ErrorModel> models, Vec3 axis, double bias, double variance) {
    for (ErrorModel model : models) {
      model.riccati.terms(BIAS, axis).measure(bias, variance);
    }
  }
}
