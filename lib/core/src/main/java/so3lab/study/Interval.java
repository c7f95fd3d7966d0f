package so3lab.study;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A figure in degrees, with the half-width of its 95% confidence interval. Runs are independent and
 * rows are not, so the interval comes from the scatter between runs: Student's t on their mean
 * squares, carried through the square root to first order.
 */
record Interval(double value, double halfWidth) {
  /** Returns the pooled RMS, from each run's mean square in rad², leaving out NaN. */
  static Interval rms(double[] meanSquares) {
    double[] kept = Arrays.stream(meanSquares).filter(Double::isFinite).toArray();
    double rms = Math.sqrt(StatUtils.mean(kept));
    return of(rms, Arrays.stream(kept).map(square -> influence(square, rms)).toArray());
  }

  /** Returns the pooled RMS of a less that of b, over the runs that both finished. */
  static Interval difference(double[] a, double[] b) {
    int[] both =
        IntStream.range(0, a.length).filter(run -> Double.isFinite(a[run] + b[run])).toArray();
    double rmsA =
        Math.sqrt(StatUtils.mean(Arrays.stream(both).mapToDouble(run -> a[run]).toArray()));
    double rmsB =
        Math.sqrt(StatUtils.mean(Arrays.stream(both).mapToDouble(run -> b[run]).toArray()));
    return of(
        rmsA - rmsB,
        Arrays.stream(both)
            .mapToDouble(run -> influence(a[run], rmsA) - influence(b[run], rmsB))
            .toArray());
  }

  private static double influence(double meanSquare, double rms) {
    return rms > 0 ? meanSquare / (2 * rms) : 0;
  }

  private static Interval of(double radians, double[] influences) {
    int n = influences.length;
    double halfWidth =
        n < 2
            ? Double.NaN
            : new TDistribution(null, n - 1.0).inverseCumulativeProbability(0.975)
                * Math.sqrt(StatUtils.variance(influences) / n);
    return new Interval(Math.toDegrees(radians), Math.toDegrees(halfWidth));
  }
}
