package so3lab.plot;

/** The closed interval from low to high. It is empty if low is above high. */
record Range(double low, double high) {
  static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  boolean isEmpty() {
    return low > high;
  }

  double span() {
    return high - low;
  }

  boolean contains(double value) {
    return value >= low && value <= high;
  }

  /** Returns this widened to hold the value, unless the value is not finite. */
  Range with(double value) {
    return !Double.isFinite(value) || contains(value)
        ? this
        : new Range(Math.min(low, value), Math.max(high, value));
  }

  Range with(Range other) {
    return with(other.low).with(other.high);
  }
}
