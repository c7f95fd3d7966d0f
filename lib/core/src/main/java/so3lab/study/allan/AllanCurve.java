package so3lab.study.allan;

import java.util.Arrays;
import java.util.stream.IntStream;
import so3lab.internal.Require;

/**
 * The overlapping Allan variance of one axis, or the mean of several, at two averaging times to an
 * octave.
 *
 * @param tau the averaging times, s, from one sample to an eighth of the log
 * @param variance half the mean square of the difference between neighbouring averages
 * @param freedom how many independent differences stand behind each variance
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record AllanCurve(double[] tau, double[] variance, double[] freedom) {
  private static final int LEAST_AVERAGES = 8;

  /** Returns one axis's curve, with its samples taken as evenly spaced. */
  public static AllanCurve of(SensorSamples samples, int axis) {
    int n = samples.size();
    double[] sums = new double[n + 1];
    for (int i = 0; i < n; i++) {
      sums[i + 1] = sums[i] + (samples.value(i, axis) - samples.value(0, axis));
    }
    int[] lengths =
        IntStream.iterate(0, i -> Math.pow(2, i / 2.0) <= n / (double) LEAST_AVERAGES, i -> i + 1)
            .map(i -> (int) Math.round(Math.pow(2, i / 2.0)))
            .distinct()
            .toArray();
    double interval = samples.interval();
    return new AllanCurve(
        IntStream.of(lengths).mapToDouble(m -> m * interval).toArray(),
        IntStream.of(lengths).mapToDouble(m -> variance(sums, m)).toArray(),
        IntStream.of(lengths).mapToDouble(m -> n / (double) m - 1).toArray());
  }

  private static double variance(double[] sums, int m) {
    Require.notInterrupted();
    int count = sums.length - 2 * m;
    double total = 0;
    for (int i = 0; i < count; i++) {
      double difference = (sums[i + 2 * m] - 2 * sums[i + m] + sums[i]) / m;
      total += difference * difference;
    }
    return total / (2.0 * count);
  }

  /** Returns the mean of three axes' curves. */
  public static AllanCurve mean(AllanCurve x, AllanCurve y, AllanCurve z) {
    double[] variance = new double[x.tau.length];
    double[] freedom = new double[x.tau.length];
    Arrays.setAll(variance, i -> (x.variance[i] + y.variance[i] + z.variance[i]) / 3);
    Arrays.setAll(freedom, i -> 3 * x.freedom[i]);
    return new AllanCurve(x.tau, variance, freedom);
  }

  /** Returns the part from one point on. */
  AllanCurve from(int first) {
    return new AllanCurve(
        Arrays.copyOfRange(tau, first, tau.length),
        Arrays.copyOfRange(variance, first, tau.length),
        Arrays.copyOfRange(freedom, first, tau.length));
  }
}
