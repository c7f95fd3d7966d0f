package so3lab.io.clock;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import so3lab.io.column.TimeColumn;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;
import so3lab.io.sheet.Readings;
import so3lab.io.sheet.Sheet.Field;
import so3lab.io.text.Stamps;
import so3lab.io.vendor.Vendors;

/**
 * When one sensor's samples were measured: times from 0 that strictly increase, each with the row
 * of the sheet that holds the sample.
 */
public final class Clock {
  private final Readings sheet;
  private final Report report;
  private int[] rows;
  private double[] time;
  private double step;
  private double longestStep;
  private BigDecimal origin = BigDecimal.ZERO;
  private double period;
  private String description;
  private boolean isGuess;
  private List<Double> jumps = new ArrayList<>();

  private Clock(Readings sheet, int[] rows, Report report) {
    this.sheet = sheet;
    this.rows = rows;
    this.report = report;
  }

  /** Returns the clock of rows at an even rate, with gaps where a counter, if any, skips. */
  static Clock even(Readings sheet, int[] rows, TimeColumn counter, double rate, Report report) {
    Clock clock = new Clock(sheet, rows, report);
    if (counter == null) {
      clock.time = Arrays.stream(rows).mapToDouble(row -> (row - rows[0]) / rate).toArray();
      clock.step = 1 / rate;
      clock.longestStep = Repair.LOST * clock.step;
      clock.description = "rows spaced evenly";
      return clock;
    }
    clock.take(counter, null, false);
    double usual = Series.median(Series.steps(clock.time));
    Arrays.setAll(clock.time, j -> j == 0 ? 0 : clock.time[j] / (usual > 0 ? usual : 1) / rate);
    clock.repair(null, false);
    clock.description = "the counter " + counter;
    return clock;
  }

  /**
   * Returns the clock that a column of stamps gives.
   *
   * @param values the sensor's values in all rows of the sheet, to know a row written twice
   * @param gyro the gyro's clock, whose jumps this one shares; null for that clock itself
   */
  static Clock stamped(
      Readings sheet,
      int[] rows,
      TimeColumn column,
      double[] values,
      Clock gyro,
      Overrides options,
      Report report) {
    Clock clock = new Clock(sheet, rows, report);
    boolean events = Vendors.of(column.sheet()).writesRowPerEvent();
    BigDecimal first = clock.take(column, values, events);
    Stamps stamps = sheet.stamps(Field.stamps(column.column()));
    TimeUnits units =
        TimeUnits.of(column, stamps, first.doubleValue(), Series.roughStep(clock.time), options);
    units.unit().apply(clock.time);
    clock.origin = first.multiply(BigDecimal.valueOf(units.unit().factor()));
    clock.period *= units.unit().factor();
    clock.isGuess = units.isGuess();
    clock.description = column + ": " + units;
    clock.repair(gyro, events);
    return clock;
  }

  /** Takes the stamps in their own unit, in order and unwrapped, and returns the first. */
  private BigDecimal take(TimeColumn column, double[] values, boolean events) {
    double[] all = column.values(sheet);
    int[] candidates = rows;
    rows = Arrays.stream(candidates).filter(row -> !Double.isNaN(all[row])).toArray();
    if (rows.length < candidates.length) {
      int first = Arrays.stream(candidates).filter(r -> Double.isNaN(all[r])).findFirst().orElse(0);
      String what =
          "%s with no time stamp, first %s"
              .formatted(Words.count(candidates.length - rows.length, "row"), sheet.where(first));
      if (2 * rows.length < candidates.length) {
        throw new Refusal(what + ": give the rate with " + Words.option("withSampleRate(hertz)."));
      }
      report.add("skipped rows", what);
      report.warn("Skipped " + what + ".");
    }
    double[] steps = Series.steps(Series.select(all, 1, rows));
    boolean regular = Series.areRegular(steps);
    if (!regular
        && steps.length > 1
        && Series.share(steps, d -> d < 0) > 2 * Series.share(steps, d -> d > 0)) {
      rows = rows.clone();
      ArrayUtils.reverse(rows);
      report.add(Quantity.TIME, "rows reversed, since the newest came first");
    }
    if (events) {
      mergeEvents(all, values);
    } else if (values != null && !regular) {
      dropCopies(all, values);
    }
    double start = all[rows[0]];
    time = new double[rows.length];
    Arrays.setAll(time, j -> all[rows[j]] - start);
    Stamps stamps = sheet.stamps(Field.stamps(column.column()));
    period = Wraps.undo(time, stamps.origin() + start, stamps.period(), report);
    return BigDecimal.valueOf(stamps.origin()).add(BigDecimal.valueOf(start));
  }

  /** Of the rows for several sensors' events at one stamp, keeps the last of each sample. */
  private void mergeEvents(double[] stamps, double[] values) {
    int width = values.length / stamps.length;
    int n = 0;
    for (int j = 0; j < rows.length; j++) {
      boolean superseded =
          j + 1 < rows.length
              && stamps[rows[j]] == stamps[rows[j + 1]]
              && (Series.sameRows(values, width, rows[j], rows[j + 1])
                  || (n > 0 && Series.sameRows(values, width, rows[j], rows[n - 1])));
      if (!superseded) {
        rows[n++] = rows[j];
      }
    }
    if (n < rows.length) {
      report.add(
          Quantity.TIME,
          Words.count(rows.length - n, "row") + " merged with the next, of the same stamp");
      rows = Arrays.copyOf(rows, n);
    }
  }

  /** Drops rows that repeat both stamp and values, unless the values hardly ever change. */
  private void dropCopies(double[] stamps, double[] values) {

    int width = values.length / stamps.length;
    int[] kept = new int[rows.length];
    double[] keptStamps = new double[rows.length];
    int n = 0;
    int still = 0;
    int copied = -2;
    for (int j = 0; j < rows.length; j++) {
      int row = rows[j];
      if (n > 0 && stamps[row] <= keptStamps[n - 1]) {
        boolean same = stamps[row] == keptStamps[n - 1];
        int k = same ? n - 1 : Arrays.binarySearch(keptStamps, 0, n, stamps[row]);
        // One match further back may be chance, after a wrap; a stretch sent twice is not.
        boolean stretch =
            k == n - 1
                || k == copied + 1
                || (k >= 0
                    && j + 1 < rows.length
                    && Series.sameRows(values, width, rows[j + 1], kept[k + 1]));
        if (k >= 0 && stretch && Series.sameRows(values, width, row, kept[k])) {
          copied = k;
          continue;
        }
      }
      still += n > 0 && Series.sameRows(values, width, row, kept[n - 1]) ? 1 : 0;
      copied = -2;
      keptStamps[n] = stamps[row];
      kept[n++] = row;
    }
    if (n < rows.length && n > 1 && 10 * still < n) {
      report.add("skipped rows", Words.count(rows.length - n, "row") + " written twice");
      rows = Arrays.copyOf(kept, n);
    }
  }

  private void repair(Clock gyro, boolean events) {
    Repair repair = new Repair(time, rows, events, sheet::where, report);
    jumps = gyro == null ? repair.run(List.of(), 0) : repair.run(gyro.jumps, gyro.step);
    step = repair.step();
    double start = time[0];
    origin = origin.add(BigDecimal.valueOf(start));
    for (int j = 0; j < time.length; j++) {
      time[j] = j == 0 ? 0 : Math.max(time[j] - start, Math.nextUp(time[j - 1]));
    }
    longestStep = Repair.longestOrdinary(Series.steps(time), step);
  }

  /** Returns the time on the other clock at which this one starts. */
  double startOn(Clock other) {
    double start = origin.subtract(other.origin).doubleValue();
    // One file may start just before midnight, or a counter's wrap, and the other just after.
    double wrap = Math.max(period, other.period);
    return wrap > 0 && Math.abs(Math.abs(start) - wrap) < Math.min(60, wrap / 4)
        ? start - Math.copySign(wrap, start)
        : start;
  }

  int[] rows() {
    return rows;
  }

  public double[] time() {
    return time;
  }

  /** Returns the usual time between samples, or NaN if there is only one. */
  public double step() {
    return step;
  }

  /** Returns the longest step that is ordinary for this clock. A longer one is a gap. */
  public double longestStep() {
    return longestStep;
  }

  public boolean isGuess() {
    return isGuess;
  }

  public String where(int sample) {
    return sheet.where(rows[sample]);
  }

  @Override
  public String toString() {
    return description;
  }
}
