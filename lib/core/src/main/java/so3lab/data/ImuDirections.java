package so3lab.data;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.NearestRotation;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Samples;

/** Turns an IMU's samples into the directions, references and tuning of the paper's model. */
final class ImuDirections implements Supplier<Samples> {
  /** With the k below, k/g gives time constants of 3 s for tilt and 10 s for heading. */
  private static final double G = 0.03;

  private static final double K_GRAVITY = 0.09;
  private static final double K_HEADING = 0.3;
  private static final int MOST_ROWS_FOR_MEDIAN = 20_000;

  /** A sample of more than this many times its usual size counts as not measured. */
  private static final double MOST_SIZE = 50;

  private final ImuSamples imu;
  private SoftReference<Samples> cache = new SoftReference<>(null);

  ImuDirections(ImuSamples imu) {
    this.imu = imu;
  }

  @Override
  public synchronized Samples get() {
    Samples samples = cache.get();
    if (samples == null) {
      samples = derive();
      cache = new SoftReference<>(samples);
    }
    return samples;
  }

  private Samples derive() {
    int n = imu.time().length;
    Require.heap("Making directions of " + n + " rows", 72.0 * n, "use a shorter log");
    Vec3 field = imu.magnetometer() == null ? null : medianField();
    int p = field == null ? 1 : 2;
    double[] directions = new double[3 * p * n];
    double[] references = Arrays.copyOf(new double[] {0, 0, 1}, 3 * p);
    double[] k = new double[p];
    // A sensor that fills only a share of the rows must weigh that much more in each.
    k[0] = K_GRAVITY * Math.sqrt(fill(imu.accelerometer(), ImuSamples.GRAVITY, directions, 0, p));
    if (field != null) {
      double share = fill(imu.magnetometer(), field.norm(), directions, 1, p);
      field.scale(1 / field.norm()).store(references, 1);
      k[1] = K_HEADING * Math.max(field.y, 0.05) * Math.sqrt(share);
    }
    return new Samples(
        imu.time(),
        heldGyro(),
        directions,
        references,
        new Noise(G, k, null),
        start(directions, references));
  }

  /** Writes a sensor as direction i of p, and returns the share of rows in which it measured. */
  private static double fill(double[] sensor, double scale, double[] directions, int i, int p) {
    int n = sensor.length / 3;
    int measured = 0;
    Vec3 v = new Vec3();
    for (int j = 0; j < n; j++) {
      boolean usable = isUsable(v.load(sensor, j)) && v.norm() < MOST_SIZE * scale;
      measured += usable ? 1 : 0;
      v.scale(usable ? 1 / scale : Double.NaN).store(directions, p * j + i);
    }
    return Math.max(measured, 1) / (double) n;
  }

  private static boolean isUsable(Vec3 v) {
    return Double.isFinite(v.dot(v)) && v.dot(v) > 0;
  }

  /** Returns the field as (0, north, up), or null if it was never measured along with gravity. */
  private Vec3 medianField() {
    int n = imu.time().length;
    int stride = 1 + n / MOST_ROWS_FOR_MEDIAN;
    DoubleStream.Builder strengths = DoubleStream.builder();
    DoubleStream.Builder sines = DoubleStream.builder();
    Vec3 up = new Vec3();
    Vec3 v = new Vec3();
    int next = 0;
    for (int j = 0; j < n; j++) {
      if (isUsable(v.load(imu.accelerometer(), j))) {
        up.set(v);
      }
      if (j >= next && isUsable(up) && isUsable(v.load(imu.magnetometer(), j))) {
        strengths.add(v.norm());
        sines.add(v.dot(up) / (v.norm() * up.norm()));
        next = j + stride;
      }
    }
    if (next == 0) {
      return null;
    }
    double sine = median(sines);
    return v.set(0, Math.sqrt(Math.max(0, 1 - sine * sine)), sine).scale(median(strengths));
  }

  private static double median(DoubleStream.Builder values) {
    double[] sorted = values.build().sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** Returns the gyro with each missing or corrupt sample replaced by the one before it. */
  private double[] heldGyro() {
    double[] gyro = imu.gyro();
    Vec3 last = new Vec3();
    Vec3 v = new Vec3();
    for (int j = 0; j < imu.time().length; j++) {
      if (v.load(gyro, j).norm() < ImuSamples.MOST_RATE) {
        last.set(v);
      } else {
        gyro = gyro == imu.gyro() ? gyro.clone() : gyro;
        last.store(gyro, j);
      }
    }
    return gyro;
  }

  /** Returns the attitude that fits each sensor's first samples, with yaw 0 if nothing gives it. */
  private static Quat start(double[] directions, double[] references) {
    Vec3[] r = References.vectors(references);
    Vec3 up = first(directions, 0, r.length);
    if (!up.isFinite()) {
      return new Quat();
    }
    Vec3 field = r.length == 1 ? up : first(directions, 1, r.length);
    if (!References.spanPlane(up, field)) {
      return new Quat()
          .setEuler(0, Math.atan2(-up.x, Math.hypot(up.y, up.z)), Math.atan2(up.y, up.z));
    }
    Mat3 profile =
        new Mat3()
            .addOuter(1, r[0], up)
            .addOuter(1, new Vec3().set(1, 0, 0), field.setCross(field, up));
    return new Quat().set(new NearestRotation().solve(profile, profile));
  }

  /** Returns a direction's first sample, or its third if the next two outvote the first. */
  private static Vec3 first(double[] directions, int i, int p) {
    List<Vec3> samples =
        IntStream.range(0, directions.length / (3 * p))
            .mapToObj(j -> new Vec3().load(directions, p * j + i))
            .filter(Vec3::isFinite)
            .limit(3)
            .toList();
    if (samples.isEmpty()) {
      return new Vec3().scale(Double.NaN);
    }
    Vec3 first = samples.get(0);
    boolean outvoted =
        samples.size() == 3 && samples.stream().skip(1).allMatch(v -> v.dot(first) < 0);
    return outvoted ? samples.get(2) : first;
  }
}
