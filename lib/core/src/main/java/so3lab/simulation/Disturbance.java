package so3lab.simulation;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * A fault that a {@link Scenario} adds to its sensors, on top of their white noise. Filters are not
 * told of it. It is an immutable value. Directions are numbered from 0.
 */
public sealed class Disturbance {
  private static final int GYRO = -1;

  private final String description;
  private final int direction;
  private final double from;
  private final double to;
  private final Function<SplittableRandom, Consumer<Row>> effect;

  private Disturbance(
      String description,
      int direction,
      double from,
      double to,
      Function<SplittableRandom, Consumer<Row>> effect) {
    this.description = description;
    this.direction = direction;
    this.from = from;
    this.to = to;
    this.effect = effect;
  }

  private static Disturbance always(
      String description, int direction, Function<SplittableRandom, Consumer<Row>> effect) {
    return new Disturbance(description, direction, 0, Double.POSITIVE_INFINITY, effect);
  }

  /** Returns a constant (x, y, z) added to the gyro, rad/s. */
  public static Disturbance gyroBias(double x, double y, double z) {
    Vec3 bias = vector(x, y, z);
    return always(
        "gyro bias " + Text.numbers(x, y, z), GYRO, unused -> row -> row.gyro.add(1, bias));
  }

  /**
   * Returns a constant added to the gyro, which each run draws afresh from a Gaussian.
   *
   * @param deviation on each axis, rad/s
   */
  public static Disturbance randomGyroBias(double deviation) {
    Require.nonNegative("deviation", deviation, "give it in rad/s");
    return always(
        "a random gyro bias of " + Text.number(deviation),
        GYRO,
        random -> {
          Vec3 bias = new Gaussian(random).addTo(new Vec3(), deviation);
          return row -> row.gyro.add(1, bias);
        });
  }

  /**
   * Returns a bias that drifts: a random walk from zero, added to the gyro.
   *
   * @param walk its density, rad/s/√s: after t seconds each axis has the deviation walk √t
   */
  public static Disturbance gyroDrift(double walk) {
    Require.nonNegative("walk", walk, "give it in rad/s/√s");
    return always(
        "a gyro drift of " + Text.number(walk),
        GYRO,
        random -> {
          Gaussian noise = new Gaussian(random);
          Vec3 bias = new Vec3();
          return row -> row.gyro.add(1, noise.addTo(bias, walk * Math.sqrt(row.dt)));
        });
  }

  /**
   * Returns a sinusoid with named settings. It starts on the gyro, at 1 Hz, with an amplitude of
   * 0.1 on each axis.
   */
  public static Sinusoid sinusoid() {
    return new Sinusoid(GYRO, vector(0.1, 0.1, 0.1), 1);
  }

  /** Returns (x, y, z) sin(2π frequency t) added to the gyro, in rad/s and Hz. */
  public static Disturbance gyroSinusoid(double x, double y, double z, double frequency) {
    return new Sinusoid(GYRO, vector(x, y, z), frequency);
  }

  /**
   * Returns (x, y, z) sin(2π frequency t) added to one measured direction, with frequency in Hz.
   */
  public static Disturbance directionSinusoid(
      int direction, double x, double y, double z, double frequency) {
    return new Sinusoid(checked(direction), vector(x, y, z), frequency);
  }

  /**
   * Returns outliers with named settings. They start on direction 0, as 0.5 bursts a second, each
   * 0.2 s long, with a deviation of 1.
   */
  public static Outliers outliers() {
    return new Outliers(0, 0.5, 0.2, 1);
  }

  /**
   * Returns bursts of outliers on one direction, at random times that differ from run to run.
   *
   * @param direction its number, from 0
   * @param perSecond how often a burst starts on average, 1/s
   * @param length how long each lasts, s
   * @param size the standard deviation of the extra noise on each axis during a burst
   */
  public static Disturbance outliers(int direction, double perSecond, double length, double size) {
    return new Outliers(direction, perSecond, length, size);
  }

  /** Returns the loss of one direction, which reads NaN. Limit it with {@link #between}. */
  public static Disturbance dropout(int direction) {
    return always(
        "a dropout of direction " + direction,
        checked(direction),
        unused -> row -> row.directions[direction].scale(Double.NaN));
  }

  /** What a disturbance of your own does to one sensor in one run. It may keep state. */
  @FunctionalInterface
  public interface Effect {
    /** Returns what the sensor reads at a time in s, given what it would have read. */
    Matrix apply(double time, Matrix reading);
  }

  /**
   * Returns a fault of your own on the gyro, such as a scale error: {@code customGyro("scale",
   * random -> (t, omega) -> omega.times(1.02))}.
   *
   * @param factory makes the effect for each run, from that run's own seeded random numbers
   */
  public static Disturbance customGyro(String name, Function<SplittableRandom, Effect> factory) {
    return custom(name, GYRO, factory);
  }

  /**
   * As {@link #customGyro}, on one direction. The effect sees only the rows in which that is
   * measured, and may return NaN for a sample that is lost.
   */
  public static Disturbance customDirection(
      String name, int direction, Function<SplittableRandom, Effect> factory) {
    return custom(name, checked(direction), factory);
  }

  private static Disturbance custom(
      String name, int direction, Function<SplittableRandom, Effect> factory) {
    Require.present("factory", factory);
    return always(
        Require.name(name),
        direction,
        random -> {
          Effect effect = Require.present("The factory's effect", factory.apply(random));
          String what = "The reading from " + name;
          return row -> {
            Vec3 v = direction == GYRO ? row.gyro : row.directions[direction];
            if (v.isFinite()) {
              Matrix given =
                  Require.present(what, effect.apply(row.time, Matrix.vector(v.x, v.y, v.z)));
              double size = v.load(Flat.vector(what, given.toArray()), 0).norm();
              if (direction == GYRO ? !Double.isFinite(size) : Double.isInfinite(size)) {
                throw new IllegalArgumentException(
                    "%s is %s at t = %s s: return finite numbers. Only a direction may be NaN."
                        .formatted(what, given, Text.number(row.time)));
              }
            }
          };
        });
  }

  /** Returns a copy that acts only while from ≤ t &lt; to, in seconds. */
  public Disturbance between(double from, double to) {
    Require.finite("from", from, "give it in seconds");
    Require.that(to > from, "to", to, "after from = " + Text.number(from), "give the start first");
    return new Disturbance(description, direction, from, to, effect);
  }

  boolean isOnGyro() {
    return direction == GYRO;
  }

  /** Returns what this does to each row of one run with p directions. */
  Consumer<Row> start(int p, SplittableRandom random) {
    Require.that(
        direction < p, "direction", direction, "below " + p, "directions are numbered from 0");
    Consumer<Row> action = effect.apply(random);
    return row -> {
      if (row.time >= from && row.time < to) {
        action.accept(row);
      }
    };
  }

  private static int checked(int direction) {
    return (int) Require.nonNegative("direction", direction, "directions are numbered from 0");
  }

  private static Vec3 vector(double x, double y, double z) {
    String cure = "give the size on that axis";
    return new Vec3()
        .set(
            Require.finite("x", x, cure),
            Require.finite("y", y, cure),
            Require.finite("z", z, cure));
  }

  @Override
  public String toString() {
    boolean always = from <= 0 && Double.isInfinite(to);
    return always
        ? description
        : description + " from " + Text.number(from) + " s to " + Text.number(to) + " s";
  }

  /** amplitude × sin(2π frequency t), added to the gyro or to one measured direction. */
  public static final class Sinusoid extends Disturbance {
    private final Vec3 amplitude;
    private final double frequency;

    private Sinusoid(int direction, Vec3 amplitude, double frequency) {
      super(
          "a "
              + Text.number(frequency)
              + " Hz sinusoid on "
              + (direction == GYRO ? "the gyro" : "direction " + direction),
          direction,
          0,
          Double.POSITIVE_INFINITY,
          unused ->
              row ->
                  (direction == GYRO ? row.gyro : row.directions[direction])
                      .add(Math.sin(2 * Math.PI * frequency * row.time), amplitude));
      this.amplitude = amplitude;
      this.frequency = Require.positive("frequency", frequency, "give it in Hz");
    }

    /** Returns a copy that acts on this direction, numbered from 0, and not on the gyro. */
    public Sinusoid onDirection(int direction) {
      return new Sinusoid(checked(direction), amplitude, frequency);
    }

    /** Returns a copy with this amplitude on the body's axes, [3], in the sensor's unit. */
    public Sinusoid withAmplitude(INDArray amplitude) {
      return new Sinusoid(
          super.direction,
          new Vec3().load(Flat.finite("amplitude", amplitude, "[3]"), 0),
          frequency);
    }

    /** Returns a copy with this frequency, Hz. */
    public Sinusoid withFrequency(double frequency) {
      return new Sinusoid(super.direction, amplitude, frequency);
    }
  }

  /** Bursts of extra noise on one direction, at random times that differ from run to run. */
  public static final class Outliers extends Disturbance {
    private final double perSecond;
    private final double length;
    private final double size;

    private Outliers(int direction, double perSecond, double length, double size) {
      super(
          "outliers on direction " + direction,
          checked(direction),
          0,
          Double.POSITIVE_INFINITY,
          random ->
              new Consumer<>() {
                private final Gaussian noise = new Gaussian(random);
                private double end;

                @Override
                public void accept(Row row) {
                  if (random.nextDouble() < -Math.expm1(-perSecond * row.dt)) {
                    end = row.time + length;
                  }
                  if (row.time < end) {
                    noise.addTo(row.directions[direction], size);
                  }
                }
              });
      this.perSecond =
          Require.positive("perSecond", perSecond, "give the mean number of bursts in a second");
      this.length = Require.positive("length", length, "give it in seconds");
      this.size = Require.positive("size", size, "give the deviation of an outlier");
    }

    /** Returns a copy that acts on this direction, numbered from 0. */
    public Outliers onDirection(int direction) {
      return new Outliers(direction, perSecond, length, size);
    }

    /** Returns a copy in which a burst starts this often on average, 1/s. */
    public Outliers withBurstsPerSecond(double perSecond) {
      return new Outliers(super.direction, perSecond, length, size);
    }

    /** Returns a copy in which each burst lasts this long, s. */
    public Outliers withBurstLength(double length) {
      return new Outliers(super.direction, perSecond, length, size);
    }

    /** Returns a copy with this standard deviation of the extra noise on each axis. */
    public Outliers withDeviation(double size) {
      return new Outliers(super.direction, perSecond, length, size);
    }
  }
}
