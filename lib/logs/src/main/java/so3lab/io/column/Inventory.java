package so3lab.io.column;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Words;
import so3lab.io.sheet.Layout;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.TextSheet;
import so3lab.io.text.Numbers;

/** Tells the user what the files hold: beside what was used, or in place of what a log needs. */
final class Inventory {
  /** What the letters of other code pages turn into when they are read as Windows-1252. */
  private static final Pattern GARBLED = Pattern.compile("[\\x80-\\xff]{3}");

  private static final String CODE_PAGE =
      "If the names are garbled, give the code page, as in withEncoding(Charset.forName(\"GBK\")). ";
  private static final int LONGEST_LIST = 700;
  private static final int MOST_UNUSED = 20;

  private Inventory() {}

  /** Returns the refusal for a sensor that no sheet has, with why other files gave no sheet. */
  static Refusal lacks(Quantity channel, List<Sheet> sheets, List<String> passedOver) {
    if (sheets.stream().allMatch(Inventory::isNoTable)) {
      Optional<Sheet> numbers = sheets.stream().filter(s -> !s.sample().isEmpty()).findFirst();
      if (numbers.isEmpty() && !passedOver.isEmpty()) {
        return new Refusal(passedOver.get(0));
      }
      if (!sheets.isEmpty()) {
        return noHeader(numbers.orElse(sheets.get(0)));
      }
    }
    boolean garbled =
        sheets.stream().flatMap(s -> s.header().stream()).anyMatch(GARBLED.asPredicate());
    String hints =
        passedOver.stream()
            .limit(3)
            .map(why -> why + " ")
            .collect(Collectors.joining("", garbled ? CODE_PAGE : "", ""));
    String sensor = channel == Quantity.GYRO ? "gyroscope" : Words.name(channel);
    return new Refusal(
        "There is no %s in this log, and attitude needs one. Columns found: %s. %sAdd the file that holds it, or name its three columns with LogOptions.defaults().withColumns(Channel.%s, \"x name\", \"y name\", \"z name\")."
            .formatted(sensor, of(sheets), hints, channel));
  }

  /** Names the files that were used, and the files and vectors that were not. */
  static void reportUse(List<Sheet> sheets, List<Group> chosen, Overrides options, Report report) {
    List<Sheet> used = chosen.stream().map(Group::sheet).distinct().toList();
    List<String> names = used.stream().map(Sheet::name).distinct().toList();
    report.add("source", Words.list(names));
    List<String> unused = new ArrayList<>();
    // The variables of a MAT file that differ in length are sheets of one name.
    for (Sheet sheet : sheets.stream().filter(s -> names.contains(s.name())).toList()) {
      for (List<Integer> v : Group.vectors(sheet)) {
        if (v.size() == 3
            && chosen.stream()
                .noneMatch(g -> g.sheet().equals(sheet) && g.columns().containsAll(v))) {
          unused.add(sheet.header().get(v.get(0)) + " to " + sheet.header().get(v.get(2)));
        }
      }
    }
    unused.addAll(ListUtils.removeAll(sheets.stream().map(Sheet::name).distinct().toList(), names));
    if (!unused.isEmpty()) {
      report.add("source", "not used: " + Words.list(unused, MOST_UNUSED));
    }
    if (!options.columns.containsKey(Quantity.MAGNETOMETER)
        && chosen.stream().noneMatch(g -> g.kind() == Kind.MAGNETOMETER)) {
      warnOfBrokenMagnetometer(sheets.stream().filter(s -> !isNoTable(s)).toList(), report);
    }
  }

  private static void warnOfBrokenMagnetometer(List<Sheet> sheets, Report report) {
    List<String> magnetic = new ArrayList<>();
    for (Sheet sheet : sheets) {
      List<Integer> whole = Group.vectors(sheet).stream().flatMap(List::stream).toList();
      IntStream.range(0, sheet.header().size())
          .filter(i -> !whole.contains(i) && isMagnetic(sheet, sheet.header().get(i)))
          .forEach(i -> magnetic.add(sheet.header().get(i)));
    }
    if (!magnetic.isEmpty()) {
      report.warn(
          "The columns %s do not make a magnetometer with three axes, so it was left out: name them with withColumns(Channel.MAGNETOMETER, x, y, z)."
              .formatted(Words.list(magnetic)));
    }
  }

  private static boolean isMagnetic(Sheet sheet, String name) {
    ColumnName label = ColumnName.of(name);
    Kind kind = label.kind() == null ? ColumnName.kindOfTitle(sheet.title()) : label.kind();
    return "xyz012".indexOf(label.axis()) >= 0 && kind == Kind.MAGNETOMETER;
  }

  private static boolean isNoTable(Sheet sheet) {
    return sheet.header().isEmpty()
        || (sheet instanceof TextSheet && sheet.sample().isEmpty() && Group.in(sheet).isEmpty());
  }

  /** Lists the columns of each sheet. */
  static String of(List<Sheet> sheets) {
    Map<List<String>, String> alike = new LinkedHashMap<>();
    sheets.forEach(s -> alike.merge(s.header(), s.name(), (one, other) -> one + ", " + other));
    StringJoiner text = new StringJoiner("; ").setEmptyValue("none");
    alike.forEach(
        (header, in) -> text.add((header.isEmpty() ? "none" : Words.list(header)) + " in " + in));
    return StringUtils.abbreviate(text.toString(), "…", LONGEST_LIST);
  }

  private static Refusal noHeader(Sheet sheet) {
    if (sheet.sample().isEmpty()) {
      return new Refusal(
          sheet.name()
              + " is empty, or has no rows of numbers, three or more to a line: a log needs a line for each sample, with a cell for each number. If its"
              + " delimiter is unusual, state it with LogOptions.defaults().withDelimiter(':').");
    }
    boolean counts =
        sheet.sample().stream()
            .flatMap(l -> l.cells().stream())
            .filter(Numbers::isNumber)
            .allMatch(c -> c.matches("[+-]?\\d+"));
    String units =
        counts
            ? "withUnit(Channel.ACCELEROMETER, \"1/16384 g\").withUnit(Channel.GYRO, \"0.00875 deg/s\")"
            : Words.withUnit(Quantity.GYRO, "deg/s");
    Layout.Line first = sheet.sample().get(0);
    int label = ListUtils.indexOf(first.cells(), cell -> ColumnName.kindOfTitle(cell) != null);
    String example =
        label < 0
            ? "withHeader(\"ax\", \"ay\", \"az\", \"gx\", \"gy\", \"gz\")."
                + units
                + ".withSampleRate(100)"
            : "withHeader(%s, \"x\", \"y\", \"z\")"
                .formatted(label == 0 ? "\"sensor\", \"t\"" : "\"t\", \"sensor\"");
    return new Refusal(
        "%s has no header: line %s is already data, in %s (%s)%s. Name the columns in their order, with \"\" for one to pass over, and give their %s, as in ImuLog.read(LogOptions.defaults().%s, path). Leave out the rate if a column is the time, named \"t\"."
            .formatted(
                sheet.name(),
                first.number(),
                Words.count(first.filled(), "cell"),
                Words.list(first.cells(), 12),
                counts ? ", whose whole numbers look like raw counts" : "",
                counts ? "scales from the sensor's data sheet" : "units",
                example));
  }
}
