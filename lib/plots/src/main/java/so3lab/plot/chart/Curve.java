package so3lab.plot.chart;

import java.util.function.IntToDoubleFunction;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Marker;
import so3lab.plot.canvas.Range;

/**
 * One series of a panel. Its values are read only when it is drawn, so a long recording is never
 * copied.
 *
 * @param name for the legend, where equal names share an entry; empty for none
 * @param y NaN where there is no value
 * @param spread an interval about each value, or null
 */
public record Curve(
    String name,
    Look look,
    Kind kind,
    int size,
    IntToDoubleFunction x,
    IntToDoubleFunction y,
    Spread spread) {

  /** How the values are joined. */
  public enum Kind {
    /** A line that breaks at every NaN. */
    LINE,
    /** A line of degrees that leaves the panel at ±180 and comes back at the other edge. */
    ANGLE,
    /** The same in arcseconds. */
    ARCSECONDS,
    /** A sensor's line, which skips the rows between its samples and breaks at a dropout. */
    SENSOR,
    /** Dots that are not joined. */
    POINTS,
    /** An × on each value, to flag it. */
    CROSSES,
    /** The outline of a histogram, filled by its spread. */
    BARS,
    /** No line, only the spread. */
    BAND,
    /** A shade of the panel's whole height wherever there is a value. */
    SHADE;

    /** Returns whether it shows values of its own, and is no remark on another curve's. */
    boolean isSeries() {
      return this != CROSSES && this != BAND && this != SHADE;
    }

    boolean isDots() {
      return this == POINTS || this == CROSSES;
    }
  }

  public record Spread(IntToDoubleFunction low, IntToDoubleFunction high) {}

  public Curve(String name, Look look, int size, IntToDoubleFunction x, IntToDoubleFunction y) {
    this(name, look, Kind.LINE, size, x, y, null);
  }

  public static Curve of(String name, Look look, Kind kind, double[] x, IntToDoubleFunction y) {
    return new Curve(name, look, kind, x.length, i -> x[i], y, null);
  }

  public Curve withName(String other) {
    return new Curve(other, look, kind, size, x, y, spread);
  }

  Curve withLook(Look other) {
    return new Curve(name, other, kind, size, x, y, spread);
  }

  public Curve withSpread(IntToDoubleFunction low, IntToDoubleFunction high) {
    return new Curve(name, look, kind, size, x, y, new Spread(low, high));
  }

  /** Returns it with x and y multiplied by these factors. An angle's can only be 1 or 3600. */
  Curve times(double across, double up) {
    Kind same = kind == Kind.ANGLE && up > 1 ? Kind.ARCSECONDS : kind;
    Spread wide = spread == null ? null : new Spread(times(spread.low, up), times(spread.high, up));
    return new Curve(name, look, same, size, times(x, across), times(y, up), wide);
  }

  private static IntToDoubleFunction times(IntToDoubleFunction values, double factor) {
    return i -> factor * values.applyAsDouble(i);
  }

  /** Returns its marker, or the fallback if it is a line and was given none. */
  Marker marker(Marker fallback) {
    if (!kind.isSeries()) {
      return kind == Kind.CROSSES ? Marker.CROSS : Marker.NONE;
    }
    Marker own = look.marker() == null ? fallback : look.marker();
    return kind == Kind.POINTS && own == Marker.NONE ? Marker.CIRCLE : own;
  }

  /** Returns the x that it covers, without those that a log axis cannot show. */
  Range xRange(boolean log) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      double value = x.applyAsDouble(i);
      if (Double.isFinite(value) && (!log || value > 0)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Range(low, high);
  }
}
