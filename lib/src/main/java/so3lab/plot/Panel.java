package so3lab.plot;

import java.util.List;

/**
 * Curves that share a vertical axis.
 *
 * @param label with its unit; if that is (°), a wide axis is ticked in shares of a turn
 * @param always values that a linear axis covers whatever the data, such as zero for an error
 */
record Panel(String label, List<Curve> curves, Range always) {
  static final Range FROM_ZERO = new Range(0, 0);

  Panel(String label, List<Curve> curves) {
    this(label, curves, Range.EMPTY);
  }
}
