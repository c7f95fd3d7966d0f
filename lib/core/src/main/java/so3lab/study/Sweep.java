package so3lab.study;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import so3lab.internal.Progress;
import so3lab.internal.Require;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A study at each value of one or two settings, of a filter or of a scenario. The result is tidy: a
 * column for each setting, then those of {@link Study#summary}, with a row for each value and
 * filter.
 */
public final class Sweep {
  private static final int MOST_POINTS = 100_000;

  private Sweep() {}

  /**
   * Sweeps one setting.
   *
   * @param name the setting's column
   * @param values its values, such as {@link #linear} or {@link #logarithmic} give
   * @param study runs the study at one value
   */
  public static Table of(String name, double[] values, DoubleFunction<Study> study) {
    Require.present("study", study);
    double[][] points =
        Arrays.stream(checked(name, values))
            .mapToObj(v -> new double[] {v})
            .toArray(double[][]::new);
    return over(new String[] {name}, points, point -> study.apply(point[0]));
  }

  /** Sweeps every pair of values of two settings. The second varies fastest. */
  public static Table of(
      String firstName,
      double[] first,
      String secondName,
      double[] second,
      BiFunction<Double, Double, Study> study) {
    Require.present("study", study);
    int width = checked(secondName, second).length;
    double[][] points =
        new double[checkedCount((double) checked(firstName, first).length * width, 1)][];
    Arrays.setAll(points, i -> new double[] {first[i / width], second[i % width]});
    return over(
        new String[] {firstName, secondName}, points, point -> study.apply(point[0], point[1]));
  }

  /** Returns so many evenly spaced values, both ends included. */
  public static double[] linear(double from, double to, int count) {
    Require.finite("from", from, "give the first value");
    Require.finite("to", to, "give the last value");
    double[] values = new double[checkedCount(count, 2)];
    Arrays.setAll(values, i -> i == count - 1 ? to : from + (to - from) * i / (count - 1));
    return values;
  }

  /** Returns so many values in a constant ratio, both ends included. */
  public static double[] logarithmic(double from, double to, int count) {
    String cure = "use Sweep.linear to reach zero";
    double[] values =
        linear(
            Math.log10(Require.positive("from", from, cure)),
            Math.log10(Require.positive("to", to, cure)),
            count);
    Arrays.setAll(values, i -> StrictMath.pow(10, values[i]));
    values[0] = from;
    values[count - 1] = to;
    return values;
  }

  private static Table over(String[] names, double[][] points, Function<double[], Study> study) {
    Table all = null;
    int noted = 0;
    try (Progress progress = Progress.start("Sweep of " + String.join(" and ", names))) {
      for (int i = 0; i < points.length; i++) {
        progress.update(i, points.length);
        Study done = Require.present("The sweep's study", study.apply(points[i]));
        noted += done.runNotes().isEmpty() ? 0 : 1;
        Table rows = withSettings(done.summary(), names, points[i]);
        all = all == null ? rows : all.append(rows);
      }
    }
    String remark =
        " (%s of its %s studies have notes: run one alone to read them)"
            .formatted(noted, points.length);
    return all.setName("Sweep of " + String.join(" and ", names) + (noted > 0 ? remark : ""));
  }

  /** Puts a column for each setting in front of a table. */
  static Table withSettings(Table table, String[] names, double[] point) {
    for (int i = 0; i < names.length; i++) {
      if (table.containsColumn(names[i])) {
        throw new IllegalArgumentException(
            "name = \""
                + names[i]
                + "\" is already one of the columns "
                + table.columnNames()
                + ": choose another.");
      }
      double[] values = new double[table.rowCount()];
      Arrays.fill(values, point[i]);
      table.insertColumn(i, DoubleColumn.create(names[i], values));
    }
    return table;
  }

  private static double[] checked(String name, double[] values) {
    checkedCount(Require.present(Require.name(name), values).length, 1);
    for (double value : values) {
      Require.that(!Double.isNaN(value), name, value, "a number", "check how its values were made");
    }
    return values;
  }

  private static int checkedCount(double count, int least) {
    return (int)
        Require.that(
            count >= least && count <= MOST_POINTS,
            "The number of values",
            count,
            "from " + least + " to " + MOST_POINTS,
            "about 20 make a smooth curve");
  }
}
