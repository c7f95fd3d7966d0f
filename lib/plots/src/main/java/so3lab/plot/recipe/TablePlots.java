package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.Intervals;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Curves from the columns of a table. They are copied, since a table can change later. */
public final class TablePlots {
  private static final String DIVERGED = "diverged_runs";

  private TablePlots() {}

  public static LineChart chart(Table table, Kind kind, String x, String... ys) {
    column(table, x);
    List<String> columns =
        Require.present("y", ys).length == 0
            ? others(table, x)
            : Stream.of(ys).map(y -> column(table, y).name()).toList();
    String cure = "give the table a column of numbers beside " + x;
    Require.positive("The number of y columns", columns.size(), cure);
    List<Panel> panels = new ArrayList<>();
    if (hasFilters(table)) {
      for (String y : columns) {
        List<Curve> curves = byFilter(table, kind, x, y);
        flagDiverged(curves, table, x, y);
        panels.add(new Panel(Labels.of(y), curves));
      }
    } else {
      double[] xs = numbers(table, x, null);
      List<Curve> curves = new ArrayList<>();
      List<String> names = Labels.distinct(columns.stream().map(Labels::name).toList());
      List<Look> looks = Palette.series(names);
      for (int i = 0; i < columns.size(); i++) {
        String name = columns.size() == 1 ? "" : names.get(i);
        curves.add(curve(name, looks.get(i), kind, xs, table, columns.get(i), null));
      }
      if (Labels.shareUnit(columns)) {
        panels.add(new Panel(Labels.shared(columns), curves));
      } else {
        for (int i = 0; i < curves.size(); i++) {
          panels.add(new Panel(Labels.of(columns.get(i)), List.of(curves.get(i))));
        }
      }
    }
    Require.atMost(
        "panels", panels.size(), Layers.MOST_PANELS, "share the columns among several figures");
    return new LineChart(Labels.of(x), panels);
  }

  /** Returns the columns of numbers, but for x and for the intervals of others. */
  private static List<String> others(Table table, String x) {
    List<String> all = table.numericColumns().stream().map(Column::name).toList();
    List<String> intervals = all.stream().map(name -> Intervals.columnFor(table, name)).toList();
    return all.stream()
        .filter(name -> !name.equalsIgnoreCase(x) && !intervals.contains(name))
        .toList();
  }

  /** Returns a curve for each value of the column {@code filter}, in the order of the table. */
  static List<Curve> byFilter(Table table, Kind kind, String x, String y) {
    Map<String, int[]> groups = groups(table);
    List<Look> looks = Palette.filters(List.copyOf(groups.keySet()));
    List<Curve> curves = new ArrayList<>();
    groups.forEach(
        (name, rows) -> {
          Look look = looks.get(curves.size());
          curves.add(curve(name, look, kind, numbers(table, x, rows), table, y, rows));
        });
    return curves;
  }

  /** Returns the column {@code diverged_runs} of a study's or a sweep's table, or zeros. */
  static double[] divergedRuns(Table table) {
    boolean counted =
        table.containsColumn(DIVERGED) && table.column(DIVERGED) instanceof NumericColumn;
    return counted ? numbers(table, DIVERGED, null) : new double[table.rowCount()];
  }

  /** Marks the values that leave out diverged runs, since they flatter their filter. */
  private static void flagDiverged(List<Curve> curves, Table table, String x, String y) {
    double[] diverged = divergedRuns(table);
    int[] rows = IntStream.range(0, diverged.length).filter(row -> diverged[row] > 0).toArray();
    double[] values = numbers(table, y, rows);
    if (!y.equals(DIVERGED) && Arrays.stream(values).anyMatch(Double::isFinite)) {
      double[] xs = numbers(table, x, rows);
      curves.add(Curve.of("some runs diverged", Palette.TRUTH, Kind.CROSSES, xs, i -> values[i]));
    }
  }

  static boolean hasFilters(Table table) {
    return table.containsColumn(rivals(table));
  }

  /** Returns the name of the column that tells a study's filters or loops apart. */
  static String rivals(Table table) {
    return table.containsColumn("loop")
            && table.column("loop") instanceof StringColumn
            && !table.containsColumn("filter")
        ? "loop"
        : "filter";
  }

  /** Returns the rows of each filter, or all rows under no name if the table has no filters. */
  static Map<String, int[]> groups(Table table) {
    if (!hasFilters(table)) {
      return Map.of("", IntStream.range(0, table.rowCount()).toArray());
    }
    Column<?> names = table.column(rivals(table));
    Map<String, IntStream.Builder> rows = new LinkedHashMap<>();
    for (int row = 0; row < names.size(); row++) {
      rows.computeIfAbsent(names.getString(row), unused -> IntStream.builder()).add(row);
    }
    Map<String, int[]> groups = new LinkedHashMap<>();
    rows.forEach((name, builder) -> groups.put(name, builder.build().toArray()));
    return groups;
  }

  static Column<?> column(Table table, String name) {
    Require.present("table", table);
    if (!table.containsColumn(Require.present("A column's name", name))) {
      throw new IllegalArgumentException(
          "The table has no column \"" + name + "\": choose from " + table.columnNames() + ".");
    }
    return table.column(name);
  }

  /** Returns some rows of a column, or all for null, with NaN where a value is missing. */
  static double[] numbers(Table table, String name, int[] rows) {
    Column<?> column = column(table, name);
    if (!((column instanceof BooleanColumn flags ? flags.asDoubleColumn() : column)
        instanceof NumericColumn<?> numeric)) {
      throw new IllegalArgumentException(
          "The column \"%s\" holds %s values, but an axis needs numbers: choose from %s."
              .formatted(
                  name,
                  column.type().name(),
                  table.numericColumns().stream().map(Column::name).toList()));
    }
    return (rows == null ? IntStream.range(0, column.size()) : IntStream.of(rows))
        .mapToDouble(row -> column.isMissing(row) ? Double.NaN : numeric.getDouble(row))
        .toArray();
  }

  private static Curve curve(
      String name, Look look, Kind kind, double[] x, Table table, String y, int[] rows) {
    double[] values = numbers(table, y, rows);
    Curve curve = Curve.of(name, look, kind, x, i -> values[i]);
    String interval = Intervals.columnFor(table, y);
    if (interval == null) {
      return curve;
    }
    double[] half = numbers(table, interval, rows);
    return curve.withSpread(i -> values[i] - half[i], i -> values[i] + half[i]);
  }
}
