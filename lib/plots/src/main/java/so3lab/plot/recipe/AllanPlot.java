package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import so3lab.internal.Require;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import so3lab.study.AllanDeviation;
import so3lab.study.Sweep;
import so3lab.study.allan.NoiseTerms;
import tech.tablesaw.api.Table;

/** The figure of one sensor's Allan deviation, with a straight line for each term that it shows. */
public final class AllanPlot {
  private static final List<String> AXES = List.of("x", "y", "z");

  /** The curve of each term at a value of 1, in the order of the summary's rows. */
  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(
          tau -> 1 / Math.sqrt(tau), tau -> NoiseTerms.FLICKER_FLOOR, tau -> Math.sqrt(tau / 3));

  private static final int LINE_POINTS = 200;

  private AllanPlot() {}

  public static Picture of(AllanDeviation noise, String sensor) {
    Table summary = Require.present("noise", noise).summary();
    List<String> sensors = summary.stringColumn("sensor").asList().stream().distinct().toList();
    Table terms = rowsOf(summary, Require.among("sensor", sensor, sensors));
    Table table = rowsOf(noise.table(), sensor);
    double[] tau = table.doubleColumn("tau_s").asDoubleArray();
    boolean gyro = sensor.equals("gyro");
    double scale = gyro ? Math.toDegrees(1) : 1;
    List<Curve> curves = new ArrayList<>();
    double lowest = Double.POSITIVE_INFINITY;
    for (int a = 0; a < AXES.size(); a++) {
      double[] values = table.doubleColumn(AXES.get(a)).multiply(scale).asDoubleArray();
      lowest = Arrays.stream(values).filter(value -> value > 0).reduce(lowest, Math::min);
      curves.add(
          Curve.of(
              AXES.get(a), Palette.solid(Palette.AXES.get(a)), Kind.LINE, tau, i -> values[i]));
    }
    double bottom = lowest / 2;
    double[] fine = Sweep.logarithmic(tau[0], tau[tau.length - 1], LINE_POINTS);
    for (int t = 0; t < SHAPES.size(); t++) {
      if (!terms.booleanColumn("upper_limit").get(t)) {
        double value = scale * terms.doubleColumn("value").getDouble(t);
        double[] line =
            Arrays.stream(fine).map(SHAPES.get(t)).map(shape -> value * shape).toArray();
        Look look = new Look(Pen.INK, Look.dashed(1, t + 1));
        String name = terms.stringColumn("term").get(t);
        curves.add(
            Curve.of(name, look, Kind.LINE, fine, i -> line[i] < bottom ? Double.NaN : line[i]));
      }
    }
    String unit = gyro ? "°/s" : terms.stringColumn("unit").get(1);
    String label = "Allan deviation" + (unit.equals("1") ? "" : " (" + unit + ")");
    boolean moved = noise.notes().stream().anyMatch(note -> note.contains("still"));
    return new Picture(
        "Noise of the " + sensor + (moved ? ": see the notes on stillness" : " at rest"),
        new LineChart("Averaging time τ (s)", List.of(new Panel(label, curves))));
  }

  private static Table rowsOf(Table table, String sensor) {
    return table.where(table.stringColumn("sensor").isEqualTo(sensor));
  }
}
