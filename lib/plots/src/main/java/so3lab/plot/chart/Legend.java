package so3lab.plot.chart;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Marker;
import so3lab.plot.canvas.Pen;
import so3lab.plot.chart.Curve.Kind;

/** The key to a figure's curves: in rows above the panels, where it hides no data, or in one. */
public final class Legend {
  /** The default comes first. */
  public static final List<String> PLACES =
      List.of("above", "top left", "top right", "bottom left", "bottom right", "none");

  private static final double ROW = 18;
  private static final double SAMPLE = 22;
  private static final int MOST_ROWS = 5;

  private Legend() {}

  /** Returns the colour of a band or a shade that belongs to a curve. */
  static Color tint(Color colour) {
    return Pen.faded(colour, 0.18);
  }

  private static List<Curve> entries(List<Curve> curves) {
    Set<String> seen = new HashSet<>(Set.of(""));
    return curves.stream().filter(curve -> seen.add(curve.name())).toList();
  }

  /** A sample on paper is long enough to show a dash on each side of its marker. */
  private static double sample(Pen pen) {
    return pen.page().onPaper() ? 32 : SAMPLE;
  }

  /** Paints an entry for each name from the top left of the box, and returns the height taken. */
  public static double paint(Pen pen, Rectangle2D box, List<Curve> curves) {
    List<Curve> entries = entries(curves);
    double room = pen.page().onPaper() ? box.getWidth() - sample(pen) : 0.6 * box.getWidth();
    double x = box.getX();
    int row = 0;
    for (int i = 0; i < entries.size(); i++) {
      String name = pen.fitted(entries.get(i).name(), Pen.TEXT, room);
      double width = sample(pen) + 6 + pen.width(name, Pen.TEXT);
      if (x > box.getX() && x + width > box.getMaxX()) {
        x = box.getX();
        row++;
      }
      double y = box.getY() + ROW * (row + 0.5);
      if (row == MOST_ROWS && !pen.page().onPaper()) {
        pen.text("and " + (entries.size() - i) + " more", x, y, Pen.LEFT, Pen.TEXT, Pen.MUTED);
        break;
      }
      paintEntry(pen, entries.get(i), name, x, y);
      x += width + (pen.page().onPaper() ? 10 : 18);
    }
    return entries.isEmpty() ? 0 : ROW * (row + 1) + 6;
  }

  /** Paints the entries as a list in a corner of a panel, such as "top left". */
  static void paintInside(Pen pen, Rectangle2D area, List<Curve> curves, String corner) {
    List<Curve> entries = entries(curves);
    double room = area.getWidth() - sample(pen) - 28;
    List<String> names = entries.stream().map(e -> pen.fitted(e.name(), Pen.TEXT, room)).toList();
    double width =
        sample(pen) + 16 + names.stream().mapToDouble(n -> pen.width(n, Pen.TEXT)).max().orElse(0);
    double height = ROW * names.size();
    pen.page().require(height + 6 <= area.getHeight());
    double x = corner.endsWith("left") ? area.getX() + 6 : area.getMaxX() - 6 - width;
    double y = corner.startsWith("top") ? area.getY() + 6 : area.getMaxY() - 6 - height;
    pen.fill(new Rectangle2D.Double(x, y, width, height), Pen.faded(Color.WHITE, 0.85));
    for (int i = 0; i < names.size(); i++) {
      paintEntry(pen, entries.get(i), names.get(i), x + 5, y + ROW * (i + 0.5));
    }
  }

  private static void paintEntry(Pen pen, Curve curve, String name, double x, double y) {
    Look look = curve.look();
    double length = sample(pen);
    if (curve.kind() == Kind.BARS) {
      pen.fill(new Rectangle2D.Double(x, y - 5, length, 10), tint(look.colour()));
      pen.draw(new Rectangle2D.Double(x, y - 5, length, 10), look.colour(), look.stroke());
    } else if (curve.kind() == Kind.BAND || curve.kind() == Kind.SHADE) {
      pen.fill(new Rectangle2D.Double(x, y - 6, length, 12), tint(look.colour()));
    } else if (!curve.kind().isDots()) {
      boolean bold = look.isSolid() && !pen.page().onPaper();
      pen.line(x, y, x + length, y, look.colour(), bold ? Pen.stroke(2.5) : look.stroke());
    }
    curve
        .marker(Marker.NONE)
        .paint(pen, x + length / 2, y, curve.kind() == Kind.CROSSES ? 4.5 : 3.5, look.colour());
    pen.text(name, x + length + 6, y, Pen.LEFT, Pen.TEXT, Pen.INK);
  }
}
