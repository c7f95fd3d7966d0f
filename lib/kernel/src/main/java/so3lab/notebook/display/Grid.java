package so3lab.notebook.display;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import so3lab.internal.Html;
import so3lab.internal.Intervals;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The cells of a table as they are shown, column by column.
 *
 * @param omission says how large the table is if part of it is left out, and is otherwise empty
 */
public record Grid(List<Strip> strips, String omission) {
  /** Stands in a list of indices for those that are left out. */
  static final int GAP = -1;

  private static final int MOST_ROWS = 40;
  private static final int MOST_COLUMNS = 30;
  private static final int LONGEST_CELL = 400;

  /** One column. Numbers are set to the right, and words to the left. */
  record Strip(String name, List<String> cells, boolean numeric) {}

  public static Grid of(Table table) {
    return of(table, MOST_ROWS, 5);
  }

  /**
   * Shows the whole of a table of up to {@code most} rows, and {@code ends} at each end of more.
   */
  public static Grid of(Table table, int most, int ends) {
    int size = table.rowCount();
    int[] rows = shown(size, most, ends);
    List<Strip> strips = new ArrayList<>();
    for (int index : shown(table.columnCount(), MOST_COLUMNS, MOST_COLUMNS / 2)) {
      strips.add(
          index == GAP
              ? new Strip("…", Arrays.stream(rows).mapToObj(unused -> "…").toList(), false)
              : strip(table.column(index), rows));
    }
    boolean whole = size > 0 && size <= most && table.columnCount() <= MOST_COLUMNS;
    return new Grid(strips, whole ? "" : size + " rows × " + table.columnCount() + " columns");
  }

  /**
   * Shows the whole of a table, with each column of half-widths folded into its values as a ± b.
   */
  static Grid withIntervals(Table table) {
    Table folded = table.copy();
    List<String> paired = new ArrayList<>();
    for (String name : table.columnNames()) {
      String interval = Intervals.columnFor(table, name);
      if (interval != null) {
        folded.removeColumns(interval);
        paired.add(name);
      }
    }
    int[] rows = IntStream.range(0, table.rowCount()).toArray();
    List<Strip> strips = new ArrayList<>();
    for (Column<?> column : folded.columns()) {
      strips.add(
          paired.contains(column.name()) ? plusMinus(table, column.name()) : strip(column, rows));
    }
    return new Grid(strips, "");
  }

  private static Strip plusMinus(Table table, String name) {
    double[] values = table.numberColumn(name).asDoubleArray();
    double[] halves = table.numberColumn(Intervals.columnFor(table, name)).asDoubleArray();
    Digits digits = Digits.forEstimates(values);
    List<String> cells = new ArrayList<>();
    for (int row = 0; row < values.length; row++) {
      String interval = Double.isNaN(halves[row]) ? "" : " ± " + digits.format(halves[row]);
      cells.add(Double.isNaN(values[row]) ? "–" : digits.format(values[row]) + interval);
    }
    return new Strip(name, cells, true);
  }

  /** Returns all indices below the size if there are few, or else both ends around a gap. */
  static int[] shown(int size, int most, int ends) {
    return size <= most
        ? IntStream.range(0, size).toArray()
        : IntStream.rangeClosed(0, 2 * ends)
            .map(i -> i < ends ? i : i == ends ? GAP : size - 1 - 2 * ends + i)
            .toArray();
  }

  private static Strip strip(Column<?> column, int[] rows) {
    Digits digits =
        column instanceof DoubleColumn || column instanceof FloatColumn
            ? digits((NumericColumn<?>) column, rows)
            : null;
    List<String> cells = new ArrayList<>();
    for (int row : rows) {
      if (row == GAP) {
        cells.add("⋮");
      } else if (column.isMissing(row)) {
        cells.add("–");
      } else if (digits == null) {
        cells.add(clipped(column.getUnformattedString(row)));
      } else {
        cells.add(digits.format(((NumericColumn<?>) column).getDouble(row)));
      }
    }
    return new Strip(clipped(column.name()), cells, column instanceof NumericColumn);
  }

  private static Digits digits(NumericColumn<?> column, int[] rows) {
    double[] values =
        Arrays.stream(rows).filter(row -> row != GAP).mapToDouble(column::getDouble).toArray();
    return column.name().equals("t") ? Digits.forStamps(values) : Digits.forColumn(values);
  }

  private static String clipped(String text) {
    return text.codePointCount(0, text.length()) <= LONGEST_CELL
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_CELL)) + "…";
  }

  String html() {
    StringBuilder out = new StringBuilder("<table style=\"margin:4px 0\"><thead><tr>");
    strips.forEach(strip -> out.append(cell("th", strip.name(), strip.numeric())));
    out.append("</tr></thead><tbody>");
    for (int row = 0; row < rows(); row++) {
      out.append("<tr>");
      for (Strip strip : strips) {
        out.append(cell("td", strip.cells().get(row), strip.numeric()));
      }
      out.append("</tr>");
    }
    return out.append("</tbody></table>").toString();
  }

  private static String cell(String tag, String text, boolean numeric) {
    String style = numeric ? "text-align:right;white-space:nowrap" : "text-align:left";
    return "<" + tag + " style=\"" + style + "\">" + Html.escape(text) + "</" + tag + ">";
  }

  String text() {
    int[] widths = strips.stream().mapToInt(Grid::width).toArray();
    StringJoiner lines = new StringJoiner("\n");
    for (int row = -1; row < rows(); row++) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < widths.length; i++) {
        Strip strip = strips.get(i);
        String cell = row < 0 ? strip.name() : strip.cells().get(row);
        String padding = " ".repeat(widths[i] - cell.length());
        line.add(strip.numeric() ? padding + cell : cell + padding);
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines.toString();
  }

  private int rows() {
    return strips.isEmpty() ? 0 : strips.get(0).cells().size();
  }

  private static int width(Strip strip) {
    return strip.cells().stream().mapToInt(String::length).reduce(strip.name().length(), Math::max);
  }
}
