package so3lab.internal;

import tech.tablesaw.api.Table;

/** The naming rule that ties a column of a table to the half-widths of its confidence intervals. */
public final class Intervals {
  private Intervals() {}

  /**
   * Returns the name of the column's half-widths, or null if the table has none: {@code a_ci_deg}
   * for {@code a_rms_deg} or {@code a_deg}, likewise in arcseconds, and {@code a_ci} for {@code a}.
   */
  public static String columnFor(Table table, String column) {
    String name = column.replaceFirst("(_rms|_difference)?(_deg|_arcsec)?$", "_ci$2");
    return table.containsColumn(name) ? name : null;
  }
}
