package so3lab.plot.chart;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import so3lab.internal.Labels;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Range;

/**
 * Curves that share a vertical axis.
 *
 * @param label with its unit; if that is (°), a wide axis is ticked in shares of a turn
 * @param always values that a linear axis covers whatever the data, such as zero for an error
 * @param style of this panel's axis alone
 */
public record Panel(String label, List<Curve> curves, Range always, AxisStyle style) {
  public static final Range FROM_ZERO = new Range(0, 0);

  public Panel(String label, List<Curve> curves) {
    this(label, curves, Range.EMPTY);
  }

  public Panel(String label, List<Curve> curves, Range always) {
    this(label, curves, always, AxisStyle.DEFAULT);
  }

  /** Returns a copy with all that is asked of its axis. */
  public Panel withStyle(AxisStyle asked) {
    return new Panel(asked.labelOr(label), curves, always, style.with(asked));
  }

  /** Returns it in arcseconds, with x multiplied by a factor. A histogram keeps its area of 1. */
  Panel inArcseconds(double across) {
    boolean density = curves.stream().anyMatch(curve -> curve.kind() == Curve.Kind.BARS);
    double up = density ? 1 / across : Labels.toArcseconds(label);
    List<Curve> scaled = curves.stream().map(curve -> curve.times(across, up)).toList();
    return new Panel(Labels.inArcseconds(label), scaled, always, style.times(up));
  }

  Panel withEach(UnaryOperator<Curve> change) {
    return new Panel(label, curves.stream().map(change).toList(), always, style);
  }

  Panel withMore(List<Curve> more) {
    return new Panel(label, Stream.concat(curves.stream(), more.stream()).toList(), always, style);
  }
}
