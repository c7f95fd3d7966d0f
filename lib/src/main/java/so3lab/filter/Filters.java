package so3lab.filter;

/** Makes every filter. */
public final class Filters {
  private Filters() {}
}
