package so3lab.internal;

import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Tablesaw columns from flat arrays. */
public final class Columns {
  private Columns() {}

  /** Adds a column for each name, from a flat [n, names.length] array. */
  public static Table add(Table table, double[] flat, String... names) {
    int rows = flat.length / names.length;
    Require.heap(
        "A table of " + rows + " rows", 8.0 * (flat.length + rows), "use a shorter recording");
    for (int i = 0; i < names.length; i++) {
      table.addColumns(DoubleColumn.create(names[i], Flat.column(flat, names.length, i)));
    }
    return table;
  }
}
