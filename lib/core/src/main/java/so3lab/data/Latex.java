package so3lab.data;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import so3lab.internal.Intervals;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.Text;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table as LaTeX that needs no package but booktabs. */
final class Latex {
  /** A letter with its accents, or a character that LaTeX would not print as it is. */
  private static final Pattern SPECIAL =
      Pattern.compile("(?s)\\P{M}\\p{M}+|[^ A-Za-z0-9().,:;=+/'@-]|-(?=-)");

  /** Values beyond these sizes are written with a power of ten. */
  private static final double TINY = 1e-5;

  private static final double HUGE = 1e12;

  private static final ResourceBundle COMMANDS = ResourceBundle.getBundle("so3lab.data.latex");

  private Latex() {}

  /** The decimals are null to let each column have those that suit it. */
  static String of(Table table, Integer decimals) {
    Require.positive("The number of columns", table.columnCount(), "give the table one");
    List<Column<?>> shown = new ArrayList<>(table.columns());
    table.columns().forEach(column -> shown.remove(interval(table, column)));
    StringBuilder tex = new StringBuilder("\\begin{tabular}{");
    shown.forEach(column -> tex.append(column instanceof NumericColumn ? 'r' : 'l'));
    tex.append("}\n\\toprule\n").append(row(shown.stream().map(c -> escaped(Labels.of(c.name())))));
    tex.append("\\midrule\n");
    var cells = shown.stream().map(c -> cells(c, interval(table, c), decimals)).toList();
    table.forEach(row -> tex.append(row(cells.stream().map(c -> c.apply(row.getRowNumber())))));
    return tex.append("\\bottomrule\n\\end{tabular}\n").toString();
  }

  private static String row(Stream<String> cells) {
    return cells.collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  /** Returns the half-widths of a column of numbers, or null. */
  private static NumericColumn<?> interval(Table table, Column<?> column) {
    String name = Intervals.columnFor(table, column.name());
    boolean paired = name != null && column instanceof NumericColumn;
    return paired && table.column(name) instanceof NumericColumn<?> half ? half : null;
  }

  private static IntFunction<String> cells(Column<?> column, NumericColumn<?> half, Integer fixed) {
    if (!(column instanceof NumericColumn<?> numbers)) {
      return i -> column.isMissing(i) ? "--" : escaped(column.getUnformattedString(i));
    }
    if (half == null && !(column instanceof DoubleColumn || column instanceof FloatColumn)) {
      return i -> column.isMissing(i) ? "--" : "$" + column.get(i) + "$";
    }
    int places = fixed == null ? places(sizes(numbers), sizes(half)) : fixed;
    DoubleFunction<String> text = value -> number(value, places, fixed == null ? TINY : 0);
    IntFunction<String> spread =
        i -> half == null || half.isMissing(i) ? "" : " \\pm " + text.apply(half.getDouble(i));
    return i ->
        column.isMissing(i) ? "--" : "$" + text.apply(numbers.getDouble(i)) + spread.apply(i) + "$";
  }

  /**
   * Returns the decimals that show a digit or two of the least interval; or else every value, if
   * they are short; or else three digits of the least value and four of the greatest.
   */
  private static int places(double[] sizes, double[] halves) {
    if (halves.length > 0) {
      return placeOf(halves[0] / 2);
    }
    int exact =
        Arrays.stream(sizes)
            .mapToInt(v -> new BigDecimal(Text.number(v, 12)).scale())
            .reduce(0, Math::max);
    return exact <= 4 ? exact : placeOf(Math.min(sizes[0] / 100, sizes[sizes.length - 1] / 1000));
  }

  private static int placeOf(double size) {
    return (int) Math.max(0, -Math.floor(Math.log10(size)));
  }

  /** Returns the sizes of the values that are written without a power of ten, ascending. */
  private static double[] sizes(NumericColumn<?> column) {
    double[] values = column == null ? new double[0] : column.asDoubleArray();
    return Arrays.stream(values)
        .map(Math::abs)
        .filter(v -> v >= TINY && v < HUGE)
        .sorted()
        .toArray();
  }

  private static String number(double value, int places, double tiny) {
    if (Math.abs(value) >= HUGE || (value != 0 && Math.abs(value) < tiny)) {
      return String.format(Locale.ROOT, "%.2e", value)
          .replaceFirst("e\\+?(-?)0?(\\d+)", " \\\\times 10^{$1$2}")
          .replace("Infinity", "\\infty");
    }
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_UP).toPlainString();
  }

  private static String escaped(String text) {
    String tex =
        SPECIAL.matcher(text).replaceAll(m -> Matcher.quoteReplacement(command(m.group())));
    return tex.replace("H$\\infty$", "H$_\\infty$");
  }

  /** Returns the LaTeX for one character, with any accents. */
  private static String command(String letter) {
    if (COMMANDS.containsKey(letter)) {
      return COMMANDS.getString(letter);
    }
    String parts = Normalizer.normalize(letter, Normalizer.Form.NFKD).replaceAll("\\p{Cc}", " ");
    String base = parts.substring(0, parts.length() - 1);
    String accent = (base.matches("[A-Za-z]") ? "text" : "math") + parts.substring(base.length());
    if (COMMANDS.containsKey(accent)) {
      return COMMANDS.getString(accent).replace("#", escaped(base));
    }
    Stream<String> codes = letter.codePoints().mapToObj("{[}U+%04X]"::formatted);
    return parts.equals(letter) ? codes.collect(Collectors.joining()) : escaped(parts);
  }
}
