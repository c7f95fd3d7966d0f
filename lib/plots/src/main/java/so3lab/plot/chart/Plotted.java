package so3lab.plot.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.Curve.Kind;

/** A curve fitted to an x axis: it knows the heights that it reaches, and paints itself. */
final class Plotted {
  /** A series this short is a set of measurements, and gets a dot and an error bar for each. */
  private static final int FEW = 30;

  /** Page coordinates are held within this, since Java2D stalls on dashes that run on for ever. */
  private static final double FAR = 1e5;

  /** A line that climbs and falls more panel heights than this is noise, and is drawn thin. */
  private static final double NOISY = 25;

  private static final BasicStroke THIN =
      new BasicStroke(0.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL);

  final Curve curve;
  private final Scale x;
  private final boolean logY;
  final List<List<Point2D>> line;
  final List<List<Point2D>> low;
  final List<List<Point2D>> high;

  Plotted(Curve curve, Scale x, int columns, boolean logY) {
    this.curve = curve;
    this.x = x;
    this.logY = logY;
    Curve.Spread spread = curve.spread();
    boolean joined = !curve.kind().isDots() && curve.kind() != Kind.BAND;
    line = joined ? Trace.thin(curve, x, columns, logY) : List.of();
    low = spread == null ? List.of() : edge(spread.low(), columns);
    high = spread == null ? List.of() : edge(spread.high(), columns);
  }

  private List<List<Point2D>> edge(IntToDoubleFunction y, int columns) {
    return Trace.thin(new Curve("", curve.look(), curve.size(), curve.x(), y), x, columns, false);
  }

  /** Returns the heights that it reaches within the x axis. */
  Range yRange() {
    Range range = Range.EMPTY;
    if (curve.kind() == Kind.SHADE) {
      return range;
    }
    for (int i = 0; curve.kind().isDots() && i < curve.size(); i++) {
      range = widened(range, curve.x().applyAsDouble(i), curve.y().applyAsDouble(i));
    }
    for (List<List<Point2D>> pieces : List.of(line, low, high)) {
      for (List<Point2D> piece : pieces) {
        for (Point2D point : piece) {
          range = widened(range, point.getX(), point.getY());
        }
      }
    }
    return range;
  }

  private Range widened(Range range, double atX, double y) {
    return x.range().contains(atX) && (!logY || y > 0) ? range.with(y) : range;
  }

  /** Returns its place in the order of painting: noise first, and dashes last, to hide no line. */
  int depth(Scale y) {
    if (curve.look().stroke().getDashArray() != null) {
      return 1;
    }
    return curve.kind() == Kind.POINTS || curve.look().isFaint()
        ? Integer.MIN_VALUE
        : -(int) (ink(y) / NOISY);
  }

  /** Returns how far it climbs and falls in all, in heights of the panel. */
  private double ink(Scale y) {
    double sum = 0;
    for (List<Point2D> piece : line) {
      for (int i = 1; i < piece.size(); i++) {
        sum += Math.abs(height(y, piece.get(i)) - height(y, piece.get(i - 1)));
      }
    }
    return sum;
  }

  private static double height(Scale y, Point2D point) {
    return Math.max(0, Math.min(1, y.fraction(point.getY())));
  }

  /** Paints what belongs under every line: a shade or a band. */
  void paintBehind(Pen pen, Axes axes) {
    Color tint = Legend.tint(curve.look().colour());
    Rectangle2D area = axes.area();
    if (curve.kind() == Kind.SHADE) {
      Path2D shade = new Path2D.Double();
      for (List<Point2D> piece : line) {
        double from = held(axes.pageX(piece.get(0).getX())) - 1;
        double to = held(axes.pageX(piece.get(piece.size() - 1).getX())) + 1;
        shade.append(new Rectangle2D.Double(from, area.getY(), to - from, area.getHeight()), false);
      }
      pen.fill(shade, tint);
    } else if (!hasBars()) {
      for (int k = 0; k < Math.min(low.size(), high.size()); k++) {
        Path2D band = new Path2D.Double();
        high.get(k).forEach(point -> extend(band, axes, point));
        for (int i = low.get(k).size() - 1; i >= 0; i--) {
          extend(band, axes, low.get(k).get(i));
        }
        pen.fill(band, tint);
      }
    }
  }

  void paint(Pen pen, Axes axes, Scale y) {
    Color colour = curve.look().colour();
    if (curve.kind() == Kind.SHADE) {
      return;
    }
    Path2D all = new Path2D.Double();
    for (List<Point2D> piece : line) {
      Path2D path = new Path2D.Double();
      piece.forEach(point -> extend(path, axes, point));
      all.append(path, false);
      if (piece.size() == 1) {
        pen.dot(path.getCurrentPoint().getX(), path.getCurrentPoint().getY(), 1.2, colour);
      }
    }
    boolean solid = curve.look().stroke().getDashArray() == null;
    pen.draw(
        all,
        colour,
        solid && curve.kind() != Kind.BARS && ink(y) > NOISY ? THIN : curve.look().stroke());
    if (dotRadius() > 0) {
      paintDots(pen, axes);
    }
  }

  /** Returns the size of the dot on each value, or 0 if there is none. */
  double dotRadius() {
    boolean few = curve.kind() == Kind.LINE && curve.size() <= FEW && !curve.look().isFaint();
    return !few && !curve.kind().isDots() ? 0 : curve.size() <= 200 ? 3 : 1.5;
  }

  private boolean hasBars() {
    return curve.spread() != null && dotRadius() > 0 && curve.size() <= FEW;
  }

  /** Paints a dot for each row, but only one in any cell of the page, however many fall there. */
  private void paintDots(Pen pen, Axes axes) {
    Color colour = curve.look().colour();
    double radius = dotRadius();
    double cell = curve.size() <= 20_000 ? 0.5 : 2;
    int stride = (int) (axes.area().getMaxX() / cell) + 1;
    BitSet taken = new BitSet();
    for (int i = 0; i < curve.size(); i++) {
      double atX = axes.pageX(curve.x().applyAsDouble(i));
      double atY = axes.pageY(curve.y().applyAsDouble(i));
      int index = ((int) (atY / cell)) * stride + (int) (atX / cell);
      if (axes.area().contains(atX, atY) && !taken.get(index)) {
        taken.set(index);
        if (curve.kind() == Kind.CROSSES) {
          pen.cross(atX, atY, 4.5, colour);
        } else {
          pen.dot(atX, atY, radius, colour);
        }
        if (hasBars()) {
          paintBar(pen, axes, i, atX);
        }
      }
    }
  }

  private void paintBar(Pen pen, Axes axes, int row, double atX) {
    double from = curve.spread().low().applyAsDouble(row);
    double to = curve.spread().high().applyAsDouble(row);
    if (to > from) {
      Path2D bar = new Path2D.Double();
      for (double end : new double[] {pageY(axes, from), pageY(axes, to)}) {
        bar.moveTo(atX - 3, end);
        bar.lineTo(atX + 3, end);
      }
      bar.moveTo(atX, pageY(axes, from));
      bar.lineTo(atX, pageY(axes, to));
      pen.draw(bar, curve.look().colour(), Pen.stroke(1));
    }
  }

  private static void extend(Path2D path, Axes axes, Point2D point) {
    Pen.extend(path, new Point2D.Double(held(axes.pageX(point.getX())), pageY(axes, point.getY())));
  }

  /** An interval that reaches zero on a log axis runs off the bottom. */
  private static double pageY(Axes axes, double y) {
    double at = axes.pageY(y);
    return Double.isNaN(at) ? FAR : held(at);
  }

  /** Rounds to a fiftieth of a pixel too, which keeps vector files short. */
  private static double held(double coordinate) {
    return Math.rint(50 * Math.max(-FAR, Math.min(FAR, coordinate))) / 50;
  }
}
