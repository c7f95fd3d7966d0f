package so3lab.io.clock;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/**
 * Mends, in place, stamps in seconds that stand still or run backwards. Stamps that merely are
 * uneven stay as they are, and forward steps are left to {@link Gaps}.
 */
final class Repair {
  /** How many rows a fault may last and still be known as passing. */
  private static final int REACH = 256;

  /** Stamps this close may be the moments of writing down one delivery, s. */
  private static final double BURST = 2.5e-3;

  /** On an even clock, a step of more than so many usual ones has lost a sample. */
  static final double LOST = 1.75;

  /** However uneven the clock, a body can turn unseen in a longer step than this, s. */
  private static final double LONGEST_UNEVEN = 0.25;

  private final double[] t;
  private final boolean events;
  private final int[] rows;
  private final IntFunction<String> where;
  private final Report report;
  private final List<Double> jumps = new ArrayList<>();
  private List<Double> known = List.of();
  private double slack;
  private double step;
  private String firstJump;

  /** If each row is an event of its own, stamps that are merely close are no batch. */
  Repair(double[] t, int[] rows, boolean events, IntFunction<String> where, Report report) {
    this.events = events;
    this.t = t;
    this.rows = rows;
    this.where = where;
    this.report = report;
  }

  double step() {
    return step;
  }

  /**
   * Repairs the stamps, and returns what was added to them at each backward jump.
   *
   * @param known the same for another sensor on this clock, so that the two stay together
   */
  List<Double> run(List<Double> known, double knownStep) {
    double[] steps = Series.steps(t);
    if (Series.areRegular(steps)) {
      step = (t[steps.length] - t[0]) / steps.length;
      return jumps;
    }
    step = Series.roughStep(t);
    if (t.length < 2) {
      return jumps;
    }
    if (!(step > 0)) {
      throw unusable(1, "never advance");
    }
    this.known = known;
    slack = 2 * (step + knownStep);
    double close = events ? 1e-6 * step : Math.min(step / 4, BURST);
    if (isBatched(steps, close)) {
      if (Series.where(steps.length, j -> Math.abs(steps[j]) >= close).length < 2) {
        throw unusable(
            0, "are too coarse to show the rate, as after a spreadsheet has rounded them");
      }
      closeJumpsBetweenBatches(steps, close);
      step = Batches.spread(t, close, step);
      report.warn(
          "The stamps come in batches, from %s on, so rows were spread evenly, at %s Hz."
              .formatted(where.apply(rows[0]), Words.number(1 / step)));
    } else {
      boolean even = isEven(steps);
      step = meanStep(steps);
      if (!even) {
        double longest = longestOrdinary(steps, step);
        step = Arrays.stream(steps).filter(d -> d >= 0 && d <= longest).average().orElse(step);
        separateTies(longest);
      }
      mend(even);
    }
    if (!jumps.isEmpty()) {
      report.warn(
          "The clock jumps back or stands still %s, first at %s, by %s s. Time was continued there at the usual rate. If a new recording starts there, split the file."
              .formatted(Words.count(jumps.size(), "time"), firstJump, Words.number(jumps.get(0))));
    }
    return jumps;
  }

  /** Returns whether most steps are alike and take most of the time, as on a sensor's own clock. */
  private static boolean isEven(double[] steps) {
    double median = Series.median(steps);
    double alike = Series.share(steps, d -> Math.abs(d - median) < 0.5 * median);
    double passed = 0;
    for (double d : steps) {
      passed += d > 0 && d < Math.max(LONGEST_UNEVEN, 2 * median) ? d : 0;
    }
    return alike > 0.8 * Series.share(steps, d -> d > 0)
        && alike * steps.length * median > 0.6 * passed;
  }

  /** Returns the longest of some steps that is no gap. Uneven ones set their own measure. */
  static double longestOrdinary(double[] steps, double step) {
    if (Series.areRegular(steps)) {
      return LOST * step;
    }
    double usual = Math.max(LOST * step, 1.5 * Math.min(Series.quantile(steps, 0.9), 4 * step));
    if (steps.length < 2 || isEven(steps)) {
      return usual;
    }
    double rare = Series.quantile(steps, Math.max(0.5, Math.min(0.99, 1 - 5.0 / steps.length)));
    return Math.max(usual, Math.min(3 * rare, LONGEST_UNEVEN));
  }

  /**
   * Spreads the stamps of an uneven clock that are equal, or a little out of order, up to the next
   * later one. Such a clock has no grid to return to, and no other stamp moves.
   */
  private void separateTies(double longest) {
    int ties = 0;
    for (int j = 1; j < t.length; j++) {
      int from = j - 1;
      int to = j;
      while (to < t.length && to - j < REACH && t[to] <= t[from] && t[from] - t[to] < longest) {
        to++;
      }
      if (to > j && to < t.length && t[to] - t[from] > 1e-3 * step * (to - from)) {
        double spacing = Math.min(step / 4, (t[to] - t[from]) / (to - from));
        for (; j < to; j++) {
          t[j] = t[from] + (j - from) * spacing;
          ties++;
        }
      }
    }
    if (ties > 0) {
      report.add(Quantity.TIME, Words.count(ties, "stamp") + " moved to just after the one before");
    }
  }

  /**
   * Returns whether rows share stamps, or nearly so, as a rule and not as a fault here and there.
   */
  private static boolean isBatched(double[] steps, double close) {
    int ticks = Series.where(steps.length, j -> steps[j] >= close).length;
    IntPredicate startsBunch = j -> Math.abs(steps[j]) < close && (j == 0 || steps[j - 1] >= close);
    int bunches = Series.where(steps.length, startsBunch).length;
    return (Series.share(steps, d -> Math.abs(d) < close) >= 0.45 && 2 * bunches > ticks)
        || (Series.share(steps, d -> d == 0) > 0.15 && bunches > 3 && 5 * bunches > ticks);
  }

  /**
   * Returns the mean of the ordinary steps, which unlike their median is true to rounded stamps.
   */
  private double meanStep(double[] steps) {
    double median = Series.median(steps);
    double usual = median > 0 ? median : step;
    boolean regular = Series.share(steps, d -> Math.abs(d - usual) < 0.01 * usual) > 0.9;
    double low = regular ? 0.99 * usual : 0;
    double high = regular ? 1.01 * usual : 2.5 * usual;
    // A lone repeat is paid back by a double step, and so counts; a stuck clock's repeats do not.
    double mean =
        IntStream.range(0, steps.length)
            .filter(j -> j == 0 || steps[j] != 0 || steps[j - 1] != 0)
            .mapToDouble(j -> steps[j])
            .filter(d -> d >= low && d <= high)
            .average()
            .orElse(usual);
    return mean > 0 ? mean : usual;
  }

  private void closeJumpsBetweenBatches(double[] steps, double close) {
    double interval = Series.quantile(Arrays.stream(steps).filter(d -> d >= close).toArray(), 0.5);
    double added = 0;
    for (int j = 1; j < t.length; j++) {
      if (steps[j - 1] <= -close) {
        added += jump(j, steps[j - 1], interval);
      }
      t[j] += added;
    }
  }

  /** Goes through the rows once. Row j and all after it still lack {@code added}. */
  private void mend(boolean regular) {
    double added = 0;
    int mended = 0;
    int firstMended = -1;
    int lastLong = -1;
    int j = 1;
    while (j < t.length) {
      double d = t[j] + added - t[j - 1];
      // Adding the correction may have rounded two equal stamps apart.
      d = Math.abs(d) < 1e-9 * step ? 0 : d;
      boolean afterStall = lastLong >= 0 && j - lastLong <= REACH;
      int end = j + 1;
      if (d <= 0 || (regular && afterStall && j - lastLong <= 2 && d < step / 10)) {
        int from = j - 1;
        int to = rejoin(from, j, added);
        int sooner = afterStall ? rejoin(lastLong - 1, j, added) : -1;
        if (sooner > 0 && (to < 0 || sooner <= to)) {
          from = lastLong - 1;
          to = sooner;
        }
        if (to < 0 && d == 0) {
          to = endOfRepeats(j);
          double room = to == t.length ? 0 : t[to] - t[j];
          if (to < t.length && (room < 0 || (to - j > 1 && room < 0.5 * (to - from) * step))) {
            // The clock stood still, and goes on from where it stopped.
            for (int k = j; k < to; k++) {
              t[k] = t[from] + (k - from) * step;
            }
            added += jump(j, 0, (to - j) * step);
            j = to;
            continue;
          }
        }
        if (to > 0) {
          end = Math.min(to + 1, t.length);
          shift(j, end, added);
          fill(from, to);
          mended += to - from - 1;
          firstMended = firstMended < 0 ? from + 1 : firstMended;
          lastLong = -1;
          j = end;
          continue;
        }
        added += d > 0 ? 0 : jump(j, d, step);
      }
      lastLong = d > 1.5 * step ? j : lastLong;
      shift(j, end, added);
      j = end;
    }
    if (mended > 0) {
      report.warn(
          "Mended %s that were repeated, late or out of order, first at %s, from the stamps around them."
              .formatted(Words.count(mended, "time stamp"), where.apply(rows[firstMended])));
    }
  }

  private void shift(int from, int to, double added) {
    for (int j = from; j < to; j++) {
      t[j] += added;
    }
  }

  /**
   * Returns the first row from {@code at} on that is again in step with row {@code from}, or -1.
   */
  private int rejoin(int from, int at, double added) {
    for (int j = at; j < Math.min(t.length, at + REACH); j++) {
      double late = t[j] + added - t[from] - (j - from) * step;
      if (Math.abs(late) < 0.45 * step && j - from > 1 && (j + 1 == t.length || t[j + 1] > t[j])) {
        return j;
      }
    }
    return -1;
  }

  /** Returns the row after a run of equal stamps. */
  private int endOfRepeats(int at) {
    int end = at;
    while (end < t.length && t[end] == t[at]) {
      end++;
    }
    return end;
  }

  /** Orders the rows between two sound ones if their stamps fit there, and else spaces them. */
  private void fill(int from, int to) {
    double room = to < t.length ? t[to] - t[from] : Double.POSITIVE_INFINITY;
    int[] order = IntStream.range(from + 1, to).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(t[a], t[b]));
    double[] sorted = Arrays.stream(order).mapToDouble(j -> t[j]).toArray();
    boolean fits =
        sorted[0] - t[from] > step / 2 && room - (sorted[sorted.length - 1] - t[from]) > step / 2;
    if (fits && Series.share(Series.steps(sorted), d -> d < step / 2) == 0) {
      System.arraycopy(
          Arrays.stream(order).map(j -> rows[j]).toArray(), 0, rows, from + 1, order.length);
      System.arraycopy(sorted, 0, t, from + 1, order.length);
      return;
    }
    double spacing = room / (to - from) < 1.5 * step ? room / (to - from) : step;
    for (int j = from + 1; j < to; j++) {
      t[j] = t[from] + (j - from) * spacing;
    }
  }

  /** Returns what must be added from row j on, whose stamp moved by d instead of the usual. */
  private double jump(int j, double d, double usual) {
    double own = usual - d;
    double size =
        known.stream()
            .limit(REACH)
            .filter(other -> Math.abs(other - own) < slack && d + other > 0)
            .min(Comparator.comparingDouble(other -> Math.abs(other - own)))
            .orElse(own);

    firstJump = jumps.isEmpty() ? where.apply(rows[j]) : firstJump;
    jumps.add(size);
    if (jumps.size() > 5 && jumps.size() > t.length / 20) {
      throw unusable(j, "run backwards again and again, as if two clocks took turns");
    }
    return size;
  }

  private Refusal unusable(int j, String fault) {
    return new Refusal(
        "%s: the time stamps %s. Choose another column with LogOptions.defaults().withColumns(Channel.TIME, name), or give the rate with withSampleRate(hertz)."
            .formatted(where.apply(rows[j]), fault));
  }
}
