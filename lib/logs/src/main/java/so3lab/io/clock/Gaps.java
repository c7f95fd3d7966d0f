package so3lab.io.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import so3lab.internal.algebra.Vec3;
import so3lab.io.common.Overrides;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/**
 * Tells time that really passed from a clock that jumped ahead. Across a real gap a moving body
 * ends up elsewhere; across a jump every sensor goes on as from one row to the next.
 */
final class Gaps {
  /** Shorter steps are lost samples; no clock is set by so little. */
  private static final int FEWEST_ROWS = 10;

  private static final int NEIGHBOURS = 8;

  /** More long steps than this in one log are not taken for jumps on the sensors' word. */
  private static final int MOST_JUMPS = 3;

  /** A gap with no sign of change across it is closed if longer than this, s. */
  private static final double LONGEST_UNSEEN = 60;

  /** No recording pauses for longer than this, s. */
  private static final double LONGEST_POSSIBLE = 30 * 86_400;

  private enum Continuity {
    NO_EVIDENCE,
    CONTINUOUS,
    BROKEN
  }

  private final double[] t;
  private final double step;
  private final List<double[]> sensors;
  private final List<int[]> measured = new ArrayList<>();

  private Gaps(double[] t, double step, List<double[]> sensors) {
    this.t = t;
    this.step = step;
    this.sensors = sensors;
  }

  /** Closes the jumps of the gyro's clock in place, and reports them and the gaps. */
  static void settle(Clock clock, List<double[]> sensors, Overrides options, Report report) {
    double[] t = clock.time();
    double step = clock.step();
    double[] steps = Series.steps(t);
    double ordinary = clock.longestStep();
    Gaps judge = new Gaps(t, step, sensors);
    double widest =
        options.longestGap == null
            ? ordinary
            : Math.min(ordinary, Math.max(options.longestGap, Repair.LOST * step));
    int[] wide = Series.where(steps.length, j -> steps[j] > widest);
    int[] likely =
        Arrays.stream(wide).filter(j -> judge.isJump(j + 1, options.longestGap)).toArray();
    // A clock is seldom set. Many short steps are how the logger stalls, and that time passed.
    int[] lasting = Arrays.stream(likely).filter(j -> steps[j] > LONGEST_UNSEEN).toArray();
    boolean stalls =
        Arrays.stream(wide).filter(j -> steps[j] >= FEWEST_ROWS * step).count() - lasting.length
            > MOST_JUMPS;
    int[] jumps = options.longestGap == null && stalls ? lasting : likely;
    int[] gaps = Arrays.stream(wide).filter(j -> Arrays.binarySearch(jumps, j) < 0).toArray();
    if (jumps.length > 0) {
      // Adding up steps, rather than subtracting a jump of years, keeps the digits.
      for (int j = jumps[0], next = 0; j < steps.length; j++) {
        boolean jump = next < jumps.length && jumps[next] == j;
        next += jump ? 1 : 0;
        t[j + 1] = Math.max(t[j] + (jump ? step : steps[j]), Math.nextUp(t[j]));
      }
      report.warn(
          "The clock jumps ahead %s, first at %s, by %s s%s. Time was continued there at the usual rate. To keep such steps as gaps, use withLongestGap(seconds)."
              .formatted(
                  Words.count(jumps.length, "time"),
                  clock.where(jumps[0] + 1),
                  Words.number(steps[jumps[0]] - step),
                  options.longestGap == null ? ", while the sensors show no time passing" : ""));
    }
    if (gaps.length > 0) {
      int longest = Arrays.stream(gaps).reduce((a, b) -> steps[b] > steps[a] ? b : a).orElse(0);
      String text =
          "%s, %s s in all; the longest is %s s, before %s"
              .formatted(
                  Words.count(gaps.length, "gap"),
                  Words.number(Arrays.stream(gaps).mapToDouble(j -> steps[j]).sum()),
                  Words.number(steps[longest]),
                  clock.where(longest + 1));
      report.add("gaps", text);
      if (steps[longest] > FEWEST_ROWS * step) {
        report.warn(
            "The gyro has %s. How the body turned meanwhile is unknown. If it was the clock that jumped, use withLongestGap(seconds)."
                .formatted(text));
      }
    }
  }

  private boolean isJump(int row, Double longestGap) {
    double gap = t[row] - t[row - 1];
    if (longestGap != null) {
      return gap > longestGap;
    }
    if (gap < FEWEST_ROWS * step || gap > LONGEST_POSSIBLE) {
      return gap > LONGEST_POSSIBLE;
    }
    if (measured.isEmpty()) {
      sensors.forEach(sensor -> measured.add(Series.measured(sensor, 3)));
    }
    List<Continuity> verdicts = new ArrayList<>();
    for (int s = 0; s < sensors.size(); s++) {
      verdicts.add(verdict(sensors.get(s), measured.get(s), row, Math.min(gap, 2)));
    }
    return !verdicts.contains(Continuity.BROKEN)
        && (verdicts.contains(Continuity.CONTINUOUS) || gap > LONGEST_UNSEEN);
  }

  /** Compares a sensor's change across the step with that over one sample, and over the lag. */
  private Continuity verdict(double[] sensor, int[] rows, int row, double lag) {
    int found = Arrays.binarySearch(rows, row);
    int after = found >= 0 ? found : -found - 1;
    if (after == 0 || after == rows.length) {
      return Continuity.NO_EVIDENCE;
    }
    double[] singles =
        IntStream.range(Math.max(1, after - NEIGHBOURS), Math.min(rows.length, after + NEIGHBOURS))
            .filter(k -> k != after)
            .mapToDouble(k -> change(sensor, rows, k - 1, k))
            .toArray();
    double single = Series.quantile(singles, 1);
    double across = change(sensor, rows, after - 1, after);
    if (across > 2 * single) {
      return Continuity.BROKEN;
    }
    double samples = lag / step * rows.length / t.length;
    double lagged =
        Math.min(drift(sensor, rows, after - 1, -samples), drift(sensor, rows, after, samples));
    return across <= 1.5 * single
            && lagged > 3 * Math.max(across, Series.median(singles))
            && lagged > 1.5 * single
        ? Continuity.CONTINUOUS
        : Continuity.NO_EVIDENCE;
  }

  /** Returns the median change over three lags, since one lag may be a period of the motion. */
  private static double drift(double[] sensor, int[] rows, int from, double samples) {
    double[] changes = {1, 0.77, 0.53};
    for (int i = 0; i < changes.length; i++) {
      double to = Math.max(0, Math.min(rows.length - 1, from + changes[i] * samples));
      changes[i] = change(sensor, rows, from, (int) to);
    }
    return Series.median(changes);
  }

  private static double change(double[] sensor, int[] rows, int a, int b) {
    return new Vec3().load(sensor, rows[a]).add(-1, new Vec3().load(sensor, rows[b])).norm();
  }
}
