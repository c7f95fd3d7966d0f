package so3lab.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.FigureFiles;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.LineChart;
import so3lab.plot.recipe.ArrayPlots;
import so3lab.plot.scene.Frames;

/**
 * A figure from {@link Plots}. As the value of a notebook's cell, it draws itself. It is immutable:
 * each {@code withX} returns a copy. In a figure of several panels, what is set for the y axis
 * holds for each.
 */
public final class Figure {
  final Picture picture;

  Figure(Picture picture) {
    this.picture = picture;
  }

  Figure(String title, Drawing drawing) {
    this(new Picture(title, drawing));
  }

  /** Returns a copy with this title, or with none if it is empty. */
  public Figure withTitle(String text) {
    return with(Require.present("text", text), picture.width(), picture.height());
  }

  /** Returns a copy with this label on the x axis, such as "Error angle (°)". */
  public Figure withXLabel(String text) {
    return withX(picture.x().withLabel(Require.present("text", text)));
  }

  /** Returns a copy with this label on the y axis. */
  public Figure withYLabel(String text) {
    return withY(picture.y().withLabel(Require.present("text", text)));
  }

  /** Returns a copy with a logarithmic x axis, which leaves out values that are not positive. */
  public Figure withLogX() {
    return withX(picture.x().withLog());
  }

  /** Returns a copy with a logarithmic y axis, which leaves out values that are not positive. */
  public Figure withLogY() {
    return withY(picture.y().withLog());
  }

  /** Returns a copy that shows this part of the x axis, in its unit, in all the data's detail. */
  public Figure withXRange(double low, double high) {
    return withX(picture.x().withRange(range(low, high)));
  }

  /** Returns a copy that shows this part of the y axis, in its unit. */
  public Figure withYRange(double low, double high) {
    return withY(picture.y().withRange(range(low, high)));
  }

  /** Returns a copy with one more dashed reference line, at this y. The label may be empty. */
  public Figure withHorizontalLine(double value, String label) {
    return withY(picture.y().withMarks(mark(value, label)));
  }

  /** Returns a copy with one more dashed reference line, at this x. The label may be empty. */
  public Figure withVerticalLine(double value, String label) {
    return withX(picture.x().withMarks(mark(value, label)));
  }

  /**
   * Returns a copy whose curves have these names, in the order they were given. A built-in filter's
   * name brings its colour, and "truth" is dashed in black. An empty name stays out of the legend.
   */
  public Figure withNames(String... names) {
    List<String> list =
        Stream.of(Require.present("names", names))
            .map(name -> Require.present("A name", name))
            .toList();
    return with(Layers.named(chart(), list));
  }

  /**
   * Returns a copy with one more line, in the first panel. The arrays are as for {@link
   * Plots#lines(Object, Object...)}. A y of shape [n,m] gives a fan of m thin lines under one name.
   */
  public Figure withLine(String name, Object x, Object y) {
    return with(ArrayPlots.with(chart(), name, Kind.LINE, x, y));
  }

  /** Returns a copy with a function drawn across the first panel. */
  public Figure withLine(String name, DoubleUnaryOperator function) {
    AxisStyle x = picture.x();
    return withLine(
        name,
        ArrayPlots.across(x.range() == null ? chart().xRange(x.log()) : x.range(), x.log()),
        function);
  }

  /** As {@link #withLine(String, Object, Object)}, with a dot for each value and no line. */
  public Figure withPoints(String name, Object x, Object y) {
    return with(ArrayPlots.with(chart(), name, Kind.POINTS, x, y));
  }

  /**
   * Returns a copy with a shaded band, such as ±2σ, in the colour of the first panel's last curve.
   *
   * @param name for the legend; it may be empty
   * @param x an array or list of numbers
   * @param centre a value for each x, or one number
   * @param halfWidth from the centre to each edge: a value for each x, or one number
   */
  public Figure withBand(String name, Object x, Object centre, Object halfWidth) {
    return with(ArrayPlots.withBand(chart(), name, x, centre, halfWidth));
  }

  /** Returns a copy in which a unit is as long on x as on y, so that a circle looks round. */
  public Figure withEqualAxes() {
    return with(new LineChart(chart().xLabel(), chart().panels(), true));
  }

  /**
   * Returns a copy of a figure of frames or ellipsoids, with an arrow along a world direction, [3].
   */
  public Figure withDirection(String name, INDArray direction) {
    if (!(picture.drawing() instanceof Frames frames)) {
      throw new IllegalArgumentException(
          "This figure cannot show a direction: start from Plots.frames or Plots.ellipsoids.");
    }
    return with(
        frames.withArrow(
            Require.present("name", name), Flat.finite("direction", direction, "[3]")));
  }

  /**
   * Returns a copy in arcseconds: each axis whose label ends in a unit such as (°), (°/s) or [deg],
   * with its range and reference lines, and a heat map's values, an ellipsoid's size or a replay's
   * error. What is added to the copy is in arcseconds too.
   *
   * @throws IllegalArgumentException if the figure shows nothing in degrees
   */
  public Figure inArcseconds() {
    String none =
        "This figure shows no degrees: if an axis holds some, end its label with (°), as in withYLabel(\"Error (°)\").";
    return new Figure(
        picture
            .drawing()
            .inArcseconds(picture)
            .orElseThrow(() -> new IllegalArgumentException(none)));
  }

  /**
   * Returns a copy of this size in CSS pixels, each from 200 to 2000. The default is 760 wide. Text
   * keeps its size, and a PNG has twice as many pixels each way.
   */
  public Figure withSize(int width, int height) {
    String cure = "for a larger picture, save it as .svg or .pdf";
    Require.that(width >= 200 && width <= 2000, "width", width, "from 200 to 2000", cure);
    Require.that(height >= 200 && height <= 2000, "height", height, "from 200 to 2000", cure);
    return with(picture.title(), width, height);
  }

  /**
   * Writes the figure in the format that the file's name ends with: .png, .svg, .pdf, or .html for
   * a self-contained page, in which a chart zooms and a replay plays. If that fails, an existing
   * file is left whole.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public void save(Path file) {
    FigureFiles.save(picture, Require.present("file", file));
  }

  private Figure with(String title, int width, int height) {
    return new Figure(
        new Picture(title, picture.drawing(), picture.x(), picture.y(), width, height));
  }

  private LineChart chart() {
    if (picture.drawing() instanceof LineChart chart) {
      return chart;
    }
    throw new IllegalArgumentException(
        "This figure is no chart of curves: start from one such as Plots.lines, and join figures last.");
  }

  private Figure with(Drawing drawing) {
    return new Figure(picture.withDrawing(drawing));
  }

  private Figure withX(AxisStyle x) {
    return new Figure(picture.withAxes(x, picture.y()));
  }

  private Figure withY(AxisStyle y) {
    return new Figure(picture.withAxes(picture.x(), y));
  }

  private static Range range(double low, double high) {
    Require.limits(low, high, "give the smallest value to show");
    return new Range(low, high);
  }

  private static List<AxisStyle.Mark> mark(double value, String label) {
    Require.finite("value", value, "give the place of the line");
    return List.of(new AxisStyle.Mark(value, Require.present("label", label)));
  }

  @Override
  public String toString() {
    return picture.toString();
  }
}
