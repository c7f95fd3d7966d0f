package so3lab.study;

import java.util.LinkedHashMap;
import java.util.Map;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Builds a table a cell at a time. A column appears when its first cell does. */
final class Rows {
  private final Map<String, Column<?>> columns = new LinkedHashMap<>();

  Rows put(String column, String value) {
    ((StringColumn) columns.computeIfAbsent(column, StringColumn::create)).append(value);
    return this;
  }

  Rows put(String column, double value) {
    ((DoubleColumn) columns.computeIfAbsent(column, DoubleColumn::create)).append(value);
    return this;
  }

  Rows put(String column, int value) {
    ((IntColumn) columns.computeIfAbsent(column, IntColumn::create)).append(value);
    return this;
  }

  Rows put(String column, boolean value) {
    ((BooleanColumn) columns.computeIfAbsent(column, BooleanColumn::create)).append(value);
    return this;
  }

  Table table(String title) {
    return Table.create(title, columns.values());
  }
}
