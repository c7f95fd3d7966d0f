package so3lab.io.common;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import so3lab.internal.algebra.Vec3;

/** Statistics and selections of flat arrays, in linear time. */
public final class Series {
  private static final int MOST_SORTED = 5_000;

  private Series() {}

  /** Returns a quantile, from a fixed random sample if there are many values; NaN if none. */
  public static double quantile(double[] values, double p) {
    double[] sample = Arrays.copyOf(values, Math.min(values.length, MOST_SORTED));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < sample.length && sample.length < values.length; i++) {
      sample[i] = values[random.nextInt(values.length)];
    }
    Arrays.sort(sample);
    return sample.length == 0 ? Double.NaN : sample[(int) Math.round(p * (sample.length - 1))];
  }

  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** Returns whether the lower quartile is at least four fifths of the upper. */
  public static boolean isSteady(double[] values) {
    return quantile(values, 0.25) >= 0.8 * quantile(values, 0.75);
  }

  public static double share(double[] values, DoublePredicate test) {
    int count = 0;
    for (double value : values) {
      count += test.test(value) ? 1 : 0;
    }
    return count / Math.max(1.0, values.length);
  }

  public static double[] steps(double[] values) {
    double[] steps = new double[Math.max(0, values.length - 1)];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = values[i + 1] - values[i];
    }
    return steps;
  }

  /** Returns whether there are steps, all forward and much alike, as most clocks give. */
  public static boolean areRegular(double[] steps) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (double step : steps) {
      least = Math.min(least, step);
      most = Math.max(most, step);
    }
    return most > 0 && most < 1.4 * least;
  }

  public static double[] finite(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }

  /** Returns at most so many of some rows, evenly spread over them. */
  public static int[] spread(int[] rows, int most) {
    int n = Math.min(rows.length, most);
    return IntStream.range(0, n).map(i -> rows[(int) ((long) i * rows.length / n)]).toArray();
  }

  /** Returns the lengths of measured vectors, from rows spread over the whole array, [n,3]. */
  public static double[] norms(double[] vectors) {
    Vec3 v = new Vec3();
    return IntStream.of(spread(measured(vectors, 3), MOST_SORTED))
        .mapToDouble(row -> v.load(vectors, row).norm())
        .toArray();
  }

  public static boolean isMeasured(double[] values, int width, int row) {
    double sum = 0;
    for (int i = 0; i < width; i++) {
      sum += values[width * row + i];
    }
    return !Double.isNaN(sum);
  }

  /** Returns the rows in which no component is NaN. */
  public static int[] measured(double[] values, int width) {
    // Not by where(), whose one loop for all callers is slow to compile in a new JVM.
    int[] rows = new int[values.length / width];
    int count = 0;
    for (int row = 0; row < rows.length; row++) {
      rows[count] = row;
      count += isMeasured(values, width, row) ? 1 : 0;
    }
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }

  public static int[] where(int n, IntPredicate test) {
    int[] rows = new int[n];
    int count = 0;
    for (int row = 0; row < n; row++) {
      if (test.test(row)) {
        rows[count++] = row;
      }
    }
    return count == n ? rows : Arrays.copyOf(rows, count);
  }

  /** Returns the given rows, with NaN for a row of -1; the array itself if that is all of it. */
  public static double[] select(double[] values, int width, int[] rows) {
    boolean all = rows.length == values.length / width;
    for (int j = 0; all && j < rows.length; j++) {
      all = rows[j] == j;
    }
    if (all) {
      return values;
    }
    double[] selected = new double[width * rows.length];
    for (int j = 0; j < rows.length; j++) {
      for (int i = 0; i < width; i++) {
        selected[width * j + i] = rows[j] < 0 ? Double.NaN : values[width * rows[j] + i];
      }
    }
    return selected;
  }

  public static boolean sameRows(double[] values, int width, int a, int b) {
    return Double.compare(values[width * a], values[width * b]) == 0
        && Arrays.equals(values, width * a, width * (a + 1), values, width * b, width * (b + 1));
  }

  public static void blank(double[] values, int width, int row) {
    Arrays.fill(values, width * row, width * (row + 1), Double.NaN);
  }

  /** Returns the time per row in any unit, whether rows come singly or in batches. */
  public static double roughStep(double[] t) {
    double[] steps = steps(t);
    if (areRegular(steps)) {
      return quantile(steps, 0.5);
    }
    int span = Math.max(1, Math.min(256, steps.length / 5));
    DoubleStream.Builder means = DoubleStream.builder();
    double sum = 0;
    int count = 0;
    for (double d : steps) {
      sum += Math.max(d, 0);
      count += d < 0 ? 0 : 1;
      if (count >= span && d > 0) {
        means.add(sum / count);
        sum = 0;
        count = 0;
      }
    }
    double mean = quantile(means.build().toArray(), 0.5);
    double median = quantile(steps, 0.5);
    return median > 0 && share(steps, d -> d < mean / 4) < 0.45 ? median : mean;
  }
}
