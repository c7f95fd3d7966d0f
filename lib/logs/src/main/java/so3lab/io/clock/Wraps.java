package so3lab.io.clock;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import so3lab.io.common.Quantity;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/** Undoes the wraps of a counter or of a time of day. */
final class Wraps {
  private static final double[] PERIODS =
      DoubleStream.concat(
              DoubleStream.of(60, 3600, 86_400, 604_800, 60e3, 3600e3, 86_400e3, 604_800e3),
              DoubleStream.iterate(0, k -> k <= 40, k -> k + 1).flatMap(Wraps::ranges))
          .toArray();

  private Wraps() {}

  private static DoubleStream ranges(double k) {
    return DoubleStream.of(
        Math.pow(2, k), Math.pow(2, k) / 1e3, Math.pow(2, k) / 1e6, Math.pow(10, k));
  }

  /**
   * Unwraps stamps in place, and returns the range after which they start again, or 0.
   *
   * @param time offsets from the first stamp
   * @param knownPeriod the range that their form shows, or 0
   */
  static double undo(double[] time, double first, double knownPeriod, Report report) {
    double period = knownPeriod;
    double[] steps = Series.steps(time);
    if (Series.share(steps, d -> d < 0) == 0) {
      return period;
    }
    double usual = Series.quantile(Arrays.stream(steps).filter(d -> d > 0).toArray(), 0.5);
    double added = 0;
    int wraps = 0;
    for (int j = 1; j < time.length; j++) {
      double back = -steps[j - 1];
      // One wild stamp also goes back, but the next one returns.
      if (back > 0 && !(j < steps.length && steps[j] >= back)) {
        double found =
            back > knownPeriod / 2 && knownPeriod > 0
                ? knownPeriod
                : period(back, first + time[j], usual);
        if (found > 0) {
          added += found;
          period = found;
          wraps++;
        }
      }
      time[j] += added;
    }
    if (wraps > 0) {
      report.add(Quantity.TIME, Words.count(wraps, "wrap") + " of the stamps undone");
    }
    return period;
  }

  /** Returns the range of a counter, signed or not, that would fall back so far to this; or 0. */
  private static double period(double back, double stamp, double usual) {
    double best = 0;
    for (double p : PERIODS) {
      double step = p - back;
      boolean restarts = Math.min(Math.abs(stamp), Math.abs(stamp + p / 2)) <= 8 * usual;
      if (restarts
          && step > 0
          && step <= 8 * usual
          && p > 4 * usual
          && (best == 0 || Math.abs(step - usual) < Math.abs(best - back - usual))) {
        best = p;
      }
    }
    return best;
  }
}
