package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.BIAS;

import java.util.List;
import so3lab.filter.strapdown.IntervalSums;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * Detects rest, where the gyro reads its own bias. The gyro is steady when its scatter is white
 * noise. That is rest only if gravity and the field stand still in the body frame; where they
 * cannot tell, the reading must also fit what is known of the bias.
 */
final class Rest {
  /** The number of intervals for which the gyro must be steady: 1.8 s, longer than a pause. */
  private static final int WINDOW = 6;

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

  /** A steady reading that no vector follows is a new bias after this time, s: not a glitch. */
  private static final double JUMP_TIME = 3;

  /** A turn in which a log began, and which was taken for bias, has ended within this time, s. */
  private static final double LONGEST_BEND = 60;

  private final Parameters settings;
  private final double[] readings = new double[3 * WINDOW];
  private final Trend gravity = new Trend();
  private final Trend field = new Trend();
  private final Vec3 mean = new Vec3();
  private final Vec3 up = new Vec3();
  private final Vec3 a = new Vec3();
  private final Vec3 b = new Vec3();
  private final Vec3 heldOffset = new Vec3();
  private long count;

  private double noise;
  private double span;

  /** The time, s, since the first row, and for which the gyro has been steady. */
  private double age;

  private double time;

  /**
   * The vertical bias, rad/s, and its deviation before the field let this stretch pass for rest.
   */
  private double formerBias;

  private double formerDoubt;

  /** The size of the specific force, in g. */
  private double load;

  Rest(Parameters settings) {
    this.settings = settings;
  }

  /** Takes an interval, and returns whether the gyro has been steady for a whole window. */
  boolean isSteady(IntervalSums in, boolean fieldIsTrusted, Vec3 offset) {
    span = in.span;
    age += span;
    if (in.span == 0 || in.unseenTurn > RESOLUTION) {
      restart();
      return false;
    }
    a.set(in.gyro).scale(1 / in.span);
    b.load(readings, WINDOW - 1).add(-1, a);
    if (b.norm() > 6 * MOST_SCATTER || a.norm() > 2 * GATE * settings.gyroBias) {
      restart();
    }
    System.arraycopy(readings, 3, readings, 0, 3 * (WINDOW - 1));
    a.store(readings, WINDOW - 1);
    if (++count >= WINDOW && !isWhite()) {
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
      heldOffset.set(field.count == 0 ? offset : heldOffset);
      field.add(time, a.set(in.field.body).add(-1, heldOffset));
    }
    return count >= WINDOW && gravity.count >= Trend.LEAST_POINTS;
  }

  private void restart() {
    count = 0;
    forgetTrends();
  }

  private void forgetTrends() {
    time = 0;
    gravity.clear();
    field.clear();
    formerDoubt = 0;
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
      a.load(readings, i).add(-1, mean);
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
  boolean measure(List<ErrorModel> models, Vec3 bias, boolean useField) {
    up.set(gravity.mean).scale(1 / gravity.mean.norm());
    a.set(Math.abs(up.x) < 0.7 ? 1 : 0, Math.abs(up.x) < 0.7 ? 0 : 1, 0);
    Vec3 first = new Vec3().setCross(a, up);
    Vec3 second = new Vec3().setCross(up, first.scale(1 / first.norm()));
    if (!up.isFinite() || turns(gravity, first) || turns(gravity, second)) {
      return false;
    }
    double known = bias.dot(up) + models.get(0).riccati.terms(BIAS, up).value();
    double doubt = doubt(models);
    // In a steady bend the force leans with the body, so a share of the turn does not show in it.
    double spin = Math.abs(mean.dot(up) - known);
    double hidden =
        spin < GATE * doubt ? 0 : spin * Math.sqrt(Math.max(0, square(load / 0.95) - 1));
    if (!read(models, bias, first, gravity.limit(first), hidden)
        || !read(models, bias, second, gravity.limit(second), hidden)) {
      return false;
    }
    if (!useField) {
      return read(models, bias, up, Double.POSITIVE_INFINITY, 0);
    }
    if (!turns(field, up)) {
      if (formerDoubt == 0) {
        formerBias = known;
        formerDoubt = doubt;
      }
      return read(models, bias, up, field.limit(up), 0);
    }
    if (time < DISCOVERY_TIME
        && Math.abs(mean.dot(up) - field.turn(up) - formerBias) < GATE * formerDoubt) {
      // A turn that was there from the first has been taken for bias. Any other is the field's own.
      for (ErrorModel model : models) {
        model.reopenBias(up, 2 * field.turn(up), 1, time);
        double reading = mean.dot(up) - field.turn(up) - bias.dot(up);
        model.riccati.terms(BIAS, up).measure(reading, square(field.error(up)) + noise);
      }
      formerDoubt = 0;
    }
    return false;
  }

  private static boolean turns(Trend trend, Vec3 axis) {
    return Math.abs(trend.turn(axis)) > 4 * trend.error(axis) + RESOLUTION;
  }

  /** Returns by how much, rad/s, a reading at rest may differ from the first model's form. */
  private double doubt(List<ErrorModel> models) {
    return Math.sqrt(models.get(0).riccati.variance() + noise / WINDOW + square(RESOLUTION));
  }

  /**
   * Takes the reading about an axis for the bias, if it may be.
   *
   * @param limit the fastest turn, rad/s, that the vectors could have missed
   * @param hidden the turn, rad/s, that a bend about the vertical may add to this axis unseen
   */
  private boolean read(List<ErrorModel> models, Vec3 bias, Vec3 axis, double limit, double hidden) {
    double reading = mean.dot(axis);
    double known = bias.dot(axis) + models.get(0).riccati.terms(BIAS, axis).value();
    double surprise = Math.abs(reading - known);
    boolean fits = surprise < GATE * doubt(models);
    // Of two steady readings the smaller is the likelier bias: the other was a turn.
    boolean smaller = Math.abs(reading) < Math.abs(known) / 2;
    if (!fits && !smaller && (surprise < limit + hidden || time < JUMP_TIME)) {
      return false;
    }
    if (fits && hidden > 0) {
      return true; // The reading is no surprise, but neither is it a measure of the bias.
    }
    // A hand that trembles also turns slowly, which no averaging over a window removes.
    double white = square(settings.gyroNoise) / span;
    double variance = white + WINDOW * Math.max(0, noise - white);
    boolean fromStart = smaller && age < LONGEST_BEND && Double.isInfinite(limit);
    double wrongFor = fromStart ? age : Math.min(time, DISCOVERY_TIME);
    for (ErrorModel model : models) {
      if (!fits) {
        model.reopenBias(axis, surprise, axis.dot(up), wrongFor);
      }
      model.riccati.terms(BIAS, axis).measure(reading - bias.dot(axis), variance);
    }
    return true;
  }
}
