package so3lab.io.sheet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Series;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.Stamps;

/**
 * Where the titles, the header and the data are in a text log.
 *
 * @param header a name for each column, with any row of groups or units merged in; or none
 * @param headerLine the last line that is not data, or 0
 * @param widths the numbers of cells that whole rows have
 * @param data the first rows of data
 */
public record Layout(
    List<String> header, int headerLine, String preamble, Set<Integer> widths, List<Line> data) {

  private static final int FEWEST = 5;
  private static final Pattern READING = Pattern.compile("\\W*+\\d++\\.\\d[\\d\\W]*+");

  /** One line that is not blank. */
  public record Line(int number, List<String> cells, boolean isData, boolean isComment) {
    static Line of(Records row) {
      List<String> cells = row.texts().stream().map(String::strip).toList();
      long values =
          cells.stream().filter(c -> Numbers.isQuantity(c) || Stamps.isClock(c)).limit(3).count();
      return new Line(row.line(), cells, values == 3 && !row.isComment(), row.isComment());
    }

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    public int filled() {
      return Words.filled(cells).size();
    }

    /** Returns whether it holds fractions in several cells, as no row of names does. */
    boolean hasReadings() {
      return cells.stream().filter(c -> c.length() < 200 && READING.matcher(c).matches()).count()
          > 1;
    }

    /** Returns whether it is a comment with no axes that holds settings, or misfits the data. */
    boolean isRemark(int width, Set<Integer> widths) {
      boolean settings =
          2 * cells.stream().filter(c -> c.matches("[^:=]+[:=].+")).count() > filled();
      return isComment
          && cells.stream().filter(c -> ColumnName.of(c).axis() >= 'x').count() < 3
          && (settings || (filled() != width && !widths.contains(cells.size())));
    }

    /** Returns whether it gives the unit of each column, rather than the name. */
    boolean isUnits() {
      long units = cells.stream().filter(c -> Unit.channel(c) != null).count();
      return units >= 3 && cells.stream().noneMatch(c -> ColumnName.of(c).namesSensorAxis());
    }
  }

  static Layout of(List<Line> lines, char delimiter) {
    int first = firstData(lines);
    List<Line> data = lines.subList(first, lines.size()).stream().filter(Line::isData).toList();
    Set<Integer> widths = widths(data);
    int width =
        data.stream()
            .filter(l -> widths.contains(l.cells.size()))
            .mapToInt(Line::filled)
            .max()
            .orElse(0);

    List<Line> above = lines.subList(0, first).stream().map(l -> asNames(l, delimiter)).toList();
    Line names =
        above.stream()
            .filter(l -> !l.isData && nameCount(l) >= Math.max(2, width / 2))
            .filter(l -> !l.isUnits() && !l.hasReadings() && !l.isRemark(width, widths))
            .reduce((a, b) -> fitness(b, width) >= fitness(a, width) ? b : a)
            .orElse(null);
    String preamble =
        lines.subList(0, first).stream()
            .filter(l -> names == null || l.number != names.number)
            .map(l -> String.join(String.valueOf(delimiter), l.cells))
            .collect(Collectors.joining("\n"));
    int headerLine = first == 0 ? 0 : lines.get(first - 1).number;
    List<String> header =
        names == null ? List.of() : fitted(merge(above, above.indexOf(names)), data, width);
    return new Layout(nested(header, data), headerLine, preamble, widths, data);
  }

  private static Set<Integer> widths(List<Line> data) {
    Map<Integer, Integer> counts = new TreeMap<>();
    data.forEach(line -> counts.merge(line.cells.size(), 1, Integer::sum));
    long most = counts.isEmpty() ? 0 : Collections.max(counts.values());
    counts
        .values()
        .removeIf(count -> count != most && (count < FEWEST || count < data.size() / 10));
    return counts.keySet();
  }

  /** Returns the layout of the rows with one label, which may have a width of their own. */
  Layout only(int column, String label) {
    List<Line> own = data.stream().filter(line -> line.cell(column).equals(label)).toList();
    return own.size() < FEWEST ? this : new Layout(header, headerLine, preamble, widths(own), own);
  }

  /** Returns the index of the first line of data: settings above the header may be numbers too. */
  private static int firstData(List<Line> lines) {
    int from = ListUtils.indexOf(lines, l -> !l.isData && sensorAxes(l) >= 3 && !l.isComment);
    return IntStream.range(Math.max(0, from), lines.size())
        .filter(i -> lines.get(i).isData)
        .findFirst()
        .orElse(lines.size());
  }

  /** Drops the comment sign that many programs put before the header. */
  private static Line asNames(Line line, char delimiter) {
    List<String> cells = new ArrayList<>();
    for (String cell : line.cells) {
      String name = cells.isEmpty() ? cell.replaceFirst("^(#+|%+|//)\\s*", "") : cell;
      if (delimiter != Records.BLANKS) {
        cells.add(name);
      } else if (!cells.isEmpty() && name.matches("[(\\[].*|[^(\\[]*[)\\]]")) {
        cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + name);
      } else if (!name.isEmpty()) {
        cells.add(name);
      }
    }
    return new Line(line.number, cells, line.isData, line.isComment);
  }

  private static int nameCount(Line line) {
    return (int) line.cells.stream().filter(c -> !c.isEmpty() && !Numbers.isNumber(c)).count();
  }

  private static int sensorAxes(Line line) {
    return (int) line.cells.stream().limit(200).filter(c -> ColumnName.of(c).axis() != 0).count();
  }

  private static int fitness(Line line, int width) {
    return 3 * sensorAxes(line)
        + Math.min(width, new HashSet<>(line.cells).size())
        + (line.filled() == width ? width : 0);
  }

  /** Adds to the names the row of groups above them, if they need it, and the units below. */
  private static List<String> merge(List<Line> above, int at) {
    Line line = above.get(at);
    List<String> names = new ArrayList<>(line.cells);
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    if (at > 0 && new HashSet<>(given).size() < given.size()) {
      String group = "";
      for (int i = 0; i < names.size(); i++) {
        String cell = above.get(at - 1).cell(i);
        group = cell.isEmpty() && ColumnName.of(names.get(i)).axis() != 0 ? group : cell;
        names.set(i, (group + " " + names.get(i)).strip());
      }
    }
    for (Line below : above.subList(at + 1, above.size())) {
      if (below.isUnits()) {
        for (int i = 0; i < names.size(); i++) {
          String unit = below.cell(i).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
          names.set(i, unit.isEmpty() ? names.get(i) : names.get(i) + " (" + unit + ")");
        }
        break;
      }
    }
    return names;
  }

  /**
   * Drops empty names past the data, and adds one for row numbers that R and pandas leave unnamed.
   */
  private static List<String> fitted(List<String> names, List<Line> data, int width) {
    int named = Words.filled(names).size();
    boolean aligned = !data.isEmpty() && data.get(0).cells.size() == names.size();
    List<String> fitted =
        new ArrayList<>(
            names.subList(0, aligned ? Math.max(named, Math.min(width, names.size())) : named));
    if (fitted.size() + 1 == width
        && !fitted.isEmpty()
        && startsWithRowNumbers(data)
        && (ColumnName.of(fitted.get(0)).namesSensorAxis() || risesInSecondColumn(data))) {
      fitted.add(0, "");
    }
    return List.copyOf(fitted);
  }

  /** Gives bare x, y, z the name of an empty column before them, as flattened messages have it. */
  private static List<String> nested(List<String> names, List<Line> data) {
    List<String> nested = new ArrayList<>(names);
    String parent = "";
    for (int i = 0; i < names.size() && !data.isEmpty(); i++) {
      if (names.get(i).length() != 1 || "wxyz".indexOf(names.get(i).charAt(0)) < 0) {
        parent = data.get(0).cell(i).isEmpty() ? names.get(i) : "";
      } else if (!parent.isEmpty() && names.indexOf("x") != names.lastIndexOf("x")) {
        nested.set(i, parent + "." + names.get(i));
      }
    }
    return List.copyOf(nested);
  }

  private static boolean startsWithRowNumbers(List<Line> data) {
    int first = data.get(0).cell(0).equals("0") ? 0 : 1;
    return data.size() > 2
        && IntStream.range(0, data.size())
            .allMatch(j -> data.get(j).cell(0).equals(String.valueOf(first + j)));
  }

  private static boolean risesInSecondColumn(List<Line> data) {
    Stamps stamps = new Stamps(new Numbers("", '.'));
    double[] values =
        data.stream().mapToDouble(line -> stamps.read(line.cell(1), line.number)).toArray();
    return Series.share(Series.steps(values), d -> d > 0) == 1;
  }

  /** Returns the unit that most cells of a column repeat after their number, or "". */
  String ending(int column) {
    String ending = data.isEmpty() ? "" : Numbers.unitAfter(data.get(data.size() / 2).cell(column));
    return 2 * data.stream().filter(line -> line.cell(column).endsWith(ending)).count()
            > data.size()
        ? ending
        : "";
  }
}
