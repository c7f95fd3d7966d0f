package so3lab.plot.chart;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;
import so3lab.plot.canvas.Scale;

/**
 * A curve thinned to what the page can show. Of the points that fall in one column of pixels, it
 * keeps the first, the lowest, the highest and the last, so the picture and its peaks are those of
 * the whole series (the M4 rule of Jugel and others, 2014).
 */
final class Trace {
  /** Far more than a series in order can leave, and the most that draws in a second or two. */
  private static final int MOST_POINTS = 100_000;

  /** A sensor has dropped out after this many times its mean spacing without a sample. */
  private static final double DROPOUT = 20;

  /** Runs of points that are joined. */
  private final List<List<Point2D>> pieces = new ArrayList<>();

  private List<Point2D> piece = new ArrayList<>();
  private int kept;

  private int count;
  private final double[] xs = new double[4];
  private final double[] ys = new double[4];
  private boolean lowCameLast;

  private Trace() {}

  /** Returns the runs of joined points that show the curve on an x axis of so many columns. */
  static List<List<Point2D>> thin(Curve curve, Scale axis, int columns, boolean logY) {
    Trace trace = new Trace();
    boolean angle = curve.kind() == Curve.Kind.ANGLE || curve.kind() == Curve.Kind.ARCSECONDS;
    double whole = curve.kind() == Curve.Kind.ANGLE ? 360 : 360 * 3600;
    boolean sensor = curve.kind() == Curve.Kind.SENSOR;
    double longestGap = sensor ? DROPOUT * meanSpacing(curve) : Double.POSITIVE_INFINITY;
    double column = Double.NaN;
    double lastBreak = Double.NaN;
    double lastX = Double.NaN;
    double lastY = Double.NaN;
    boolean broken = false;
    for (int i = 0; i < curve.size(); i++) {
      double x = curve.x().applyAsDouble(i);
      double y = curve.y().applyAsDouble(i);
      double here = Math.max(-1, Math.min(columns, Math.floor(columns * axis.fraction(x))));
      if (Double.isNaN(here) || !Double.isFinite(y) || (logY && y <= 0)) {
        broken |= !sensor;
        continue;
      }
      if (angle && Math.abs(y - lastY) > whole / 2) {
        y -= whole * Math.rint((y - lastY) / whole);
      }
      // One break in a column is all that can be seen, and more would undo the thinning.
      boolean breaks = (broken || x - lastX > longestGap) && here != lastBreak;
      if (here != column || breaks) {
        trace.endColumn();
      }
      if (breaks) {
        trace.endPiece();
        lastBreak = here;
      }
      trace.add(x, y);
      column = here;
      lastX = x;
      lastY = y;
      broken = false;
    }
    trace.endColumn();
    trace.endPiece();
    return angle ? wrapped(trace.pieces, whole) : trace.pieces;
  }

  private static double meanSpacing(Curve curve) {
    int measured = 0;
    for (int i = 0; i < curve.size(); i++) {
      measured += Double.isFinite(curve.y().applyAsDouble(i)) ? 1 : 0;
    }
    return curve.xRange(false).span() / Math.max(1, measured);
  }

  /** Cuts unwrapped angles where they pass ± half a whole turn, and brings each part within it. */
  private static List<List<Point2D>> wrapped(List<List<Point2D>> unwrapped, double whole) {
    Trace trace = new Trace();
    for (List<Point2D> line : unwrapped) {
      Point2D from = line.get(0);
      long turn = (long) Math.rint(from.getY() / whole);
      for (Point2D to : line) {
        long target = (long) Math.rint(to.getY() / whole);
        while (Math.abs(to.getY() - whole * turn) > whole * (0.5 + 3e-12)) {
          int side = Long.signum(target - turn);
          double share = (whole * (turn + 0.5 * side) - from.getY()) / (to.getY() - from.getY());
          double x = from.getX() + share * (to.getX() - from.getX());
          trace.piece.add(new Point2D.Double(x, whole / 2 * side));
          trace.endPiece();
          trace.piece.add(new Point2D.Double(x, -whole / 2 * side));
          // One whole turn inside a column fills it, so further turns would add nothing.
          turn = Math.abs(target - turn) > 2 ? target - side : turn + side;
        }
        trace.piece.add(new Point2D.Double(to.getX(), to.getY() - whole * turn));
        from = to;
      }
      trace.endPiece();
    }
    return trace.pieces;
  }

  /** Slots 0 to 3 hold the column's first, lowest, highest and last point. */
  private void add(double x, double y) {
    if (count == 0) {
      put(0, x, y);
    }
    if (count == 0 || y < ys[1]) {
      put(1, x, y);
      lowCameLast = true;
    }
    if (count == 0 || y > ys[2]) {
      put(2, x, y);
      lowCameLast = false;
    }
    put(3, x, y);
    count++;
  }

  private void put(int slot, double x, double y) {
    xs[slot] = x;
    ys[slot] = y;
  }

  private void endColumn() {
    if (count > 0) {
      keep(0);
      keep(lowCameLast ? 2 : 1);
      keep(lowCameLast ? 1 : 2);
      keep(3);
      count = 0;
    }
  }

  private void keep(int slot) {
    Point2D point = new Point2D.Double(xs[slot], ys[slot]);
    if (piece.isEmpty() || !piece.get(piece.size() - 1).equals(point)) {
      piece.add(point);
      if (++kept > MOST_POINTS) {
        throw new IllegalArgumentException(
            "A line goes back and forth along x through more than "
                + MOST_POINTS
                + " points: sort the table by x, or use Plots.points.");
      }
    }
  }

  private void endPiece() {
    if (!piece.isEmpty()) {
      pieces.add(piece);
      piece = new ArrayList<>();
    }
  }
}
