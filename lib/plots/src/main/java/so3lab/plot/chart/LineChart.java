package so3lab.plot.chart;

import java.awt.BasicStroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import so3lab.internal.Require;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.Labels;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.Curve.Kind;

/**
 * Panels of curves, one above the other, on one x axis and with one legend.
 *
 * @param equalAxes whether a unit is as long on x as on y, in a chart of one panel
 */
public record LineChart(String xLabel, List<Panel> panels, boolean equalAxes) implements Drawing {
  private static final BasicStroke REFERENCE = Pen.stroke(1, 4, 3);

  /** A panel with its curves thinned to the page, and the y axis that holds them. */
  record Fitted(Panel panel, List<Plotted> curves, Scale y) {}

  public LineChart(String xLabel, List<Panel> panels) {
    this(xLabel, panels, false);
  }

  public List<Curve> curves() {
    return panels.stream().flatMap(panel -> panel.curves().stream()).toList();
  }

  /** Returns the x that its curves cover, without those that a log axis cannot show. */
  public Range xRange(boolean log) {
    return curves().stream().map(curve -> curve.xRange(log)).reduce(Range.EMPTY, Range::with);
  }

  @Override
  public int height() {
    return panels.size() == 1 ? 350 : 70 + (panels.size() == 2 ? 175 : 135) * panels.size();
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
    String across = xStyle.labelOr(xLabel);
    Scale x = xScale(xStyle).ticked(box.getWidth() / 70, Labels.isDegrees(across));
    double ySteps = Math.min(8, (box.getHeight() - 60) / panels.size() / 22);
    List<Fitted> fitted = fit(x, yStyle, (int) box.getWidth(), ySteps);

    double left =
        box.getX()
            + 22
            + fitted.stream().map(Fitted::y).mapToDouble(Axes::labelWidth).reduce(28, Math::max);
    double width = box.getMaxX() - left;
    double top = box.getY();
    top += Legend.paint(pen, new Rectangle2D.Double(left, top, width, 0), curves());
    double pitch = Math.max(50, (box.getMaxY() - 18 - top) / panels.size());
    if (equalAxes) {
      Range up = fitted.get(0).y().range();
      double unit = Math.max(x.range().span() / width, up.span() / (pitch - Axes.FOOT));
      x = Scale.fit(x.range().withSpan(unit * width), false, 0).ticked(width / 45, false);
      AxisStyle tall = yStyle.withRange(up.withSpan(unit * (pitch - Axes.FOOT)));
      fitted = fit(x, tall, (int) box.getWidth(), (pitch - Axes.FOOT) / 45);
    }
    Hover hover = new Hover(box, x, across, xStyle.marks());
    for (int i = 0; i < panels.size(); i++) {
      Fitted one = fitted.get(i);
      Rectangle2D place = new Rectangle2D.Double(left, top + i * pitch, width, pitch);
      Axes axes = new Axes(pen, place, x, one.y(), i == panels.size() - 1, true);
      paintCurves(pen, axes, one.curves(), one.y());
      paintMarks(pen, axes, xStyle, one.panel().style(), i == 0);
      axes.paintFrame();
      pen.uprightText(one.panel().label(), box.getX() + 7, axes.area().getCenterY(), pitch);
      hover.add(one, axes.area());
    }
    String label = Pen.fitted(across, Pen.TEXT, width);
    pen.text(label, left + width / 2, box.getMaxY() - 6, Pen.CENTRE, Pen.TEXT, Pen.INK);
    pen.overlays().add(hover::html);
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
    Drawing chart = new LineChart(Labels.inArcseconds(label), scaled, equalAxes);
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
    Range data =
        curves.stream()
            .map(Plotted::yRange)
            .reduce(log ? Range.EMPTY : panel.always(), Range::with);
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

  private static void paintCurves(Pen pen, Axes axes, List<Plotted> curves, Scale y) {
    pen.within(
        axes.area(),
        () -> {
          curves.forEach(curve -> curve.paintBehind(pen, axes));
          curves.stream()
              .sorted(Comparator.comparingInt(curve -> curve.depth(y)))
              .forEach(curve -> curve.paint(pen, axes, y));
        });
    if (curves.stream().allMatch(curve -> curve.yRange().isEmpty())) {
      String why = y.log() ? "No positive values to show on a log axis" : "No values to show";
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
        String label = topPanel ? Pen.fitted(mark.label(), Pen.SMALL, area.getWidth() / 2) : "";
        boolean fits = at + 8 + Pen.width(label, Pen.SMALL) < area.getMaxX();
        pen.label(label, at + (fits ? 5 : -5), labelY, fits ? Pen.LEFT : Pen.RIGHT, Pen.MUTED);
        labelY += 15;
      }
    }
    for (AxisStyle.Mark mark : y.marks()) {
      double at = axes.pageY(mark.value());
      if (at >= area.getY() && at <= area.getMaxY()) {
        pen.line(area.getX(), at, area.getMaxX(), at, Pen.MUTED, REFERENCE);
        String label = Pen.fitted(mark.label(), Pen.SMALL, area.getWidth() - 12);
        double beside = at - area.getY() < 18 ? at + 9 : at - 9;
        pen.label(label, area.getMaxX() - 6, beside, Pen.RIGHT, Pen.MUTED);
      }
    }
  }
}
