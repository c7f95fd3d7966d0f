package so3lab.plot.canvas;

import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;

/** A framed plot area with its grid and tick labels, and the map from data to the page. */
public final class Axes {
  /** The room under the plot area for tick labels. */
  public static final int FOOT = 16;

  private final Scale x;
  private final Scale y;
  private final Pen pen;
  private final Rectangle2D area;

  /**
   * Paints axes whose plot area starts at the box's left edge and has its x labels inside the box.
   */
  public Axes(Pen pen, Rectangle2D box, Scale x, Scale y, boolean labelX, boolean labelY) {
    this.pen = pen;
    this.x = x;
    this.y = y;
    int height = (int) box.getHeight() - FOOT;
    area =
        new Rectangle(
            (int) Math.rint(box.getX()), (int) Math.rint(box.getY()), (int) box.getWidth(), height);
    paintTicks(labelX, labelY);
  }

  /** Returns the room that the labels of a vertical axis need. */
  public static double labelWidth(Pen pen, Scale scale) {
    return scale.ticks().stream().mapToDouble(t -> pen.width(t.label(), Pen.SMALL)).max().orElse(0)
        + 8;
  }

  public Rectangle2D area() {
    return area;
  }

  public double pageX(double value) {
    return area.getX() + area.getWidth() * x.fraction(value);
  }

  public double pageY(double value) {
    return area.getMaxY() - area.getHeight() * y.fraction(value);
  }

  public void paintFrame() {
    pen.draw(area, Pen.RULE, Pen.stroke(1));
  }

  private void paintTicks(boolean labelX, boolean labelY) {
    double free = Double.NEGATIVE_INFINITY;
    for (Scale.Tick tick : x.ticks()) {
      double at = pageX(tick.value());
      double half = pen.width(tick.label(), Pen.SMALL) / 2;
      pen.line(at, area.getY(), at, area.getMaxY(), Pen.GRID, Pen.stroke(half > 0 ? 1 : 0.5));
      if (labelX && half > 0 && at - half >= free) {
        pen.text(tick.label(), at, area.getMaxY() + 10, Pen.CENTRE, Pen.SMALL, Pen.MUTED);
        free = at + half + 6;
      }
    }
    free = Double.POSITIVE_INFINITY;
    for (Scale.Tick tick : y.ticks()) {
      double at = pageY(tick.value());
      boolean named = !tick.label().isEmpty();
      pen.line(area.getX(), at, area.getMaxX(), at, Pen.GRID, Pen.stroke(named ? 1 : 0.5));
      if (labelY && named && at <= free) {
        pen.text(tick.label(), area.getX() - 6, at, Pen.RIGHT, Pen.SMALL, Pen.MUTED);
        free = at - 12;
      }
    }
  }
}
