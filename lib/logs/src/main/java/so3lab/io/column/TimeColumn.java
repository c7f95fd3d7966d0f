package so3lab.io.column;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Kind;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Series;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.sheet.Readings;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.Sheet.Field;
import so3lab.io.text.Stamps;

/**
 * The column that tells when a sensor's rows were measured.
 *
 * @param nanoseconds a second column that holds the fraction, as ROS 2 writes it, or -1
 */
public record TimeColumn(Sheet sheet, int column, int nanoseconds, Holds holds) {
  enum Holds {
    STAMPS,
    /** The time since the row before. */
    STEPS,
    COUNTS
  }

  private static final int PREVIEW_ROWS = 1000;
  private static final int MOST_CANDIDATES = 12;

  /** A clock that ticks in more than this share of the rows is as fine as any. */
  private static final double FINE = 0.7;

  private static final Pattern TIME =
      Pattern.compile(
          "time|stamp|elapsed|epoc|zeit|时间|時間|время|\\b(t|ts|tijd|tid|temps|tiempo|tempo|czas|date"
              + "|datum|i?tow|utc|clock|ticks?|millis|micros|nanos|[mun]s|(m|u|milli|micro)?sec(ond)?s?)\\b");
  private static final Pattern DECOY =
      Pattern.compile(
          "delta|integral|diff|interval|period|duration|offset|zone|\\bdt\\b|stamp relative|flag|valid|status");
  private static final Pattern STEP =
      Pattern.compile("^(d ?t|δ ?t|delta ?t(ime)?|time ?delta)( \\S+)?$");
  private static final Pattern COUNTER =
      Pattern.compile("counter|packet|\\b(count|cnt|seq|sequence|samples?|index|idx|frame|n)\\b");
  private static final Pattern SENSORS_OWN =
      Pattern.compile("header ?stamp|sample|sensor|chip|device");
  private static final Pattern SECOND_BEST =
      Pattern.compile("elapsed|gps|location|host|system|logging|utc");
  private static final Pattern UNIT_WORD =
      Pattern.compile("s|[munμ]s|(m|u|n|milli|micro|nano)?sec(ond)?s?|millis|micros|nanos");

  /** Returns the best column of time stamps for a sensor, or null if none is usable. */
  public static TimeColumn stamps(Group sensor, Overrides options) {
    Sheet sheet = sensor.sheet();
    if (options.columns.containsKey(Quantity.TIME)) {
      int column = sheet.column(options.columns.get(Quantity.TIME).get(0));
      if (column >= 0) {
        return stampsOrSteps(sheet, column);
      }
    }
    TimeColumn best = null;
    double most = 0;
    for (TimeColumn candidate : candidates(sensor)) {
      // A clock that ticks in every row beats a better-named one that ticks once a second.
      double quality = candidate.quality();
      if (quality > 1.5 * most) {
        best = candidate;
        most = quality;
      }
      if (most > FINE || (most > 0 && best.label().kind() == sensor.kind())) {
        break;
      }
    }
    return best != null ? best : lastResort(sheet);
  }

  /** Returns a column of steps, or the unnamed index of a pandas frame if that is in seconds. */
  private static TimeColumn lastResort(Sheet sheet) {
    for (int i = 0; i < sheet.header().size(); i++) {
      if (ColumnName.of(sheet.header().get(i)).says(STEP)) {
        TimeColumn steps = stampsOrSteps(sheet, i);
        return steps.quality() > FINE ? steps : null;
      }
    }
    TimeColumn index = new TimeColumn(sheet, 0, -1, Holds.STAMPS);
    return index.name().matches("|Unnamed: 0")
            && index.quality() == 1
            && Series.roughStep(index.preview()) < 0.9
        ? index
        : null;
  }

  private static TimeColumn stampsOrSteps(Sheet sheet, int column) {
    TimeColumn stamps = new TimeColumn(sheet, column, -1, Holds.STAMPS);
    return stamps.label().says(STEP) && stamps.quality() < FINE
        ? new TimeColumn(sheet, column, -1, Holds.STEPS)
        : stamps;
  }

  public boolean isCounter() {
    return holds == Holds.COUNTS;
  }

  /** Returns the columns that are named like time stamps, the likeliest first. */
  public static List<TimeColumn> candidates(Group sensor) {
    Sheet sheet = sensor.sheet();
    List<ColumnName> labels = sheet.header().stream().map(ColumnName::of).toList();
    List<TimeColumn> found = new ArrayList<>();
    for (int i = 0; i < labels.size() && found.size() < MOST_CANDIDATES; i++) {
      if (isTime(labels.get(i)) || holdsClockTimes(sheet, i)) {
        found.add(new TimeColumn(sheet, i, fraction(labels, i), Holds.STAMPS));
      }
    }
    // Of sensors side by side, each with its own "Time", the nearest on the left is the sensor's.
    int first = sensor.columns().get(0);
    found.sort(
        Comparator.comparingInt((TimeColumn c) -> -c.rank(sensor))
            .thenComparingInt(
                c -> c.column > first ? Limits.COLUMNS + c.column : first - c.column));
    return found;
  }

  private static boolean isTime(ColumnName label) {
    boolean timed = label.unit() != null && Unit.of(Quantity.TIME, label.unit()) != null;
    boolean temperature = label.words().equals("t") && label.unit() != null && !timed;
    return (timed || label.says(TIME))
        && !label.says(DECOY)
        && !temperature
        && !label.words().matches(".*stamp n(ano)?secs?")
        && (timed || "wxyz".indexOf(label.axis()) < 0);
  }

  private static boolean holdsClockTimes(Sheet sheet, int column) {
    return !sheet.sample().isEmpty() && Stamps.isClock(sheet.sample().get(0).cell(column));
  }

  private static int fraction(List<ColumnName> labels, int column) {
    String words = labels.get(column).words();
    String stem = words.replaceFirst("\\bsec(ond)?s?$", "");
    for (int i = 0; i < labels.size() && !stem.equals(words); i++) {
      if (labels.get(i).words().matches(Pattern.quote(stem) + "n(ano)?sec(ond)?s?")) {
        return i;
      }
    }
    return -1;
  }

  private int rank(Group sensor) {
    ColumnName label = label();
    Kind owner = label.kind();
    boolean foreign = owner != null && owner.channel != sensor.kind().channel;
    return (owner == null ? 0 : foreign ? -8 : 8)
        + (sensor.vendor().isClock(name()) ? 8 : 0)
        + (label.says(SENSORS_OWN) ? 4 : 0)
        + (label.words().matches("t|.*(time|stamp|epoc).*") ? 2 : 0)
        + (label.says(SECOND_BEST) ? -3 : 0);
  }

  /** Returns a counter that goes up by the same amount in nearly every row, or null. */
  public static TimeColumn counter(Sheet sheet) {
    int tried = 0;
    for (int i = 0; i < sheet.header().size() && tried < MOST_CANDIDATES; i++) {
      TimeColumn column = new TimeColumn(sheet, i, -1, Holds.COUNTS);
      if (column.label().says(COUNTER) && column.label().axis() == 0) {
        tried++;
        double[] steps = Series.steps(column.preview());
        double usual = Series.median(steps);
        if (usual > 0 && Series.share(steps, d -> d == usual) > 0.8) {
          return column;
        }
      }
    }
    return null;
  }

  /** Returns the share of rows in which it ticks, or 0 if it does not run one way. */
  private double quality() {
    double[] steps = Series.steps(preview());
    double up = Series.share(steps, d -> d > 0);
    double down = Series.share(steps, d -> d < 0);
    return Math.min(up, down) > 0.5 * Math.max(up, down) ? 0 : Math.max(up, down);
  }

  private double[] preview() {
    return Series.finite(values(sheet.load(fields(), PREVIEW_ROWS)));
  }

  public List<Field> fields() {
    return nanoseconds < 0
        ? List.of(Field.stamps(column))
        : List.of(Field.stamps(column), new Field(List.of(nanoseconds), false));
  }

  /** Returns the stamps as offsets from their origin. The caller must not write to them. */
  public double[] values(Readings rows) {
    double[] values = rows.values(Field.stamps(column));
    if (holds == Holds.STEPS) {
      return sums(values, (double) rows.stamps(Field.stamps(column)).origin());
    }
    if (nanoseconds >= 0) {
      double[] fractions = rows.values(fields().get(1));
      values = values.clone();
      for (int j = 0; j < values.length; j++) {
        values[j] += fractions[j] / 1e9;
      }
    }
    return values;
  }

  /**
   * Adds up steps. One that is missing, as in a damaged row, is taken to be like the one before.
   */
  private static double[] sums(double[] offsets, double origin) {
    double[] sums = new double[offsets.length];
    double step = 0;
    for (int j = 1; j < sums.length; j++) {
      step = Double.isNaN(offsets[j]) ? step : origin + offsets[j];
      sums[j] = sums[j - 1] + step;
    }
    return sums;
  }

  public String name() {
    return sheet.header().get(column);
  }

  ColumnName label() {
    return ColumnName.of(name());
  }

  /** Returns the unit in its name, as in "Time (s)", "TimeUS" or "millis", or null. */
  public Unit headerUnit() {
    ColumnName label = label();
    if (label.unit() != null) {
      return Unit.of(Quantity.TIME, label.unit());
    }
    for (String word :
        ColumnName.tokens(label.words().replaceAll("(time(stamp)?+)(?=\\S)", "$1 "))) {
      if (UNIT_WORD.matcher(word).matches()) {
        return Unit.of(Quantity.TIME, word);
      }
    }
    return null;
  }

  @Override
  public String toString() {
    return Words.quote(name()) + " in " + sheet.name() + (holds == Holds.STEPS ? ", added up" : "");
  }
}
