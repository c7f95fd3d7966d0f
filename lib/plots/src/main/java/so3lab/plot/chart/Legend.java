package so3lab.plot.chart;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import so3lab.plot.canvas.Pen;

/** The key to a figure's curves, in rows above the panels, where it hides no data. */
public final class Legend {
  private static final double ROW = 18;
  private static final double SAMPLE = 22;
  private static final int MOST_ROWS = 5;

  private Legend() {}

  /** Returns the colour of a band or a shade that belongs to a curve. */
  static Color tint(Color colour) {
    return Pen.faded(colour, 0.18);
  }

  /** Paints an entry for each name from the top left of the box, and returns the height taken. */
  public static double paint(Pen pen, Rectangle2D box, List<Curve> curves) {
    Set<String> seen = new HashSet<>(Set.of(""));
    List<Curve> entries = curves.stream().filter(curve -> seen.add(curve.name())).toList();
    double x = box.getX();
    int row = 0;
    for (int i = 0; i < entries.size(); i++) {
      Curve curve = entries.get(i);
      String name = Pen.fitted(curve.name(), Pen.TEXT, 0.6 * box.getWidth());
      double width = SAMPLE + 6 + Pen.width(name, Pen.TEXT);
      if (x > box.getX() && x + width > box.getMaxX()) {
        x = box.getX();
        row++;
      }
      double y = box.getY() + ROW * (row + 0.5);
      if (row == MOST_ROWS) {
        pen.text("and " + (entries.size() - i) + " more", x, y, Pen.LEFT, Pen.TEXT, Pen.MUTED);
        break;
      }
      paintSample(pen, curve, x, y);
      pen.text(name, x + SAMPLE + 6, y, Pen.LEFT, Pen.TEXT, Pen.INK);
      x += width + 18;
    }
    return entries.isEmpty() ? 0 : ROW * (row + 1) + 6;
  }

  private static void paintSample(Pen pen, Curve curve, double x, double y) {
    Color colour = curve.look().colour();
    float[] dashes = curve.look().stroke().getDashArray();
    switch (curve.kind()) {
      case BARS -> {
        Rectangle2D bar = new Rectangle2D.Double(x, y - 5, SAMPLE, 10);
        pen.fill(bar, tint(colour));
        pen.draw(bar, colour, curve.look().stroke());
      }
      case BAND, SHADE -> pen.fill(new Rectangle2D.Double(x, y - 6, SAMPLE, 12), tint(colour));
      case POINTS -> pen.dot(x + SAMPLE / 2, y, 3.5, colour);
      case CROSSES -> pen.cross(x + SAMPLE / 2, y, 4.5, colour);
      default ->
          pen.line(
              x,
              y,
              x + SAMPLE,
              y,
              colour,
              dashes == null ? Pen.stroke(2.5) : curve.look().stroke());
    }
  }
}
