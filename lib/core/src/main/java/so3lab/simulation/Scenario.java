package so3lab.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.DataBridge;
import so3lab.data.Recording;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Transcript;

/**
 * A true motion and the sensors that watch it. It is an immutable value: start from {@link #caseA}
 * or {@link #caseB}, and each {@code with} method returns a copy.
 *
 * <p>The truth is integrated to 1e-8 rad. The gyro's sample j is the constant rate that turns
 * R(tⱼ₋₁) into R(tⱼ), as a gyro with coning compensation reports it. Noise is Gaussian, with its
 * stated deviation on each sample and axis, and the measured directions are not normalised. A
 * scenario has at most 20 million steps.
 */
public final class Scenario {
  private static final double SIGMA = Math.sqrt(Math.PI / 12);
  private static final Scenario CASE_A = new Scenario(new Settings());

  private final Settings settings;

  /** Written only while a copy is being made. A new one is Case A. */
  private static final class Settings {
    Motion motion =
        new Motion(
            t -> new double[] {Math.cos(3 * t), 0.1 * Math.sin(2 * t), -Math.cos(t)}, 0.01, 30);
    Sensors sensors = new Sensors(new double[] {1, 0, 0, 0, 1, 0}, null, List.of(), Map.of());
    Noise noise = Noise.of(SIGMA, SIGMA);
    boolean noisy = true;
    Function<Gaussian, Quat> start =
        unused -> new Quat().setEuler(Math.PI, -Math.PI / 2, Math.PI / 2);
    List<Disturbance> disturbances = List.of();
  }

  private Scenario(Settings settings) {
    this.settings = settings;
  }

  private Scenario with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.motion = settings.motion;
    copy.sensors = settings.sensors;
    copy.noise = settings.noise;
    copy.noisy = settings.noisy;
    copy.start = settings.start;
    copy.disturbances = settings.disturbances;
    change.accept(copy);
    return new Scenario(copy);
  }

  /**
   * Returns the paper's Case A: 30 s at 100 Hz of ω = (cos 3t, 0.1 sin 2t, −cos t), from yaw π,
   * pitch −π/2 and roll π/2, with references (1,0,0) and (0,1,0), and g = k = √(π/12).
   */
  public static Scenario caseA() {
    return CASE_A;
  }

  /** Returns the paper's Case B: Case A with twice the gyro's noise and half the directions'. */
  public static Scenario caseB() {
    return CASE_A.withNoise(2 * SIGMA, SIGMA / 2);
  }

  /**
   * Returns the attitude benchmark of Brossard, Barrau and Bonnabel's ukfm: 100 s at 100 Hz, at
   * rest for 2 s and then yawing at 10°/s, with gravity and a magnetic field. It starts at the
   * truth, and they tell a filter of 10° on each axis.
   */
  public static Scenario benchmarkU() {
    return CASE_A
        .withDuration(100)
        .withRate(t -> new double[] {0, 0, t < 2 ? 0 : Math.toRadians(10)})
        .withReferences(Matrix.of(2, 3, 0, 0, 9.82, 0.33, 0, -0.95))
        .withNoise(Math.toRadians(5), 0.4, 0.3)
        .withInitialAngle(0);
  }

  /**
   * Returns the benchmark of Wang and Lee's matrix Fisher–Gaussian filter: 60 s of fast swings from
   * 180° off. The gyro reports at 150 Hz, with a noise of 10°/√s and a bias of 0.2 rad/s on each
   * axis that walks at 500°/h/√s. The y and x axes are measured at 30 Hz, with k = 0.1 and 1.
   */
  public static Scenario benchmarkW() {
    double w = 2 * Math.PI * 0.35;
    DoubleFunction<double[]> swings =
        t -> {
          double roll = Math.PI * Math.sin(w * t); // The yaw is the same, and the pitch half of it.
          double speed = Math.PI * w * Math.cos(w * t);
          double level = Math.cos(roll / 2);
          return new double[] {
            speed * (1 - Math.sin(roll / 2)),
            speed * (Math.cos(roll) / 2 + level * Math.sin(roll)),
            speed * (level * Math.cos(roll) - Math.sin(roll) / 2)
          };
        };
    return CASE_A
        .withStep(1 / 150.0)
        .withDuration(60)
        .withRate(swings)
        .withReferences(Matrix.of(2, 3, 0, 1, 0, 1, 0, 0))
        .withNoise(Math.toRadians(10) * Math.sqrt(150), 0.1, 1)
        .withSensorRate(0, 30)
        .withSensorRate(1, 30)
        .withInitialAttitudeMatrix(Matrix.diagonal(1, -1, -1))
        .withDisturbance(Disturbance.gyroBias(0.2, 0.2, 0.2))
        .withDisturbance(Disturbance.gyroDrift(Math.toRadians(500) / 3600));
  }

  /** Returns a copy with this true body rate: a function from t in s to three numbers in rad/s. */
  public Scenario withRate(DoubleFunction<double[]> rate) {
    return with(
        copy -> copy.motion = new Motion(Require.present("rate", rate), step(), duration()));
  }

  /** Returns a copy with this time between rows, s. */
  public Scenario withStep(double dt) {
    Require.positive("dt", dt, "give the time between rows in seconds, such as 0.01");
    return with(copy -> copy.motion = new Motion(settings.motion.rate, dt, duration()));
  }

  /** Returns a copy that lasts this long, s. */
  public Scenario withDuration(double duration) {
    Require.positive("duration", duration, "give it in seconds, such as 30");
    return with(copy -> copy.motion = new Motion(settings.motion.rate, step(), duration));
  }

  /**
   * Returns a copy with this white noise, to which filters are tuned unless they have their own.
   *
   * @param g the gyro's standard deviation, rad/s
   * @param k the directions' standard deviation: one for all, or one for each
   */
  public Scenario withNoise(double g, double... k) {
    return with(
        copy -> {
          copy.noise = Noise.of(g, k);
          copy.noisy = true;
        });
  }

  /** Returns a copy with this white noise on the gyro, rad/s, and the directions' as it was. */
  public Scenario withGyroNoise(double g) {
    return withNoise(g, settings.noise.k());
  }

  /** Returns a copy that draws no white noise. Filters stay tuned to the g and k that it had. */
  public Scenario withoutNoise() {
    return with(copy -> copy.noisy = false);
  }

  /** Returns a copy with these reference directions, [p,3], used as given. */
  public Scenario withReferences(INDArray references) {
    return withSensors(settings.sensors.withReferences(References.of(references), null));
  }

  /**
   * As {@link #withReferences(INDArray)}, from a vector for each, or a matrix with them as rows.
   */
  public Scenario withReferences(Matrix references, Matrix... more) {
    return withSensors(
        settings.sensors.withReferences(DataBridge.references(references, more), null));
  }

  /** Returns a copy with no reference directions, for a body that has only star trackers. */
  public Scenario withoutReferences() {
    return withSensors(settings.sensors.withReferences(new double[0], null));
  }

  /**
   * Returns a copy whose references change with time.
   *
   * @param references from t in s to a p×3 matrix, with a row for each direction, used as given. A
   *     row of NaN is not measured at that time, as the sun is in an eclipse.
   */
  public Scenario withMovingReferences(DoubleFunction<Matrix> references) {
    MovingReferences moving = new MovingReferences(Require.present("references", references));
    return withSensors(settings.sensors.withReferences(new double[3 * moving.count], moving));
  }

  /**
   * Returns a copy with a star tracker, as well as the sensors that it has. Filters see three more
   * directions: the boresight and two axes across it, whose references are where the tracker says
   * they point, and whose k give the tracker's own covariance.
   *
   * @param boresight in the body's axes
   * @param across the deviation of its error about each axis across the boresight, rad
   * @param about that about the boresight, rad, which is no smaller
   */
  public Scenario withStarTracker(Matrix boresight, double across, double about) {
    Vec3 axis =
        new Vec3()
            .load(Flat.vector("boresight", Require.present("boresight", boresight).toArray()), 0);
    Require.positive("The length of boresight", axis.norm(), "give an axis such as (0, 0, 1)");
    Require.positive("across", across, "give it in radians; an arcsecond is 4.85e-6");
    Require.that(
        about >= across && about < 1,
        "about",
        about,
        "from across up to 1",
        "give it in radians, after the smaller error");
    return withSensors(settings.sensors.with(Sensors.StarTracker.of(axis, across, about)));
  }

  /** As {@link #withSensorRate(int, double, double)}, with the first report at t = 0. */
  public Scenario withSensorRate(int sensor, double hertz) {
    return withSensorRate(sensor, hertz, 0);
  }

  /**
   * Returns a copy in which a sensor reports at its own rate, and not in every row. A report that
   * falls between two rows is made at the later one. Its k stays that of a single sample.
   *
   * @param sensor its number from 0: the reference directions, and then the star trackers
   * @param phase the time of its first report, s
   */
  public Scenario withSensorRate(int sensor, double hertz, double phase) {
    Require.nonNegative("sensor", sensor, "sensors are numbered from 0");
    Require.positive("hertz", hertz, "give the reports in a second");
    Require.nonNegative("phase", phase, "give the time of the first report in seconds");
    return withSensors(settings.sensors.with(sensor, new Sensors.Timing(hertz, phase)));
  }

  private Scenario withSensors(Sensors sensors) {
    return with(copy -> copy.sensors = sensors);
  }

  /** Returns a copy whose truth starts from R₀, [3,3]. */
  public Scenario withInitialAttitude(INDArray r0) {
    Quat start = Flat.rotation("r0", r0);
    return with(copy -> copy.start = unused -> start);
  }

  /** As {@link #withInitialAttitude}, without ND4J. */
  public Scenario withInitialAttitudeMatrix(Matrix r0) {
    Quat start = Flat.rotation("r0", Require.present("r0", r0).toArray());
    return with(copy -> copy.start = unused -> start);
  }

  /** Returns a copy whose truth starts this far from I, in rad, about a random axis in each run. */
  public Scenario withInitialAngle(double angle) {
    Require.that(
        angle >= 0 && angle <= Math.PI + 1e-9, "angle", angle, "from 0 to π", "give it in radians");
    return with(
        copy ->
            copy.start =
                random -> {
                  Vec3 axis = random.addTo(new Vec3(), 1);
                  return new Quat().setExp(angle / axis.norm(), axis);
                });
  }

  /**
   * Returns a copy whose truth starts from exp(ξ×), with a Gaussian ξ in each run. A filter that
   * starts from I with the covariance deviation² I is then right about its first error.
   *
   * @param deviation on each axis, rad
   */
  public Scenario withInitialSpread(double deviation) {
    Require.nonNegative("deviation", deviation, "give it in radians");
    return with(
        copy -> copy.start = random -> new Quat().setExp(1, random.addTo(new Vec3(), deviation)));
  }

  /** Returns a copy whose truth starts from a uniformly random rotation in each run. */
  public Scenario withRandomInitialAttitude() {
    return with(copy -> copy.start = random -> random.rotation(new Quat()));
  }

  /** Returns a copy with this disturbance, as well as any that it has. */
  public Scenario withDisturbance(Disturbance disturbance) {
    Stream<Disturbance> added = Stream.of(Require.present("disturbance", disturbance));
    return with(
        copy -> copy.disturbances = Stream.concat(settings.disturbances.stream(), added).toList());
  }

  /** Returns the time between rows, s. */
  public double step() {
    return settings.motion.step;
  }

  /** Returns the duration, s. */
  public double duration() {
    return settings.motion.duration;
  }

  /** Returns the number of rows, which includes both t = 0 and the end. */
  public int size() {
    return settings.motion.rows();
  }

  /** Returns g, the gyro's noise, rad/s. */
  public double g() {
    return settings.noise.g();
  }

  /** Returns k, the noise of each of the p directions, of which a star tracker has three. */
  public double[] k() {
    return model().noise().k();
  }

  /**
   * Returns the reference directions: [p,3], or [n,p,3] if they change with time. A star tracker's
   * differ from run to run, and these are those of {@code simulate(1)}.
   */
  public INDArray references() {
    Model model = model();
    return model.moving()
        ? simulate(1).references()
        : Flat.array(model.references(), model.count(), 3);
  }

  /**
   * Returns the floor on γ for an H∞ filter that is tuned to this scenario. With fixed references
   * that report in every row, it is γ*. If they move, report at their own rates or drop out, it is
   * the least γ that the Riccati equation keeps along {@code simulate(1)}, from a small gain.
   */
  public double gammaFloor() {
    Model model = model();
    return model.moving()
            || !settings.sensors.timings().isEmpty()
            || !settings.disturbances.stream().allMatch(Disturbance::isOnGyro)
        ? GammaFloor.along(DataBridge.samples(simulate(1)))
        : References.gammaFloor(model.references(), k());
  }

  /**
   * Returns √2 γ*, the least γ that any filter can keep from every start on the chordal penalty. It
   * supposes every direction in every row. If the references move, γ* is that of the worst row that
   * knows them all.
   */
  public double chordalGammaFloor() {
    double[] k = k();
    double[] rows =
        model().moving() ? DataBridge.samples(simulate(1)).moving() : model().references();
    int width = 3 * k.length;
    return Math.sqrt(2)
        * IntStream.range(0, rows.length / width)
            .mapToObj(j -> Arrays.copyOfRange(rows, width * j, width * (j + 1)))
            .filter(Dense::isFinite)
            .mapToDouble(row -> References.gammaFloor(row, k))
            .max()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns one recording, with its truth: run 0 of a study with this seed. */
  public Recording simulate(long seed) {
    return simulate(seed, 0);
  }

  /** Returns the recording of one run, numbered from 0, of a study with this seed. */
  public Recording simulate(long seed, int run) {
    Transcript transcript = new Transcript(model(), size());
    Source source = source(seed, run);
    for (int j = size(); j > 0; j--) {
      transcript.add(source.next(), source);
    }
    return DataBridge.recording(transcript.samples(), transcript.truth());
  }

  Model model() {
    return settings.sensors.model(settings.noise, step());
  }

  /** Returns whether all runs have the same references, as a batch in ND4J needs. */
  boolean sharesReferences() {
    return settings.sensors.trackers().isEmpty();
  }

  /** What a run draws depends on the seed and the run's number alone. */
  Source source(long seed, int run) {
    Require.nonNegative("run", run, "runs are numbered from 0");
    SplittableRandom streams = new SplittableRandom(new SplittableRandom(seed).nextLong() + run);
    return new SimulatedRun(
        settings.motion,
        settings.sensors,
        model(),
        settings.noisy,
        settings.start,
        settings.disturbances,
        streams);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("Scenario of " + Text.number(duration()) + " s at ");
    text.append(Text.number(1 / step())).append(" Hz with ").append(settings.sensors);
    text.append(settings.noisy ? ", " : ", no noise drawn, ")
        .append(settings.sensors.plain() > 0 ? settings.noise : "g = " + Text.number(g(), 4));
    settings.disturbances.forEach(disturbance -> text.append(", ").append(disturbance));
    return text.toString();
  }
}
