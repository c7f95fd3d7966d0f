package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.Sequence;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import tech.tablesaw.api.Table;

/** The probability densities of samples, in bins that they share. */
public final class Histogram {
  private static final int FEWEST_BINS = 10;

  /** So many that an outlier leaves the bulk its shape, for a range on x to show. */
  private static final int MOST_BINS = 3000;

  private Histogram() {}

  public static Picture of(Object... samples) {
    List<double[]> columns =
        Stream.of(Require.present("samples", samples))
            .flatMap(sample -> Sequence.columns("A sample", sample).stream())
            .toList();
    return of("", ArrayPlots.numbered("sample ", columns.size()), columns);
  }

  public static Picture of(Table table, String column) {
    String label = Labels.of(TablePlots.column(table, column).name());

    Map<String, int[]> groups = TablePlots.groups(table);
    return of(
        label,
        List.copyOf(groups.keySet()),
        groups.values().stream().map(rows -> TablePlots.numbers(table, column, rows)).toList());
  }

  private static Picture of(String label, List<String> names, List<double[]> samples) {
    List<double[]> finite =
        samples.stream()
            .map(sample -> Arrays.stream(sample).filter(Double::isFinite).toArray())
            .toList();
    double[] all = finite.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    Require.positive("The number of finite values", all.length, "give an array of samples");
    double[] edges = edges(all, finite.size());
    List<Look> looks = Palette.series(names);
    List<Curve> curves = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      curves.add(outline(names.get(i), looks.get(i), edges, finite.get(i)));
    }
    int missing = samples.stream().mapToInt(sample -> sample.length).sum() - all.length;
    return new Picture(
        missing == 0 ? "" : "Left out as missing or infinite: " + missing,
        new LineChart(label, List.of(new Panel("Probability density", curves, Panel.FROM_ZERO))));
  }

  /**
   * Returns the edges of bins of a round width near that of Freedman and Diaconis's rule. Whole
   * numbers get whole bins about them, since a bin with one more of them would stand out.
   */
  private static double[] edges(double[] sorted, int samples) {
    int n = sorted.length;
    Range range = Scale.fit(new Range(sorted[0], sorted[n - 1]), false, 0).range();
    double quartiles = sorted[3 * n / 4] - sorted[n / 4];
    double rule =
        quartiles == 0
            ? range.span() / 100
            : quartiles * Math.max(0.05, 1.3 / Math.cbrt((double) n / samples));
    double width =
        Scale.roundUp(
            Math.max(range.span() / MOST_BINS, Math.min(range.span() / FEWEST_BINS, rule)));
    boolean whole =
        range.span() < 1e9 && Arrays.stream(sorted).allMatch(value -> value == Math.rint(value));
    double step = whole ? Math.max(1, width) : width;
    double first = step * Math.floor(sorted[0] / step) - (whole ? 0.5 : 0);
    return IntStream.rangeClosed(0, (int) ((sorted[n - 1] - first) / step) + 1)
        .mapToDouble(i -> first + step * i)
        .toArray();
  }

  private static Curve outline(String name, Look look, double[] edges, double[] values) {
    double width = edges[1] - edges[0];
    // A bin's density stands at both of its edges, and the outline starts and ends at zero.
    double[] heights = new double[2 * edges.length];
    for (double value : values) {
      int bin = Math.min(edges.length - 2, (int) ((value - edges[0]) / width));
      heights[2 * bin + 1] += 1 / (width * values.length);
      heights[2 * bin + 2] = heights[2 * bin + 1];
    }
    return new Curve(
            name, look, Kind.BARS, heights.length, i -> edges[i / 2], i -> heights[i], null)
        .withSpread(unused -> 0, i -> heights[i]);
  }
}
