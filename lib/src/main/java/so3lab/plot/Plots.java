package so3lab.plot;

import so3lab.plot.Curve.Kind;
import tech.tablesaw.api.Table;

/**
 * The figures. A filter has the same colour-blind-safe colour in all of them, found by its name.
 * Long series are thinned to the page without losing a peak, and a missing value leaves a gap.
 */
public final class Plots {
  private Plots() {}

  /**
   * Returns columns of a table as lines against the column x, joined in the order of the rows.
   *
   * <p>If the table has a column {@code filter}, there is a line for each of its values and a panel
   * for each y. Otherwise there is a line for each y, in one panel if they have the same unit.
   * Labels come from the names: {@code t} is time, and the endings {@code _deg}, {@code _rad},
   * {@code _deg_s}, {@code _rad_s}, {@code _s}, {@code _ms} and {@code _hz} are units. Confidence
   * intervals are drawn if the table has their half-widths: {@code a_ci_deg} for {@code a_rms_deg}
   * or {@code a_deg}, and {@code a_ci} for {@code a}.
   */
  public static Figure lines(Table table, String x, String... y) {
    return new Figure("", TablePlots.chart(table, Kind.LINE, x, y));
  }

  /** Returns what {@link #lines} does, with a dot for each row and no line between them. */
  public static Figure points(Table table, String x, String... y) {
    return new Figure("", TablePlots.chart(table, Kind.POINTS, x, y));
  }
}
