package so3lab.plot.canvas;

import java.util.List;
import java.util.stream.Stream;

/**
 * What the user has asked of one axis.
 *
 * @param label or null for the figure's own
 * @param range or null to fit the data
 * @param marks reference lines across this axis
 */
public record AxisStyle(String label, boolean log, Range range, List<Mark> marks) {
  public static final AxisStyle DEFAULT = new AxisStyle(null, false, null, List.of());

  /** A reference line at one value. */
  public record Mark(double value, String label) {}

  public AxisStyle withLabel(String text) {
    return new AxisStyle(text, log, range, marks);
  }

  public AxisStyle withLog() {
    return new AxisStyle(label, true, range, marks);
  }

  public AxisStyle withRange(Range limits) {
    return new AxisStyle(label, log, limits, marks);
  }

  public AxisStyle withMarks(List<Mark> more) {
    return with(new AxisStyle(null, false, null, more));
  }

  /** Returns this with all that the other asks for: its marks are added, and the rest overrides. */
  public AxisStyle with(AxisStyle other) {
    return new AxisStyle(
        other.labelOr(label),
        log || other.log,
        other.range == null ? range : other.range,
        Stream.concat(marks.stream(), other.marks.stream()).distinct().toList());
  }

  /** Returns this for values that are multiplied by the factor, with no label. */
  public AxisStyle times(double factor) {
    Range limits = range == null ? null : new Range(factor * range.low(), factor * range.high());
    List<Mark> lines = marks.stream().map(m -> new Mark(factor * m.value(), m.label())).toList();
    return new AxisStyle(null, log, limits, lines);
  }

  public String labelOr(String fallback) {
    return label == null ? fallback : label;
  }
}
