package so3lab.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/**
 * A magnetometer's iron, from turns that the gyro has seen. In each short stretch the field f is
 * constant and unknown, and a reading is m = (I + A) Rᵀf + o, with R integrated from the gyro. The
 * offset o, the soft iron A, the gyro's bias and the magnetometer's lag are fitted by Gauss–Newton,
 * with Cauchy's weights. Unlike an ellipsoid, this needs only turns about two axes.
 */
final class TurnFit {
  /**
   * A stretch, s: long enough for a turn, and too short for the gyro or the room to change much.
   */
  private static final double STRETCH = 3;

  /** Readings are used this far apart, s, and no stretch spans a longer step than the second. */
  private static final double SPACING = 0.05;

  private static final double LONGEST_STEP = 0.3;

  /** A stretch that turns by less in all, rad, is left out, so that a long rest sets no scale. */
  private static final double LEAST_TURN = 0.3;

  private static final int MOST_STRETCHES = 300;
  private static final int PASSES = 16;

  // Where each parameter begins. A stretch's own f comes last, and is eliminated.
  private static final int OFFSET = 0;
  private static final int BIAS = 3;
  private static final int LAG = 6;
  private static final int IRON = 7; // xx, yy, xy, xz, yz of a symmetric A with no trace
  private static final int FIELD = 12;

  /** The sizes expected of the bias, rad/s, the lag, s, and A, which hold what no turn shows. */
  private static final double[] PRIORS = {0, 0, 0, .1, .1, .1, .03, .03, .03, .03, .03, .03};

  /** The scatter of the readings about the fit, on each axis, in the magnetometer's unit. */
  double scatter = Double.POSITIVE_INFINITY;

  /** The median strength of the stretches' fields. */
  double strength;

  /** The RMS angle, about rad, by which the stillest axis of the body moved within a stretch. */
  double coverage;

  /** The standard deviation of the offset along the axis on which it is largest. */
  double doubt = Double.POSITIVE_INFINITY;

  private final ImuSamples samples;
  private final double[] x = new double[FIELD];

  /** A reading, with R, ∫ R dt since its stretch began, and the body's rate. */
  private record Reading(Vec3 m, Mat3 r, Mat3 swept, Vec3 rate) {}

  TurnFit(ImuSamples samples) {
    this.samples = samples;
    List<int[]> stretches = stretches();
    for (int pass = 0; pass < PASSES && !stretches.isEmpty(); pass++) {
      Require.notInterrupted();
      improve(stretches, pass);
    }
  }

  Vec3 offset() {
    return new Vec3().load(x, OFFSET);
  }

  /** Returns (I + A)⁻¹. */
  Mat3 correction() {
    Mat3 iron = iron();
    return new Mat3().setCofactors(iron).scale(1 / iron.determinant());
  }

  private Mat3 iron() {
    double[] a = Arrays.copyOfRange(x, IRON, FIELD);
    return new Mat3().set(1 + a[0], a[2], a[3], a[2], 1 + a[1], a[4], a[3], a[4], 1 - a[0] - a[1]);
  }

  /** Returns the first and last rows of stretches with a sound gyro, thinned if there are many. */
  private List<int[]> stretches() {
    double[] time = samples.time();
    List<int[]> all = new ArrayList<>();
    Vec3 rate = new Vec3();
    int first = 0;
    double turn = 0;
    for (int j = 1; j < time.length; j++) {
      double dt = time[j] - time[j - 1];
      boolean sound =
          rate.load(samples.gyro(), j).norm() < ImuSamples.MOST_RATE && dt < LONGEST_STEP;
      turn += sound ? dt * rate.norm() : 0;
      if (!sound || time[j] - time[first] > STRETCH) {
        if (turn > LEAST_TURN) {
          all.add(new int[] {first, j - 1});
        }
        first = j;
        turn = 0;
      }
    }
    List<int[]> kept = new ArrayList<>();
    for (int i = 0; i < all.size(); i += 1 + all.size() / MOST_STRETCHES) {
      kept.add(all.get(i));
    }
    return kept;
  }

  private List<Reading> readings(int[] stretch) {
    double[] time = samples.time();
    List<Reading> readings = new ArrayList<>();
    Vec3 bias = new Vec3().set(x[BIAS], x[BIAS + 1], x[BIAS + 2]);
    Vec3 rate = new Vec3();
    Vec3 m = new Vec3();
    Vec3 last = new Vec3();
    Quat q = new Quat();
    Quat turn = new Quat();
    Mat3 r = new Mat3();
    Mat3 swept = new Mat3();
    double next = time[stretch[0]];
    for (int j = stretch[0] + 1; j <= stretch[1]; j++) {
      double dt = time[j] - time[j - 1];
      rate.load(samples.gyro(), j).add(-1, bias);
      swept.add(dt, r.set(q.setProduct(q, turn.setExp(dt, rate))));
      // A reading that repeats the one before is out of date.
      boolean fresh =
          last.load(samples.magnetometer(), j - 1).add(-1, m.load(samples.magnetometer(), j)).norm()
              != 0;
      if (time[j] >= next && fresh && MagnetometerCalibration.isUsable(m)) {
        readings.add(
            new Reading(
                new Vec3().set(m), new Mat3().set(r), new Mat3().set(swept), new Vec3().set(rate)));
        next = time[j] + SPACING;
      }
    }
    return readings;
  }

  /** Takes one step. The first only finds the scatter, and the next few move the offset alone. */
  private void improve(List<int[]> stretches, int pass) {
    double[][] normal = new double[FIELD][FIELD + 1];
    DoubleStream.Builder misses = DoubleStream.builder();
    DoubleStream.Builder strengths = DoubleStream.builder();
    double weight = 0;
    for (int[] stretch : stretches) {
      List<Reading> readings = readings(stretch);
      if (readings.size() > 3) {
        Vec3 field = field(readings);
        strengths.add(field.norm());
        weight += add(readings, field, normal, misses);
      }
    }
    if (!(weight > 0)) {
      return;
    }
    scatter = 1.4826 * median(misses.build());
    strength = median(strengths.build());
    // Even readings that are free of noise need a scale.
    scatter = Math.max(scatter, 1e-6 * strength);
    if (pass == 0 || !Double.isFinite(Matrix.of(normal).norm())) {
      return;
    }
    coverage = Math.sqrt(Math.max(0, offsetEigenvalues(Matrix.of(normal)).get(0)) / weight);
    // A room's disturbances last about a second, so only one reading in each counts.
    double variance = scatter * scatter / SPACING;
    for (int i = 0; i < FIELD; i++) {
      double held =
          i < BIAS ? 1e-9 * weight : variance / Math.pow(PRIORS[i] * (pass < 4 ? 1e-6 : 1), 2);
      normal[i][i] += held;
      normal[i][FIELD] -= i < BIAS ? 0 : held * x[i];
    }
    Matrix all = Matrix.of(normal);
    Matrix inverse = all.columns(0, FIELD).inverse(); // What is held makes it definite.
    Matrix step = inverse.times(all.columns(FIELD, FIELD + 1));
    Arrays.setAll(x, i -> x[i] + step.get(i));
    doubt = Math.sqrt(variance * offsetEigenvalues(inverse).get(2));
  }

  private static Matrix offsetEigenvalues(Matrix m) {
    return m.block(OFFSET, OFFSET, 3, 3).eigenvalues();
  }

  /** Returns the stretch's field as the median of what its readings say, which no spike moves. */
  private Vec3 field(List<Reading> readings) {
    Mat3 correction = correction();
    List<Vec3> fields = new ArrayList<>();
    for (Reading reading : readings) {
      Vec3 f = new Vec3().set(reading.m).add(-1, offset());
      fields.add(f.setProduct(reading.r, f.setProduct(correction, f)));
    }
    return new Vec3()
        .set(
            median(fields.stream().mapToDouble(f -> f.x)),
            median(fields.stream().mapToDouble(f -> f.y)),
            median(fields.stream().mapToDouble(f -> f.z)));
  }

  /** Adds a stretch to the normal equations, whose last column is their right side. */
  private double add(
      List<Reading> readings, Vec3 field, double[][] normal, DoubleStream.Builder misses) {
    int size = FIELD + 3;
    double[][] own = new double[size][size + 1];
    double total = 0;
    for (Reading reading : readings) {
      Vec3[] columns = columns(reading, field);
      Vec3 miss = columns[size];
      misses.add(Math.abs(miss.x)).add(Math.abs(miss.y)).add(Math.abs(miss.z));
      double weight = 1 / (1 + miss.dot(miss) / Math.pow(3 * scatter, 2));
      total += weight;
      for (int i = 0; i < size; i++) {
        for (int k = 0; k <= size; k++) {
          own[i][k] += weight * columns[i].dot(columns[k]);
        }
      }
    }
    for (int pivot = size - 1; pivot >= FIELD; pivot--) {
      for (int i = 0; i < pivot; i++) {
        double share = own[i][pivot] / own[pivot][pivot];
        for (int k = 0; k <= size; k++) {
          own[i][k] -= share * own[pivot][k];
        }
      }
    }
    for (int i = 0; i < FIELD; i++) {
      for (int k = 0; k <= FIELD; k++) {
        normal[i][k] += own[i][k < FIELD ? k : size];
      }
    }
    return total;
  }

  /** Returns the reading's derivative by each parameter, and last what the fit leaves of it. */
  private Vec3[] columns(Reading reading, Vec3 field) {
    Mat3 iron = iron();
    Vec3[] columns = new Vec3[FIELD + 4];
    Vec3 u = new Vec3().setTransposedProduct(reading.r, field);
    Vec3 late = new Vec3().setCross(reading.rate, u);
    u.add(x[LAG], late);
    for (int i = 0; i < 3; i++) {
      Vec3 axis = new Vec3().set(i == 0 ? 1 : 0, i == 1 ? 1 : 0, i == 2 ? 1 : 0);
      Vec3 v = new Vec3().setProduct(reading.swept, axis);
      columns[OFFSET + i] = axis;
      columns[BIAS + i] =
          v.setProduct(iron, v.setTransposedProduct(reading.r, v.setCross(v, field)));
      Vec3 w = new Vec3().setTransposedProduct(reading.r, axis);
      columns[FIELD + i] = w.setProduct(iron, w);
    }
    columns[LAG] = late.setProduct(iron, late);
    columns[IRON] = new Vec3().set(u.x, 0, -u.z);
    columns[IRON + 1] = new Vec3().set(0, u.y, -u.z);
    columns[IRON + 2] = new Vec3().set(u.y, u.x, 0);
    columns[IRON + 3] = new Vec3().set(u.z, 0, u.x);
    columns[IRON + 4] = new Vec3().set(0, u.z, u.y);
    columns[FIELD + 3] = u.setProduct(iron, u).add(1, offset()).scale(-1).add(1, reading.m);
    return columns;
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
