package so3lab.plot.canvas;

import java.awt.Color;
import java.awt.geom.Path2D;
import java.util.List;

/** The shapes that mark a curve's values. */
public enum Marker {
  CIRCLE,
  SQUARE,
  TRIANGLE,
  DIAMOND,
  CROSS,
  NONE;

  /** In the order in which they are handed out, which stops before the last. */
  public static final List<Marker> ALL = List.of(values());

  /** Paints it about as large as a circle of the radius. */
  public void paint(Pen pen, double x, double y, double radius, Color colour) {
    if (this == CIRCLE) {
      pen.dot(x, y, radius, colour);
    } else if (this == CROSS) {
      pen.line(x - radius, y - radius, x + radius, y + radius, colour, Pen.stroke(1.2));
      pen.line(x - radius, y + radius, x + radius, y - radius, colour, Pen.stroke(1.2));
    } else if (this != NONE) {
      Path2D polygon = new Path2D.Double();
      for (int corner = this == SQUARE ? 45 : 0;
          corner < 360;
          corner += this == TRIANGLE ? 120 : 90) {
        double angle = Math.toRadians(corner);
        Pen.extend(
            polygon, x + 1.35 * radius * Math.sin(angle), y - 1.35 * radius * Math.cos(angle));
      }
      pen.fill(polygon, colour);
    }
  }
}
