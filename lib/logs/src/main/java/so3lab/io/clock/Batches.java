package so3lab.io.clock;

import java.util.Arrays;
import java.util.stream.IntStream;
import so3lab.io.common.Series;

/**
 * Gives times to rows that share a stamp: because the clock is coarse, so that the stamp is right
 * for the first row of a batch, or because they arrived together, so that it is right for the last.
 */
final class Batches {
  /** The number of batches over which the jitter of their arrival is averaged. */
  private static final int SMOOTHED = 8;

  private Batches() {}

  /**
   * Spreads the rows in place, and returns the time per row.
   *
   * @param close rows less than this far apart belong to one batch
   */
  static double spread(double[] t, double close, double roughStep) {
    int n = t.length;
    int[] starts = Series.where(n + 1, j -> j == 0 || j == n || t[j] - t[j - 1] >= close);
    int count = starts.length - 1;
    double step = step(t, starts, roughStep);
    boolean first = misfit(t, starts, step, 0) <= 1.001 * misfit(t, starts, step, 1) + 1e-9;
    // The batch at the far end from its stamp may be incomplete, so its stamp is not used.
    int[] anchors =
        first
            ? Arrays.copyOfRange(starts, Math.min(1, count - 1), count)
            : IntStream.range(1, count).map(b -> starts[b] - 1).toArray();
    double[] times = Arrays.stream(anchors).mapToDouble(j -> t[j]).toArray();
    double interval = step * n / count;

    int from = 0;
    int firstRow = 0;
    for (int a = 1; a <= anchors.length; a++) {
      if (a == anchors.length
          || times[a] - times[a - 1] - (anchors[a] - anchors[a - 1]) * step > 2.5 * interval) {
        int endRow = a == anchors.length ? n : first ? anchors[a] : anchors[a - 1] + 1;
        int[] rows = Arrays.copyOfRange(anchors, from, a);
        double[] smoothed = smooth(rows, Arrays.copyOfRange(times, from, a), step);
        interpolate(t, firstRow, endRow, rows, smoothed, step);
        from = a;
        firstRow = endRow;
      }
    }
    return step;
  }

  private static double step(double[] t, int[] starts, double roughStep) {
    int inner = starts.length - 3;
    if (inner < 1) {
      return roughStep;
    }
    int span = Math.max(1, Math.min(2 * SMOOTHED, inner / 4));
    double[] steps = new double[inner - span + 1];
    Arrays.setAll(
        steps,
        b -> (t[starts[b + 1 + span]] - t[starts[b + 1]]) / (starts[b + 1 + span] - starts[b + 1]));
    double median = Series.median(steps);
    return median > 0 ? median : roughStep;
  }

  /** Returns how badly the time to the next batch fits the size of this one (0) or that one (1). */
  private static double misfit(double[] t, int[] starts, double step, int which) {
    double sum = 0;
    for (int b = 1; b + 3 < starts.length; b++) {
      int size = starts[b + which + 1] - starts[b + which];
      sum += Math.min(Math.abs(t[starts[b + 1]] - t[starts[b]] - size * step), size * step);
    }
    return sum;
  }

  /** Returns the times with their lead over an even clock replaced by its moving average. */
  private static double[] smooth(int[] rows, double[] times, double step) {
    double[] smoothed = new double[times.length];
    for (int a = 0; a < times.length; a++) {
      int from = Math.max(0, Math.min(a - SMOOTHED, times.length - 2 * SMOOTHED - 1));
      int to = Math.min(times.length, from + 2 * SMOOTHED + 1);
      double lead = 0;
      for (int b = from; b < to; b++) {
        lead += times[b] - times[a] - (rows[b] - rows[a]) * step;
      }
      smoothed[a] = times[a] + lead / (to - from);
    }
    return smoothed;
  }

  private static void interpolate(
      double[] t, int from, int to, int[] rows, double[] times, double step) {
    int a = 0;
    for (int j = from; j < to; j++) {
      while (a + 1 < rows.length && rows[a + 1] <= j) {
        a++;
      }
      boolean between = j >= rows[0] && a + 1 < rows.length;
      double spacing = between ? (times[a + 1] - times[a]) / (rows[a + 1] - rows[a]) : step;
      t[j] = times[a] + (j - rows[a]) * spacing;
    }
  }
}
