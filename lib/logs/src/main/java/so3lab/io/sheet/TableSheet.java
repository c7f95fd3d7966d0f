package so3lab.io.sheet;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.text.Numbers;
import so3lab.io.text.Stamps;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** Columns that are in memory already: a Tablesaw table's, or a MAT file's. */
public final class TableSheet extends Sheet {
  private final List<Column<?>> columns;

  public TableSheet(String name, List<Column<?>> columns, String preamble, Overrides options) {
    super(
        name,
        options.header == null
            ? columns.stream().map(Column::name).toList()
            : options.header.stream().limit(columns.size()).toList(),
        preamble);
    this.columns = columns;
  }

  @Override
  public Readings load(List<Field> fields, int limit) {
    Numbers numbers = new Numbers(name(), null);
    Readings rows = new Readings(name(), "row", fields, numbers);
    int n = Math.min(limit, columns.get(0).size());
    Limits.rows(name(), n);
    Limits.heap(name(), n * rows.bytesPerRow());
    for (Field field : fields) {
      for (int c : field.columns()) {
        Column<?> column = columns.get(c);
        for (int j = 0; j < Math.min(n, 400) && !(column instanceof NumericColumn<?>); j++) {
          numbers.learn(column.getString(j));
        }
      }
    }
    for (int j = 0; j < n; j++) {
      rows.add(j);
      String damage = null;
      for (int f = 0; f < fields.size(); f++) {
        for (int i = 0; i < fields.get(f).columns().size(); i++) {
          Column<?> column = columns.get(fields.get(f).columns().get(i));
          if (!rows.set(f, i, value(column, j, numbers, rows.stamps(f)))) {
            damage = Readings.unreadable(text(column, j), column.name());
          }
        }
      }
      if (damage != null) {
        rows.damage(damage);
      }
    }
    return rows;
  }

  private static double value(Column<?> column, int row, Numbers numbers, Stamps stamps) {
    if (column.isMissing(row)) {
      return Double.NaN;
    }
    if (stamps != null && column instanceof LongColumn whole) {
      return stamps.offset(whole.getLong(row), 0);
    }
    if (column instanceof NumericColumn<?> numeric) {
      double value = numeric.getDouble(row);
      long whole = Math.abs(value) < 1e6 ? 0 : (long) value;
      return stamps == null || !(Math.abs(value) < 9e18)
          ? value
          : stamps.offset(whole, value - (double) whole);
    }
    return stamps == null
        ? numbers.read(text(column, row), row)
        : stamps.read(text(column, row), row);
  }

  private static String text(Column<?> column, int row) {
    Object value = column.get(row);
    if (value instanceof LocalDateTime dateTime) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime);
    }
    if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return String.valueOf(value);
  }
}
