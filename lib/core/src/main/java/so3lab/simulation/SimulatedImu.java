package so3lab.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.DataBridge;
import so3lab.data.ImuRecording;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;

/**
 * A gyro, an accelerometer and a magnetometer on a moving body, in an east-north-up world. It is
 * immutable. The gyro's row j is its mean since row j − 1, and the other two are read at row j.
 */
public final class SimulatedImu {
  private static final int MOST_ROWS = 50_000_000;

  /** The longest step, s, with which the truth is integrated. */
  private static final double LONGEST_STEP = 0.01;

  /** Gauss's two points lie this far either side of a step's middle. */
  private static final double GAUSS = Math.sqrt(3) / 6;

  private record Magnet(double start, double end, Vec3 field) {}

  // Only the constructors and with() write to these.
  private double sampleRate = 100;
  private double duration = 120;
  private DoubleFunction<double[]> rate = t -> new double[3];
  private DoubleFunction<double[]> acceleration = t -> new double[3];
  private Quat initialAttitude = new Quat();
  private double gyroNoise = 1.5e-4;
  private double accelerometerNoise = 3e-3;
  private double magnetometerNoise = 0.05;
  private Vec3 gyroBias = new Vec3();
  private double gyroScaleError;
  private Vec3 field = new Vec3().set(0, 20, -44);
  private Vec3 hardIron = new Vec3();
  private NavigableMap<Double, Vec3> laterHardIron = new TreeMap<>();
  private Mat3 softIron = Mat3.identity();
  private List<Magnet> magnets = List.of();
  private boolean magnetometer = true;

  private SimulatedImu() {}

  /**
   * Returns an IMU that lies level for 120 s at 100 Hz, with a consumer device's noise, no more.
   */
  public static SimulatedImu atRest() {
    return new SimulatedImu();
  }

  /**
   * Returns an IMU that rests for 5 s, and is then turned and swung by hand, at about 1 rad/s and 3
   * m/s². Its gyro has a bias of (0.01, −0.015, 0.008) rad/s and a scale error of 0.3 %.
   */
  public static SimulatedImu handheld() {
    return atRest()
        .withRate(t -> waves(t, 0.8, 0.31, 0.47, 0.23))
        .withAcceleration(SimulatedImu::swings)
        .withInitialAttitude(new Quat().setEuler(0.7, -0.2, 0.3))
        .withGyroBias(0.01, -0.015, 0.008)
        .withGyroScaleError(0.003);
  }

  /** Returns two sine waves on each axis, which begin softly at 5 s. */
  private static double[] waves(double t, double size, double... frequencies) {
    double s = Math.max(0, t - 5);
    double[] values = new double[3];
    Arrays.setAll(
        values, i -> size * (Math.sin(frequencies[i] * s) + 0.7 * Math.sin((1.9 + 0.6 * i) * s)));
    return values;
  }

  /** Returns the acceleration of the path (1 − cos ws)²/4 · 0.3 m, which starts from rest. */
  private static double[] swings(double t) {
    double s = Math.max(0, t - 5);
    double[] values = new double[3];
    for (int i = 0; i < 3; i++) {
      double w = 2.9 + 0.55 * i;
      values[i] = 0.15 * w * w * (Math.cos(w * s) - Math.cos(2 * w * s));
    }
    return values;
  }

  private SimulatedImu with(Consumer<SimulatedImu> change) {
    SimulatedImu copy = new SimulatedImu();
    copy.sampleRate = sampleRate;
    copy.duration = duration;
    copy.rate = rate;
    copy.acceleration = acceleration;
    copy.initialAttitude = initialAttitude;
    copy.gyroNoise = gyroNoise;
    copy.accelerometerNoise = accelerometerNoise;
    copy.magnetometerNoise = magnetometerNoise;
    copy.gyroBias = gyroBias;
    copy.gyroScaleError = gyroScaleError;
    copy.field = field;
    copy.hardIron = hardIron;
    copy.laterHardIron = laterHardIron;
    copy.softIron = softIron;
    copy.magnets = magnets;
    copy.magnetometer = magnetometer;
    change.accept(copy);
    return copy;
  }

  /** Returns a copy with another sample rate, Hz. */
  public SimulatedImu withSampleRate(double hertz) {
    Require.positive("hertz", hertz, "give samples per second, such as 100");
    return with(imu -> imu.sampleRate = hertz);
  }

  /** Returns a copy with another duration, s. */
  public SimulatedImu withDuration(double seconds) {
    Require.positive("seconds", seconds, "give a duration such as 120");
    return with(imu -> imu.duration = seconds);
  }

  /** Returns a copy with another angular velocity: from time, s, to [3], rad/s, in the body. */
  public SimulatedImu withRate(DoubleFunction<double[]> rate) {
    Require.present("rate", rate);
    return with(imu -> imu.rate = rate);
  }

  /** Returns a copy with another acceleration: from time, s, to [3], m/s², in the world. */
  public SimulatedImu withAcceleration(DoubleFunction<double[]> acceleration) {
    Require.present("acceleration", acceleration);
    return with(imu -> imu.acceleration = acceleration);
  }

  /** Returns a copy that starts at another attitude, [3,3], body to world. */
  public SimulatedImu withInitialAttitude(INDArray attitude) {
    return withInitialAttitude(Flat.rotation("attitude", attitude));
  }

  private SimulatedImu withInitialAttitude(Quat attitude) {
    return with(imu -> imu.initialAttitude = attitude);
  }

  /**
   * Returns a copy with other white noises, as densities: a sample's deviation is this times √Hz.
   *
   * @param gyro rad/s/√Hz; 1.5e-4 by default
   * @param accelerometer m/s²/√Hz; 3e-3 by default
   * @param magnetometer µT/√Hz; 0.05 by default
   */
  public SimulatedImu withNoise(double gyro, double accelerometer, double magnetometer) {
    Require.nonNegative("gyro", gyro, "give rad/s/√Hz");
    Require.nonNegative("accelerometer", accelerometer, "give m/s²/√Hz");
    Require.nonNegative("magnetometer", magnetometer, "give µT/√Hz");
    return with(
        imu -> {
          imu.gyroNoise = gyro;
          imu.accelerometerNoise = accelerometer;
          imu.magnetometerNoise = magnetometer;
        });
  }

  /** Returns a copy with another constant gyro bias, rad/s. */
  public SimulatedImu withGyroBias(double x, double y, double z) {
    Vec3 bias = vector("The bias", x, y, z);
    return with(imu -> imu.gyroBias = bias);
  }

  /**
   * Returns a copy whose gyro reads (I + S) ω, where the seed draws each entry of S with this
   * standard deviation: errors of scale on the diagonal, and of the axes off it.
   */
  public SimulatedImu withGyroScaleError(double deviation) {
    Require.nonNegative("deviation", deviation, "give a share, such as 0.01 for 1 %");
    return with(imu -> imu.gyroScaleError = deviation);
  }

  /** Returns a copy in another Earth's field, µT; (0, 20, −44) by default. */
  public SimulatedImu withField(double east, double north, double up) {
    Vec3 earth = vector("The field", east, north, up);
    return with(imu -> imu.field = earth);
  }

  /**
   * Returns a copy that also passes a magnet, whose field in the world frame, µT, rises from
   * nothing at {@code start} to the given peak, and is gone at {@code end}, s.
   */
  public SimulatedImu withMagnet(double start, double end, double east, double north, double up) {
    Require.finite("start", start, "give a time in seconds");
    Require.that(end > start && Double.isFinite(end), "end", end, "after start", "give seconds");
    List<Magnet> more = new ArrayList<>(magnets);
    more.add(new Magnet(start, end, vector("The magnet's field", east, north, up)));
    return with(imu -> imu.magnets = List.copyOf(more));
  }

  /** Returns a copy whose magnetometer has this offset, µT, in the body frame. */
  public SimulatedImu withHardIron(double x, double y, double z) {
    Vec3 offset = vector("The offset", x, y, z);
    return with(imu -> imu.hardIron = offset);
  }

  /**
   * Returns a copy whose magnetometer's offset becomes this, µT, from a time on, s: as when a
   * magnet is attached, a motor starts or a phone recalibrates. Call it again for each further
   * change.
   */
  public SimulatedImu withHardIronFrom(double seconds, double x, double y, double z) {
    Require.finite("seconds", seconds, "give a time in seconds");
    NavigableMap<Double, Vec3> more = new TreeMap<>(laterHardIron);
    more.put(seconds, vector("The offset", x, y, z));
    return with(imu -> imu.laterHardIron = more);
  }

  /**
   * Returns a copy whose magnetometer reads this matrix, [3,3], times the field, plus its offset.
   */
  public SimulatedImu withSoftIron(INDArray matrix) {
    Mat3 iron = new Mat3().load(Flat.values("matrix", matrix, "[3,3]"), 0);
    double determinant = iron.determinant();
    boolean sound = determinant > 0 && Double.isFinite(determinant);
    Require.that(
        sound, "The determinant", determinant, "positive", "give a matrix near the identity");
    return with(imu -> imu.softIron = iron);
  }

  /** Returns a copy with a magnetometer, as by default, or without. */
  public SimulatedImu withMagnetometer(boolean present) {
    return with(imu -> imu.magnetometer = present);
  }

  private static Vec3 vector(String name, double x, double y, double z) {
    Vec3 v = new Vec3().set(x, y, z);
    if (!v.isFinite()) {
      throw new IllegalArgumentException(
          name + " is " + Text.numbers(x, y, z) + ": give three finite numbers.");
    }
    return v;
  }

  /** Returns a recording that knows its true attitude. The same seed gives the same recording. */
  public ImuRecording simulate(long seed) {
    double rows = Math.floor(duration * sampleRate + 1e-6) + 1;
    String cure = "shorten the duration or lower the sample rate";
    double steps = Math.max(rows, duration / LONGEST_STEP);
    Require.that(steps <= MOST_ROWS, "The number of steps", steps, "at most " + MOST_ROWS, cure);
    int n = (int) rows;
    Require.heap("Simulating " + n + " rows", 112.0 * n, cure);
    double[] time = new double[n];
    double[] gyro = new double[3 * n];
    double[] force = new double[3 * n];
    double[] fields = new double[3 * n];
    double[] truth = new double[4 * n];
    Gaussian random = new Gaussian(new SplittableRandom(seed));
    Mat3 scale = Mat3.identity();
    scale.add(gyroScaleError, new Mat3().load(gaussians(random, 9), 0));
    Quat q = new Quat().set(initialAttitude);
    Mat3 r = new Mat3();
    Vec3 v = new Vec3();
    for (int j = 0; j < n; j++) {
      Require.notInterrupted();
      double t = j / sampleRate;
      time[j] = t;
      v.setProduct(scale, j == 0 ? at("rate", rate, 0) : advance(q, time[j - 1], t));
      noisy(v.add(1, gyroBias), gyroNoise, random).store(gyro, j);
      r.set(q);
      q.store(truth, j);
      v.set(0, 0, ImuSamples.GRAVITY).add(1, at("acceleration", acceleration, t));
      noisy(v.setTransposedProduct(r, v), accelerometerNoise, random).store(force, j);
      Map.Entry<Double, Vec3> changed = laterHardIron.floorEntry(t);
      v.setProduct(softIron, v.setTransposedProduct(r, fieldAt(t, v)));
      v.add(1, changed == null ? hardIron : changed.getValue());
      noisy(v, magnetometerNoise, random).store(fields, j);
    }
    return DataBridge.recording(
        new ImuSamples(time, gyro, force, magnetometer ? fields : null),
        new Truth(Track.withoutSignFlips(truth), null));
  }

  /** Moves q on by Magnus steps of the fourth order, and returns the mean rate. */
  private Vec3 advance(Quat q, double from, double to) {
    int steps = (int) Math.ceil((to - from) / LONGEST_STEP * 0.999);
    double h = (to - from) / steps;
    Vec3 mean = new Vec3();
    for (int i = 0; i < steps; i++) {
      Vec3 early = at("rate", rate, from + (i + 0.5 - GAUSS) * h);
      Vec3 late = at("rate", rate, from + (i + 0.5 + GAUSS) * h);
      Vec3 turn = new Vec3().setCross(early, late).scale(GAUSS * h / 2);
      q.setProduct(q, new Quat().setExp(h, turn.add(0.5, early).add(0.5, late))).normalize();
      mean.add(0.5 / steps, early).add(0.5 / steps, late);
    }
    return mean;
  }

  private Vec3 fieldAt(double t, Vec3 out) {
    out.set(field);
    for (Magnet magnet : magnets) {
      if (t > magnet.start && t < magnet.end) {
        double sine = Math.sin(Math.PI * (t - magnet.start) / (magnet.end - magnet.start));
        out.add(sine * sine, magnet.field);
      }
    }
    return out;
  }

  private static Vec3 at(String name, DoubleFunction<double[]> profile, double t) {
    double[] v = profile.apply(t);
    if (v == null || v.length != 3 || !Double.isFinite(v[0] + v[1] + v[2])) {
      throw new IllegalArgumentException(
          "The "
              + name
              + " at t = "
              + Text.number(t)
              + " s is "
              + (v == null ? "null" : Text.numbers(v))
              + ": return three finite numbers.");
    }
    return new Vec3().load(v, 0);
  }

  private Vec3 noisy(Vec3 v, double density, Gaussian random) {
    return random.addTo(v, density * Math.sqrt(sampleRate));
  }

  private static double[] gaussians(Gaussian random, int count) {
    double[] values = new double[count];
    Arrays.setAll(values, unused -> random.next());
    return values;
  }

  @Override
  public String toString() {
    return "Simulated IMU: " + Text.number(duration) + " s at " + Text.number(sampleRate) + " Hz";
  }
}
