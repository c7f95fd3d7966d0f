package so3lab.plot.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.Marker;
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

  private static final double MARKER_GAP = 55;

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
    for (List<Point2D> piece : Stream.of(line, low, high).flatMap(List::stream).toList()) {
      for (Point2D point : piece) {
        range = widened(range, point.getX(), point.getY());
      }
    }
    return range;
  }

  private Range widened(Range range, double atX, double y) {
    return x.range().contains(atX) && (!logY || y > 0) ? range.with(y) : range;
  }

  /** Returns its place in the order of painting: noise first, and dashes last, to hide no line. */
  int depth(Scale y) {
    if (!curve.look().isSolid()) {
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
        List<Point2D> back = new ArrayList<>(low.get(k));
        Collections.reverse(back);
        back.addAll(0, high.get(k));
        pen.fill(path(axes, back), tint);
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
      Path2D path = path(axes, piece);
      all.append(path, false);
      if (piece.size() == 1) {
        pen.dot(path.getCurrentPoint().getX(), path.getCurrentPoint().getY(), 1.2, colour);
      }
    }
    // Dashes are lost in noise, so there a print in grey does without them.
    boolean solid = curve.look().isSolid() || (pen.page().grey() && !curve.look().chosen());
    boolean thin = solid && curve.kind() != Kind.BARS && ink(y) > NOISY;
    pen.draw(all, colour, thin ? THIN : curve.look().stroke());
    if (dotRadius() > 0) {
      paintDots(pen, axes);
    }
  }

  /**
   * Paints its marker, if it has one, now and then along a line of too many values for one each.
   */
  void paintMarkers(Pen pen, Axes axes) {
    Marker marker = dotRadius() > 0 ? Marker.NONE : curve.marker(Marker.NONE);
    if (marker == Marker.NONE) {
      return;
    }
    double last = Double.NaN;
    for (Point2D point : line.stream().flatMap(List::stream).toList()) {
      double atX = axes.pageX(point.getX());
      // Each shape starts elsewhere, so that lines that coincide show all of theirs.
      double stretch = Math.floor(atX / MARKER_GAP + 0.4 * Marker.ALL.indexOf(marker));
      if (Math.abs(stretch - last) > 0) {
        marker.paint(pen, atX, pageY(axes, point.getY()), 4, Color.WHITE);
        marker.paint(pen, atX, pageY(axes, point.getY()), 3, curve.look().colour());
      }
      last = stretch;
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
    double radius = curve.kind() == Kind.CROSSES ? 4.5 : dotRadius();
    double cell = curve.size() <= 20_000 ? 0.5 : 2;
    int stride = (int) (axes.area().getMaxX() / cell) + 1;
    BitSet taken = new BitSet();
    for (int i = 0; i < curve.size(); i++) {
      double atX = axes.pageX(curve.x().applyAsDouble(i));
      double atY = axes.pageY(curve.y().applyAsDouble(i));
      int index = ((int) (atY / cell)) * stride + (int) (atX / cell);
      if (axes.area().contains(atX, atY) && !taken.get(index)) {
        taken.set(index);
        curve.marker(Marker.CIRCLE).paint(pen, atX, atY, radius, curve.look().colour());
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

  private static Path2D path(Axes axes, List<Point2D> points) {
    Path2D path = new Path2D.Double();
    points.forEach(p -> Pen.extend(path, held(axes.pageX(p.getX())), pageY(axes, p.getY())));
    return path;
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
