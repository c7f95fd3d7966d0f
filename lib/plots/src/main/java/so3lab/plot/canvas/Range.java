package so3lab.plot.canvas;

/** The closed interval from low to high. It is empty if low is above high. */
public record Range(double low, double high) {
  public static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  public boolean isEmpty() {
    return low > high;
  }

  public double span() {
    return high - low;
  }

  public boolean contains(double value) {
    return value >= low && value <= high;
  }

  /** Returns this widened to hold the value, unless the value is not finite. */
  public Range with(double value) {
    return !Double.isFinite(value) || contains(value)
        ? this
        : new Range(Math.min(low, value), Math.max(high, value));
  }

  /** Returns the range of this length about the same middle. */
  public Range withSpan(double span) {
    return new Range((low + high - span) / 2, (low + high + span) / 2);
  }

  public Range with(Range other) {
    return with(other.low).with(other.high);
  }
}
