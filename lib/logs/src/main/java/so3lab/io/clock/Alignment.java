package so3lab.io.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import so3lab.io.column.Group;
import so3lab.io.column.StatedUnit;
import so3lab.io.column.TimeColumn;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;
import so3lab.io.sheet.Preamble;
import so3lab.io.sheet.Readings;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.Sheet.Field;
import so3lab.io.sheet.TextSheet;

/** Loads the chosen columns, and puts every sensor's samples on the rows of the gyro. */
final class Alignment {
  /** Sensors of one recording start and stop within this many seconds of each other. */
  private static final double OVERHANG = 1;

  private final Overrides options;
  private final Report report;
  private final Group gyro;
  private final Map<Group, TimeColumn> timing = new HashMap<>();
  private final Map<Sheet, Readings> loaded = new LinkedHashMap<>();
  final Clock clock;

  /** Takes the gyro and then the other groups, and reads each of their sheets once. */
  Alignment(List<Group> groups, Overrides options, Report report) {
    this.options = options;
    this.report = report;
    gyro = groups.get(0);
    Map<Sheet, List<Field>> fields = new LinkedHashMap<>();
    for (Group group : groups) {
      List<Field> list = fields.computeIfAbsent(group.sheet(), unused -> new ArrayList<>());
      if (list.contains(group.field())) {
        throw new Refusal(
            group
                + " are taken for two sensors: name the other one's columns with withColumns too.");
      }
      list.add(group.field());
      timing.put(group, timeColumn(group));
      if (timing.get(group) != null) {
        timing.get(group).fields().stream().filter(f -> !list.contains(f)).forEach(list::add);
      }
    }
    if (!isStamped(gyro)) {
      rate(gyro);
    }
    fields.forEach((sheet, list) -> loaded.put(sheet, load(sheet, list)));
    clock = clock(gyro, null, report);
    String rate = ", at the rate that " + (options.rate != null ? "you stated" : "the file states");
    report.addFirst(Quantity.TIME, clock + (isStamped(gyro) ? "" : rate));
    reportRowsWithoutGyro();
  }

  private boolean isStamped(Group group) {
    return timing.get(group) != null && !timing.get(group).isCounter();
  }

  private void reportRowsWithoutGyro() {
    Readings rows = rows(gyro);
    if (clock.rows().length == rows.size()) {
      return;
    }
    double[] rates = raw(gyro);
    int[] missing =
        Series.where(rows.size(), j -> !Series.isMeasured(rates, 3, j) && !rows.isDamaged(j));
    if (missing.length > 0) {
      String what =
          "%s with no gyro sample, first %s"
              .formatted(Words.count(missing.length, "row"), rows.where(missing[0]));
      report.add("skipped rows", what);
      // Rows of another sensor, such as a GPS, leave no hole in the gyro's samples.
      boolean holes = Series.share(Series.steps(clock.time()), d -> d > clock.longestStep()) > 0;
      if (holes && missing.length < clock.rows().length / 4) {
        report.warn("Skipped " + what + ".");
      }
    }
  }

  private TimeColumn timeColumn(Group group) {
    List<String> named = options.columns.get(Quantity.TIME);
    Sheet sheet = group.sheet();
    if (named != null && group.equals(gyro) && sheet.column(named.get(0)) < 0) {
      throw new Refusal(
          "The column %s, given for TIME, is not in %s, which has %s."
              .formatted(Words.quote(named.get(0)), sheet.name(), Words.list(sheet.header())));
    }
    TimeColumn stamps = options.rate == null ? TimeColumn.stamps(group, options) : null;
    return stamps != null ? stamps : TimeColumn.counter(group.sheet());
  }

  private Readings load(Sheet sheet, List<Field> fields) {
    Readings rows = sheet.load(fields, Integer.MAX_VALUE);
    if (rows.damaged() > 0) {
      String what = Words.count(rows.damaged(), "row") + " that cannot be read";
      if (rows.damaged() == rows.size()
          || (rows.damaged() > 2 && rows.damaged() > rows.size() / 10)) {
        throw new Refusal(
            "%s of %s; the first, %s. Mend the file, or state its form with withDelimiter, withDecimal or withColumns of LogOptions."
                .formatted(what, rows.size(), rows.firstDamage()));
      }
      report.add("skipped rows", what + " in " + sheet.name());
      report.warn("Skipped " + what + "; the first, " + rows.firstDamage() + ".");
    }
    // Where sensors take turns, the last row of one comes a little before the end.
    int room = (sheet.name().matches("(?i).*\\.xls\\[.*") ? 1 << 16 : 1 << 20) - rows.lastLine();
    if (room >= 0 && room < 10 && sheet instanceof TextSheet) {
      report.warn(
          "%s ends where a spreadsheet has no more rows, at line %s, so one has probably cut it: read the file that the device wrote."
              .formatted(sheet.name(), rows.lastLine() + room));
    }
    if (rows.ignored > 0) {
      report.add("skipped rows", Words.count(rows.ignored, "line") + " of text in " + sheet.name());
    }
    return rows;
  }

  private double rate(Group group) {
    Double rate = options.rate != null ? options.rate : Preamble.rate(group.sheet());
    if (rate != null) {
      return rate;
    }
    List<TimeColumn> unusable = TimeColumn.candidates(group);
    if (group.sheet().load(List.of(group.field()), 1).size() == 0) {
      throw noSamples(group);
    }
    String time = unusable.isEmpty() ? "no time column" : unusable(unusable.get(0));
    String cure =
        StatedUnit.of(gyro, options).isFirm()
            ? ". Give the rate in Hz with ImuLog.read(LogOptions.defaults().withSampleRate(100), path)"
            : " and no unit for the gyro (deg/s or rad/s). Give both with ImuLog.read(LogOptions.defaults().withSampleRate(100).withUnit(Channel.GYRO, \"deg/s\"), path)";
    throw new Refusal(
        "%s has %s, and states no sample rate%s, or name the time column with withColumns(Channel.TIME, name). Its columns: %s."
            .formatted(group.sheet().name(), time, cure, Words.list(group.sheet().header())));
  }

  private static String unusable(TimeColumn time) {
    String example =
        time.sheet().sample().stream()
            .findFirst()
            .map(
                l ->
                    ", with %s in line %s,"
                        .formatted(Words.quote(l.cell(time.column())), l.number()))
            .orElse("");
    return "no usable time (%s%s is empty, unreadable, rounded off or out of order)"
        .formatted(Words.quote(time.name()), example);
  }

  private Refusal noSamples(Group group) {
    return new Refusal(
        "The %s %s has no samples: check that the sensor was switched on, or choose other columns with withColumns."
            .formatted(Words.name(group.kind().channel), group));
  }

  private Clock clock(Group group, Clock reference, Report notes) {
    Readings rows = rows(group);
    int[] measured = Series.measured(raw(group), group.columns().size());
    if (measured.length == 0) {
      throw noSamples(group);
    }
    TimeColumn column = timing.get(group);
    return !isStamped(group)
        ? Clock.even(rows, measured, column, rate(group), notes)
        : Clock.stamped(rows, measured, column, raw(group), reference, options, notes);
  }

  private Readings rows(Group group) {
    return loaded.get(group.sheet());
  }

  private double[] raw(Group group) {
    return rows(group).values(group.field());
  }

  /**
   * Returns a group's values on the gyro's rows, NaN where it has no sample; or null if it has none
   * at all and is not {@code needed}.
   */
  double[] values(Group group, boolean needed) {
    if (group == null) {
      return null;
    }
    int width = group.columns().size();
    double[] values = raw(group);
    if (group.equals(gyro)) {
      return Series.select(values, width, clock.rows());
    }
    int[] measured = Series.measured(values, width);
    int n = values.length / width;
    int partial =
        measured.length == n ? 0 : Series.where(n, j -> isPartial(values, width, j)).length;
    if (partial > 0) {
      report.warn(
          "%s lack a component in %s, which count as not measured."
              .formatted(group, Words.count(partial, "row")));
    }
    try {
      if (measured.length == 0) {
        throw noSamples(group);
      }
      double[] aligned =
          Series.select(values, width, sharesRows(group, measured) ? clock.rows() : nearest(group));
      for (int j = 0; partial > 0 && j < aligned.length / width; j++) {
        if (!Series.isMeasured(aligned, width, j)) {
          Series.blank(aligned, width, j);
        }
      }
      return aligned;
    } catch (Refusal e) {
      if (needed) {
        throw e;
      }
      report.warn(e.getMessage() + " It was left out.");
      return null;
    }
  }

  private static boolean isPartial(double[] values, int width, int row) {
    return !Series.isMeasured(values, width, row)
        && !Arrays.stream(values, width * row, width * (row + 1)).allMatch(Double::isNaN);
  }

  /** Returns whether a row of the gyro's sheet is one moment for both sensors. */
  private boolean sharesRows(Group group, int[] measured) {
    TimeColumn column = timing.get(group);
    if (group.sheet().equals(gyro.sheet())) {
      double[] rates = raw(gyro);
      long alone =
          clock.rows().length == rows(gyro).size()
              ? 0
              : Arrays.stream(measured).filter(row -> !Series.isMeasured(rates, 3, row)).count();
      return Objects.equals(column, timing.get(gyro)) && alone <= measured.length / 10;
    }
    TimeColumn gyroColumn = timing.get(gyro);
    if (isStamped(group) && isStamped(gyro)) {
      return Arrays.equals(column.values(rows(group)), gyroColumn.values(rows(gyro)))
          && origin(group) == origin(gyro)
          && Objects.equals(column.headerUnit(), gyroColumn.headerUnit());
    }
    if (rows(group).size() == rows(gyro).size()) {
      report.add(group.kind().channel, "matched to the gyro row by row");
      return true;
    }
    throw new Refusal(
        "%s has %s and the gyro's %s has %s, and without time stamps in both they cannot be aligned: give each a time column, and leave out withSampleRate."
            .formatted(
                group.sheet().name(),
                Words.count(rows(group).size(), "row"),
                gyro.sheet().name(),
                rows(gyro).size()));
  }

  private long origin(Group group) {
    return rows(group).stamps(Field.stamps(timing.get(group).column())).origin();
  }

  /** Returns for each row of the gyro the group's row that is nearest in time, or -1. */
  private int[] nearest(Group group) {
    Report notes = new Report();
    Clock own = clock(group, clock, notes);
    notes.warnings().forEach(report::warn);
    double[] t = clock.time();
    double start = own.startOn(clock);
    if (timing.get(group) == null) {
      start = (own.rows()[0] - clock.rows()[0]) * clock.step();
    }
    double reach = t.length == 1 ? 0 : Math.max(clock.step(), clock.longestStep() / 2);
    int[] rows = new int[t.length];
    Arrays.fill(rows, -1);
    int used = 0;
    double closest = 0;
    for (int k = 0, j = 0; k < own.time().length; k++) {
      double time = start + own.time()[k];
      while (j + 1 < t.length && t[j + 1] - time < time - t[j]) {
        j++;
      }
      double distance = Math.abs(time - t[j]);
      if (distance <= reach && (rows[j] < 0 || distance < closest)) {
        used += rows[j] < 0 ? 1 : 0;
        rows[j] = own.rows()[k];
        closest = distance;
      }
    }
    if (used == 0) {
      throw new Refusal(
          "The %s %s starts at %s s on the gyro's clock and has no sample within its %s s: check that both are of one recording, and choose their common clock with withColumns(Channel.TIME, name)."
              .formatted(
                  Words.name(group.kind().channel),
                  group,
                  Words.number(start),
                  Words.number(t[t.length - 1])));
    }
    if (group.kind() != Kind.GRAVITY) {
      double end = start + own.time()[own.time().length - 1];
      reportOverhang(group, Math.max(0, -start), Math.max(0, end - t[t.length - 1]));
      String samples = Words.count(own.time().length, "sample");
      String rate = own.step() > 0 ? " at " + Words.number(1 / own.step()) + " Hz" : "";
      report.add(
          group.kind().channel,
          used + " of its " + samples + rate + " lie on the nearest gyro row");
    }
    return rows;
  }

  /** Says how many seconds of a sensor were dropped, before and after the gyro's. */
  private void reportOverhang(Group group, double before, double after) {
    double duration = clock.time()[clock.time().length - 1];
    if (before + after <= Math.min(OVERHANG, Math.max(duration / 4, 10 * clock.step()))) {
      return;
    }
    String dropped =
        "%s s before the gyro's first sample and %s s after its last"
            .formatted(Words.number(before), Words.number(after));
    report.add(group.kind().channel, dropped + " dropped");
    if (group.kind().channel == Quantity.ACCELEROMETER) {
      report.warn(
          "The gyro covers only %s s, so %s s of the accelerometer were dropped: %s. Check that %s is whole."
              .formatted(
                  Words.number(duration),
                  Words.number(before + after),
                  dropped,
                  gyro.sheet().name()));
    }
  }
}
