package so3lab.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.FigureFiles;
import so3lab.plot.canvas.Page;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.Legend;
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
    return with(Require.present("text", text), picture.page());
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
    Stream.of(Require.present("names", names)).forEach(name -> Require.present("A name", name));
    return with(Layers.named(chart(), List.of(names)));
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
    Range range = x.range() == null ? chart().xRange(x.log()) : x.range();
    return withLine(name, ArrayPlots.across(range, x.log()), function);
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
    return with(new LineChart(chart().xLabel(), chart().panels(), true, chart().legend()));
  }

  /**
   * Returns a copy of a figure of frames or ellipsoids, with an arrow along a world direction, [3].
   */
  public Figure withDirection(String name, INDArray direction) {
    if (!(picture.drawing() instanceof Frames frames)) {
      throw new IllegalArgumentException(
          "This figure cannot show a direction: start from Plots.frames or Plots.ellipsoids.");
    }
    double[] along = Flat.finite("direction", direction, "[3]");
    return with(frames.withArrow(Require.present("name", name), along));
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
    Optional<Picture> converted = picture.drawing().inArcseconds(picture);
    return new Figure(converted.orElseThrow(() -> new IllegalArgumentException(none)));
  }

  /**
   * Returns a copy in which the curves of a name have a colour, a dash or a marker, or all three:
   * {@code withStyle("MEKF", "black", "dotted", "square")}. A lone curve's name is empty.
   *
   * @param styles a colour is "#rrggbb", "black", "grey", "blue", "red", "green", "orange" or
   *     "purple"; a dash is "solid", "dashed", "dotted" or "dash-dot"; a marker is "circle",
   *     "square", "triangle", "diamond", "cross" or "no marker"
   */
  public Figure withStyle(String name, String... styles) {
    LineChart chart = chart();
    for (String style : Require.present("styles", styles)) {
      chart = Layers.styled(chart, name, Require.present("A style", style));
    }
    return with(chart);
  }

  /**
   * Returns a copy with its legend "above" the panels, at the "top left", "top right", "bottom
   * left" or "bottom right" of the first, or with "none".
   */
  public Figure withLegend(String place) {
    Require.among("place", place, Legend.PLACES);
    return with(new LineChart(chart().xLabel(), chart().panels(), chart().equalAxes(), place));
  }

  /**
   * Returns a copy of this size in CSS pixels, each from 200 to 2000. The default is 760 wide. Text
   * keeps its size, a PNG has twice as many pixels each way, and a PDF has a point for each pixel.
   * On paper, as after {@link #withFontSize}, 96 of them are an inch in every format.
   */
  public Figure withSize(int width, int height) {
    String cure = "for a larger picture, save it as .svg or .pdf";
    Require.within("width", width, 200, 2000, cure);
    Require.within("height", height, 200, 2000, cure);
    return with(width, height, picture.page().points());
  }

  /**
   * Returns a copy for paper, of this size in millimetres, each from 20 to 600. Its text is 9 pt
   * unless {@link #withFontSize} sets it, and its PNG file has 600 pixels an inch.
   */
  public Figure withSizeMm(double width, double height) {
    double points = Page.SCREEN_POINTS * picture.page().zoom();
    return with(pixels("width", width), pixels("height", height), points);
  }

  /** As {@link #withSizeMm}, in inches. */
  public Figure withSizeInches(double width, double height) {
    return withSizeMm(25.4 * width, 25.4 * height);
  }

  /**
   * Returns a copy for paper, with all its text in this size, from 4 to 36 pt. Its lines and
   * markers grow with the text.
   */
  public Figure withFontSize(double points) {
    Require.within("points", points, 4, 36, "journals ask for 7 to 10");
    return with(picture.page().width(), picture.page().height(), points);
  }

  /** As {@link #forColumn(double)}, for the usual column of 3.5 inches, or 88.9 mm. */
  public Figure forColumn() {
    return forColumn(88.9);
  }

  /**
   * Returns a copy for a journal's column of this width, with 8 pt text and a height that suits it.
   * It can be read in grey: curves differ by dash, marker and lightness, unless {@link #withStyle}
   * sets them.
   */
  public Figure forColumn(double widthMm) {
    Page page = new Page(pixels("width", widthMm), 0, 8, true);
    double height = picture.drawing().height(page.width() / page.zoom()) + Picture.TITLE_HEIGHT;
    return with(picture.title(), new Page(page.width(), height * page.zoom(), page.points(), true));
  }

  /** Returns a copy without a study's or a flight's notes, for a paper whose caption has them. */
  public Figure withoutNotes() {
    return new Figure(picture.withNotes(List.of()));
  }

  private static double pixels(String name, double mm) {
    String cure = "a journal's column is 88.9 mm, or 3.5 inches";
    return Page.PIXELS_PER_MM * Require.within("The " + name + " in mm", mm, 20, 600, cure);
  }

  /**
   * Writes the figure in the format that the file's name ends with: .png, .svg, .pdf, or .html for
   * a self-contained page, in which a chart zooms and a replay plays. Text in SVG and PDF is text,
   * and a PDF holds its fonts. If that fails, an existing file is left whole.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public void save(Path file) {
    FigureFiles.save(picture, Require.present("file", file));
  }

  private Figure with(double width, double height, double points) {
    return with(picture.title(), new Page(width, height, points, picture.page().grey()));
  }

  private Figure with(String title, Page page) {
    return new Figure(
        new Picture(title, picture.drawing(), picture.x(), picture.y(), page, picture.notes()));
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
