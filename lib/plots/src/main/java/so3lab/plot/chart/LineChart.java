package so3lab.plot.chart;

import java.awt.BasicStroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.Curve.Kind;

/**
 * Panels of curves, one above the other, on one x axis and with one legend.
 *
 * @param equalAxes whether a unit is as long on x as on y, in a chart of one panel
 * @param legend one of {@link Legend#PLACES}
 */
public record LineChart(String xLabel, List<Panel> panels, boolean equalAxes, String legend)
    implements Drawing {
  private static final BasicStroke REFERENCE = Pen.stroke(1, 4, 3);

  /** A panel with its curves thinned to the page, and the y axis that holds them. */
  record Fitted(Panel panel, List<Plotted> curves, Scale y) {
    List<Plotted> inPaintingOrder() {
      return curves.stream().sorted(Comparator.comparingInt(curve -> curve.depth(y))).toList();
    }
  }

  public LineChart(String xLabel, List<Panel> panels) {
    this(xLabel, panels, false, Legend.PLACES.get(0));
  }

  LineChart withPanels(List<Panel> others) {
    return new LineChart(xLabel, others, equalAxes, legend);
  }

  public List<Curve> curves() {
    return panels.stream().flatMap(panel -> panel.curves().stream()).toList();
  }

  /** Returns the x that its curves cover, without those that a log axis cannot show. */
  public Range xRange(boolean log) {
    return curves().stream().map(curve -> curve.xRange(log)).reduce(Range.EMPTY, Range::with);
  }

  @Override
  public int height(double width) {
    double share = Math.sqrt(Math.min(1, width / WIDTH));
    int n = panels.size();
    return (int) (n == 1 ? 350 * share : 70 + share * (n == 2 ? 175 : 135) * n);
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    List<AxisStyle> axes = new ArrayList<>(List.of(x));
    panels.forEach(panel -> axes.add(panel.style().with(y)));
    if (equalAxes && (panels.size() > 1 || axes.stream().anyMatch(AxisStyle::log))) {
      throw new IllegalArgumentException(
          "Equal axes need a figure of one panel, with no log axis.");
    }
    for (AxisStyle axis : axes) {
      if (axis.log() && axis.range() != null) {
        Require.positive("low", axis.range().low(), "a log axis cannot reach zero");
      }
    }
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle xStyle, AxisStyle yStyle) {
    (pen.page().grey() ? Layers.inGrey(this) : this).paintPanels(pen, box, xStyle, yStyle);
  }

  private void paintPanels(Pen pen, Rectangle2D box, AxisStyle xStyle, AxisStyle yStyle) {
    String across = xStyle.labelOr(xLabel);
    Scale x = xScale(xStyle).ticked(box.getWidth() / 70, Labels.isDegrees(across));
    // Print resolves more than a screen does.
    int columns = (int) (box.getWidth() * (pen.page().onPaper() ? 2 : 1));
    double each = (box.getHeight() - 60) / panels.size();
    List<Fitted> fitted = fit(x, yStyle, columns, Math.min(8, each / 22));
    var labels = fitted.stream().map(f -> pen.lines(f.panel.label(), Pen.TEXT, each - 24)).toList();

    double ticks =
        fitted.stream().mapToDouble(f -> Axes.labelWidth(pen, f.y)).reduce(28, Math::max);
    int lines = labels.stream().mapToInt(List::size).reduce(1, Math::max);
    double left = box.getX() + 8 + Pen.LINE * lines + ticks;
    double width = box.getMaxX() - left;
    double top = box.getY();
    if (legend.equals("above")) {
      top +=
          Legend.paint(
              pen,
              pen.page().onPaper() ? box : new Rectangle2D.Double(left, top, width, 0),
              curves());
    }
    double pitch = Math.max(50, (box.getMaxY() - 18 - top) / panels.size());
    pen.page().require(width > 50 && pitch > 50);
    if (equalAxes) {
      Range up = fitted.get(0).y().range();
      double unit = Math.max(x.range().span() / width, up.span() / (pitch - Axes.FOOT));
      x = Scale.fit(x.range().withSpan(unit * width), false, 0).ticked(width / 45, false);
      AxisStyle tall = yStyle.withRange(up.withSpan(unit * (pitch - Axes.FOOT)));
      fitted = fit(x, tall, columns, (pitch - Axes.FOOT) / 45);
    }
    List<Rectangle2D> areas = new ArrayList<>();
    for (int i = 0; i < panels.size(); i++) {
      Fitted one = fitted.get(i);
      Rectangle2D place = new Rectangle2D.Double(left, top + i * pitch, width, pitch);
      Axes axes = new Axes(pen, place, x, one.y(), i == panels.size() - 1, true);
      paintCurves(pen, axes, one);
      paintMarks(pen, axes, xStyle, one.panel().style(), i == 0);
      axes.paintFrame();
      if (i == 0 && !legend.equals("above") && !legend.equals("none")) {
        Legend.paintInside(pen, axes.area(), curves(), legend);
      }
      for (int k = 0; k < labels.get(i).size(); k++) {
        double at = box.getX() + 7 + Pen.LINE * k;
        pen.uprightText(labels.get(i).get(k), at, axes.area().getCenterY(), pitch);
      }
      areas.add(axes.area());
    }
    pen.caption(across, left + width / 2, box.getMaxY() - 6, width, Pen.TEXT, Pen.INK);
    pen.overlays().add(new Hover(box, x, across, xStyle.marks(), fitted, areas)::html);
  }

  @Override
  public Optional<Picture> inArcseconds(Picture picture) {
    String label = picture.x().labelOr(xLabel);
    double across = Labels.toArcseconds(label);
    List<Panel> styled = panels.stream().map(panel -> panel.withStyle(picture.y())).toList();
    if (across == 1 && styled.stream().allMatch(panel -> Labels.toArcseconds(panel.label()) == 1)) {
      return Optional.empty();
    }
    List<Panel> scaled = styled.stream().map(panel -> panel.inArcseconds(across)).toList();
    Drawing chart = new LineChart(Labels.inArcseconds(label), scaled, equalAxes, legend);
    return Optional.of(
        picture.withDrawing(chart).withAxes(picture.x().times(across), AxisStyle.DEFAULT));
  }

  private Scale xScale(AxisStyle style) {
    boolean dotted = !style.marks().isEmpty();
    for (Curve curve : curves()) {
      dotted |= curve.size() <= 50 || curve.kind() == Kind.POINTS || curve.kind() == Kind.BARS;
    }
    return fit(xRange(style.log()), style, dotted ? 0.025 : 0.002);
  }

  private List<Fitted> fit(Scale x, AxisStyle asked, int columns, double ySteps) {
    return panels.parallelStream()
        .map(panel -> fit(panel.withStyle(asked), x, columns, ySteps))
        .toList();
  }

  private static Fitted fit(Panel panel, Scale x, int columns, double ySteps) {
    boolean log = panel.style().log();
    List<Plotted> curves =
        panel.curves().parallelStream().map(curve -> new Plotted(curve, x, columns, log)).toList();
    Range always = log ? Range.EMPTY : panel.always();
    Range data = curves.stream().map(Plotted::yRange).reduce(always, Range::with);
    Scale y = fit(data, panel.style(), 0.045).ticked(ySteps, Labels.isDegrees(panel.label()));
    return new Fitted(panel, curves, y);
  }

  private static Scale fit(Range data, AxisStyle style, double margin) {
    if (style.range() != null) {
      return Scale.fit(style.range(), style.log(), 0.002);
    }
    Range range = data;
    for (AxisStyle.Mark mark : style.marks()) {
      range = style.log() && mark.value() <= 0 ? range : range.with(mark.value());
    }
    return Scale.fit(range, style.log(), margin);
  }

  private static void paintCurves(Pen pen, Axes axes, Fitted panel) {
    List<Plotted> curves = panel.curves();
    pen.within(
        axes.area(),
        () -> {
          curves.forEach(curve -> curve.paintBehind(pen, axes));
          panel.inPaintingOrder().forEach(curve -> curve.paint(pen, axes, panel.y()));
          curves.forEach(curve -> curve.paintMarkers(pen, axes));
        });
    if (curves.stream().allMatch(curve -> curve.yRange().isEmpty())) {
      String why = panel.y.log() ? "No positive values to show on a log axis" : "No values to show";
      pen.label(why, axes.area().getCenterX(), axes.area().getCenterY(), Pen.CENTRE, Pen.MUTED);
    }
  }

  private static void paintMarks(Pen pen, Axes axes, AxisStyle x, AxisStyle y, boolean topPanel) {
    Rectangle2D area = axes.area();
    double labelY = area.getY() + 11;
    for (AxisStyle.Mark mark : x.marks()) {
      double at = axes.pageX(mark.value());
      if (at >= area.getX() && at <= area.getMaxX()) {
        pen.line(at, area.getY(), at, area.getMaxY(), Pen.MUTED, REFERENCE);
        String label = topPanel ? pen.fitted(mark.label(), Pen.SMALL, area.getWidth() / 2) : "";
        boolean fits = at + 8 + pen.width(label, Pen.SMALL) < area.getMaxX();
        pen.label(label, at + (fits ? 5 : -5), labelY, fits ? Pen.LEFT : Pen.RIGHT, Pen.MUTED);
        labelY += 15;
      }
    }
    for (AxisStyle.Mark mark : y.marks()) {
      double at = axes.pageY(mark.value());
      if (at >= area.getY() && at <= area.getMaxY()) {
        pen.line(area.getX(), at, area.getMaxX(), at, Pen.MUTED, REFERENCE);
        String label = pen.fitted(mark.label(), Pen.SMALL, area.getWidth() - 12);
        double beside = at - area.getY() < 18 ? at + 9 : at - 9;
        pen.label(label, area.getMaxX() - 6, beside, Pen.RIGHT, Pen.MUTED);
      }
    }
  }
}
