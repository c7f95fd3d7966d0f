package so3lab.plot.canvas;

/**
 * The sheet that a figure fills. It is drawn in units in which a label is 12 high, so on paper its
 * lines and margins grow with its text.
 *
 * @param width in CSS pixels, of which 96 make an inch
 * @param points the size of all text, which makes it a page of paper; or 0 for a screen
 * @param grey whether curves must be told apart without their colours
 */
public record Page(double width, double height, double points, boolean grey) {
  public static final double PIXELS_PER_MM = 96 / 25.4;

  /** A label's 12 CSS pixels. */
  public static final double SCREEN_POINTS = 9;

  public boolean onPaper() {
    return points > 0;
  }

  /** Returns the CSS pixels in a unit of the drawing. */
  public double zoom() {
    return onPaper() ? points / SCREEN_POINTS : 1;
  }

  /** Returns the width to arrange a drawing for. On a screen, that is always the default. */
  public double room(double width) {
    return onPaper() ? width : Drawing.WIDTH;
  }

  /** Refuses to print a drawing that has no room. */
  public void require(boolean fits) {
    if (onPaper() && !fits) {
      throw new IllegalArgumentException(
          "The figure is too small for its text and panels: give it a larger withSizeMm, or a smaller withFontSize.");
    }
  }
}
