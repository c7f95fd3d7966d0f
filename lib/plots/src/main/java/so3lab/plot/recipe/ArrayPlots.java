package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.Sequence;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import so3lab.study.Sweep;

/**
 * Curves from arrays, lists and functions. Their values are copied, since they can change later.
 */
public final class ArrayPlots {
  /** The columns of a wider array are a fan: they share a name, and are drawn thin and grey. */
  private static final int MOST_COLOURS = 10;

  private static final int SAMPLES = 501;

  private ArrayPlots() {}

  /** Returns each y against x, or with no y, x against its index. */
  public static LineChart chart(Kind kind, Object x, Object... ys) {
    if (Require.present("y", ys).length == 0) {
      double[][] columns = Sequence.columns("x", x).toArray(double[][]::new);
      Require.positive("The number of columns of x", columns.length, "give an array of numbers");
      return new LineChart(
          "Index", chart(kind, IntStream.range(0, columns[0].length), (Object[]) columns).panels());
    }
    double[] xs = Sequence.numbers("x", x);
    // Java spreads a double[n][m] over the arguments, a row to each.
    boolean rows =
        ys instanceof double[][] table && table.length == xs.length && table[0].length != xs.length;
    List<List<double[]>> entries = new ArrayList<>();
    for (Object y : rows ? new Object[] {ys} : ys) {
      List<double[]> columns = columns(xs, y);
      if (columns.size() > MOST_COLOURS) {
        entries.add(columns);
      } else {
        columns.forEach(column -> entries.add(List.of(column)));
      }
    }
    if (entries.size() > MOST_COLOURS && ys instanceof double[][]) {
      return chart(
          curves("", Palette.FAN, kind, xs, entries.stream().flatMap(List::stream).toList()));
    }
    List<String> names = numbered("y", entries.size());
    Iterator<Look> looks = Palette.series(names).iterator();
    List<Curve> curves = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Look look = entries.get(i).size() > 1 ? Palette.FAN : looks.next();
      curves.addAll(curves(names.get(i), look, kind, xs, entries.get(i)));
    }
    return chart(curves);
  }

  private static LineChart chart(List<Curve> curves) {
    return new LineChart("", List.of(new Panel("", curves)));
  }

  /** Returns names for a legend until the user gives some. A lone curve needs none. */
  static List<String> numbered(String stem, int count) {
    return count == 1
        ? List.of("")
        : IntStream.rangeClosed(1, count).mapToObj(i -> stem + i).toList();
  }

  /** Returns the chart with one more entry. */
  public static LineChart with(LineChart chart, String name, Kind kind, Object x, Object y) {
    double[] xs = Sequence.numbers("x", x);
    List<double[]> columns = columns(xs, y);
    Require.present("name", name);
    Look look = columns.size() > 1 ? Palette.FAN : Layers.lookFor(chart, name);
    return Layers.added(chart, curves(name, look, kind, xs, columns));
  }

  public static LineChart withBand(
      LineChart chart, String name, Object x, Object centre, Object halfWidth) {
    double[] xs = Sequence.numbers("x", x);
    double[] middle = values("centre", xs, centre);
    double[] half = values("halfWidth", xs, halfWidth);
    String cure = "give the distance from the centre to each edge, such as 2σ";
    Arrays.stream(half).filter(v -> v < 0).forEach(v -> Require.nonNegative("halfWidth", v, cure));
    Look look = Layers.lastLook(chart);
    Curve band = Curve.of(Require.present("name", name), look, Kind.BAND, xs, unused -> Double.NaN);
    return Layers.added(
        chart, List.of(band.withSpread(i -> middle[i] - half[i], i -> middle[i] + half[i])));
  }

  /** Returns enough places to draw a function smoothly, evenly spread along the axis. */
  public static double[] across(Range range, boolean log) {
    Require.positive(
        "The span of x", range.span(), "give the smaller end of the function's range first");
    return log
        ? Sweep.logarithmic(range.low(), range.high(), SAMPLES)
        : Sweep.linear(range.low(), range.high(), SAMPLES);
  }

  private static List<Curve> curves(
      String name, Look look, Kind kind, double[] x, List<double[]> ys) {
    return ys.stream().map(y -> Curve.of(name, look, kind, x, i -> y[i])).toList();
  }

  private static double[] values(String name, double[] x, Object y) {
    return matched(name, x, Sequence.numbers(name, evaluated(x, y)));
  }

  private static List<double[]> columns(double[] x, Object y) {
    // Both a double[n][m] and its transpose are natural, and their lengths tell them apart.
    List<double[]> columns =
        y instanceof double[][] lines && lines.length != x.length
            ? Stream.of(lines).map(line -> Sequence.numbers("y", line)).toList()
            : Sequence.columns("y", evaluated(x, y));
    return columns.stream().map(column -> matched("y", x, column)).toList();
  }

  /** Returns a function's values, a constant for each x, or the numbers in matrices. */
  private static Object evaluated(double[] x, Object y) {
    if (y instanceof Matrix matrix) {
      return IntStream.range(0, matrix.rowCount()).mapToObj(i -> matrix.rows(i, i + 1).toArray());
    }
    if (y instanceof List<?> rows) {
      return rows.stream().map(row -> row instanceof Matrix vector ? vector.toArray() : row);
    }
    if (y instanceof Number constant) {
      return Arrays.stream(x).map(unused -> constant.doubleValue()).toArray();
    }
    return y instanceof DoubleUnaryOperator function ? Arrays.stream(x).map(function).toArray() : y;
  }

  private static double[] matched(String name, double[] x, double[] y) {
    String cure = "give a value for each x, or for several curves an array of shape [n,m]";
    String rule = x.length + ", as that of x";
    Require.that(y.length == x.length, "The length of " + name, y.length, rule, cure);
    return y;
  }
}
