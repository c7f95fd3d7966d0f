package so3lab.data;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Require;
import so3lab.internal.Sequence;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Small Tablesaw tables from plain values, by columns or by rows. A column takes its type from what
 * is put in it: whole numbers, other numbers, booleans, or the text of anything else. A null is a
 * missing value. {@code table.setName("…")} gives a table its title.
 */
public final class Tables {
  private static final Pattern DEGREES = Pattern.compile("(?<!_per)_deg(?=(_s)?(_ci|_sd)?$)");

  private Tables() {}

  /**
   * Returns a table of these columns: {@code Tables.of("gamma", gammas, "rms_deg", errors)}.
   *
   * @param namesAndValues a name and then its values, for each column. The values are a Java array,
   *     an {@code INDArray} of shape [n], a list, or a column of another table. They are copied.
   */
  public static Table of(Object... namesAndValues) {
    Table table = Table.create();
    for (int i = 0; i < Require.present("namesAndValues", namesAndValues).length; i += 2) {
      if (!(namesAndValues[i] instanceof String name) || i + 1 == namesAndValues.length) {
        throw new IllegalArgumentException(
            "Column %s needs a name and then its values, as in Tables.of(\"x\", xs, \"y\", ys)."
                .formatted(i / 2 + 1));
      }
      Column<?> column = column(unused(table, Require.name(name)), namesAndValues[i + 1]);
      Require.that(
          i == 0 || column.size() == table.rowCount(),
          "The length of " + name,
          column.size(),
          table.rowCount() + ", as in the first column",
          "give every column a value for each row");
      table.addColumns(column);
    }
    return table;
  }

  /** Returns a table with these columns and no rows, for {@link #addRow} to fill. */
  public static Table withHeader(String... names) {
    Table table = Table.create();
    for (String name : Require.present("names", names)) {
      table.addColumns(DoubleColumn.create(unused(table, Require.name(name))));
    }
    return table;
  }

  /**
   * Adds a row to the table itself, and returns that table: {@code Tables.addRow(table, "MEKF",
   * 4.8)}. If the row is refused, the table is as it was.
   *
   * @param values one for each column, in their order
   */
  public static Table addRow(Table table, Object... values) {
    String cure = "give one for each of " + Require.present("table", table).columnNames();
    Require.exactly("values", Require.present("values", values).length, table.columnCount(), cure);
    Column<?>[] columns = new Column<?>[values.length];
    for (int i = 0; i < values.length; i++) {
      columns[i] = fitted(table.column(i), plain(values[i]));
    }
    for (int i = 0; i < values.length; i++) {
      if (columns[i].type() != table.column(i).type()) {
        table.replaceColumn(i, columns[i]);
      }
    }
    for (int i = 0; i < values.length; i++) {
      append(columns[i], plain(values[i]));
    }
    return table;
  }

  /**
   * Returns a copy with its degrees in arcseconds. Each column of numbers {@code a_deg} becomes
   * {@code a_arcsec}, and so does an interval such as {@code a_ci_deg} or {@code a_deg_ci}. A rate
   * {@code a_deg_s} or {@code a_dps} becomes {@code a_arcsec_s}. The other columns are as they
   * were.
   */
  public static Table inArcseconds(Table table) {
    Table copy = Table.create(Require.present("table", table).name());
    for (Column<?> column : table.columns()) {
      Matcher degrees = DEGREES.matcher(column.name().replaceFirst("_dps(_ci)?$", "_deg_s$1"));
      Column<?> converted =
          column instanceof NumericColumn<?> numbers && degrees.find()
              ? numbers.asDoubleColumn().multiply(3600).setName(degrees.replaceFirst("_arcsec"))
              : column.copy();
      unused(copy, converted.name());
      copy.addColumns(converted);
    }
    return copy;
  }

  /**
   * Returns a LaTeX {@code tabular} for the package booktabs. Columns are headed as a figure's axes
   * are, and one such as {@code a_ci_deg} joins its values as a ± b. Values are rounded to suit
   * their intervals, or else to three or more digits. Text is escaped, and compiles under plain
   * pdflatex: a letter that has no command there, such as a Chinese one, is written as [U+4E2D].
   */
  public static String toLatex(Table table) {
    return Latex.of(Require.present("table", table), null);
  }

  /** As {@link #toLatex(Table)}, with this many decimals in every column that holds fractions. */
  public static String toLatex(Table table, int decimals) {
    Require.within("decimals", decimals, 0, 15, "give the places after the point");
    return Latex.of(Require.present("table", table), decimals);
  }

  private static String unused(Table table, String name) {
    if (table.containsColumn(name)) {
      throw new IllegalArgumentException(
          "Two columns are called \"" + name + "\", in small or capital letters: rename one.");
    }
    return name;
  }

  private static Column<?> column(String name, Object values) {
    if (values instanceof Column<?> other) {
      return other.copy().setName(name);
    }

    Column<?> column = DoubleColumn.create(name);
    for (Object element : Sequence.elements(name, values)) {
      column = fitted(column, plain(element));
      append(column, plain(element));
    }
    return column;
  }

  /** Returns a null, a number, a boolean or a string. */
  private static Object plain(Object value) {
    if (value instanceof INDArray array && array.length() == 1) {
      return array.getDouble(0);
    }
    if (value instanceof INDArray || (value != null && value.getClass().isArray())) {
      throw new IllegalArgumentException(
          "A cell holds one value, not an array: give each of its numbers a column.");
    }
    return value == null || value instanceof Number || value instanceof Boolean
        ? value
        : value.toString();
  }

  /** Returns the column if it can hold the value, or else a copy of a type that can. */
  private static Column<?> fitted(Column<?> column, Object value) {
    if (value == null) {
      return column;
    }
    Column<?> own = emptyFor(column.name(), value);
    if (own.type() == column.type()) {
      return column;
    }
    if (value instanceof Number && column instanceof NumericColumn<?> old && !old.isEmpty()) {
      return old instanceof DoubleColumn ? old : old.asDoubleColumn().setName(old.name());
    }
    if (column.countMissing() < column.size()) {
      throw new IllegalArgumentException(
          "The column \"%s\" holds %s values, so it cannot take %s: check the order of the values, and give null for one that is missing."
              .formatted(column.name(), column.type().name(), value));
    }
    column.forEach(missing -> own.appendMissing());
    return own;
  }

  private static Column<?> emptyFor(String name, Object value) {
    if (value instanceof Integer) {
      return IntColumn.create(name);
    }
    if (value instanceof Long) {
      return LongColumn.create(name);
    }
    if (value instanceof Number) {
      return DoubleColumn.create(name);
    }
    return value instanceof Boolean ? BooleanColumn.create(name) : StringColumn.create(name);
  }

  private static void append(Column<?> column, Object value) {
    if (value == null) {
      column.appendMissing();
    } else if (column instanceof DoubleColumn numbers) {
      numbers.append(((Number) value).doubleValue());
    } else {
      column.appendObj(value);
    }
  }
}
