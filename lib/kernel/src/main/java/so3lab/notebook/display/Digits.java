package so3lab.notebook.display;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;

/**
 * How to print numbers that stand together, so that their decimal points line up: exactly if they
 * are short, such as 0.25, and otherwise to about four significant digits.
 *
 * @param decimals places after the point
 * @param tiny a value below this, but not zero, is printed with an exponent
 */
record Digits(int decimals, double tiny) {
  private static final int SIGNIFICANT = 4;
  private static final int LONGEST_EXACT = 7;
  private static final double SMALLEST_PLAIN = 1e-4;
  private static final double LARGEST_PLAIN = 1e15;

  /** For a column, whose small values matter as much as its large ones. */
  static Digits forColumn(double... values) {
    double[] sizes = sizes(values);
    if (sizes.length == 0) {
      return new Digits(0, 0);
    }
    int least = placesFor(sizes[sizes.length - 1], SIGNIFICANT);
    int places = Math.max(least, Math.min(least + 2, placesFor(sizes[0], SIGNIFICANT - 1)));
    int exact = exactPlaces(sizes, LONGEST_EXACT);
    return exact <= 4
        ? new Digits(exact, SMALLEST_PLAIN)
        : new Digits(Math.min(places, exact), Math.max(SMALLEST_PLAIN, Math.pow(10, 1 - places)));
  }

  /** For estimates and their intervals: two decimals, or up to six if an estimate is small. */
  static Digits forEstimates(double... values) {
    double[] sizes = sizes(values);
    int places = sizes.length == 0 ? 2 : placesFor(sizes[0], SIGNIFICANT - 1);
    return new Digits(Math.max(2, Math.min(6, places)), 0);
  }

  /** For a matrix, in which rounding error beside a large entry should read as zero. */
  static Digits forArray(double... values) {
    double[] sizes = sizes(values);
    double largest = sizes.length == 0 ? 1 : sizes[sizes.length - 1];
    if (largest < SMALLEST_PLAIN) {
      return new Digits(0, SMALLEST_PLAIN);
    }
    double[] telling = Arrays.stream(sizes).filter(size -> size > 1e-13 * largest).toArray();
    int places = placesFor(largest, largest < 1 ? SIGNIFICANT : SIGNIFICANT + 1);
    int exact = exactPlaces(telling, LONGEST_EXACT);
    return new Digits(exact <= 6 ? exact : places, 0);
  }

  /** For time stamps, which must differ from row to row however late they are. */
  static Digits forStamps(double... values) {
    int places = 3;
    for (int i = 1; i < values.length; i++) {
      double step = Math.abs(values[i] - values[i - 1]);
      places = step > 1e-9 ? Math.max(places, placesFor(step, 1)) : places;
    }
    return new Digits(Math.min(places, exactPlaces(sizes(values), 15)), 0);
  }

  String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
    }
    double size = Math.abs(value);
    if (size >= LARGEST_PLAIN || (size > 0 && size < tiny)) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }

  /** Returns the sizes of the values that could be printed without an exponent, ascending. */
  private static double[] sizes(double[] values) {
    return Arrays.stream(values)
        .map(Math::abs)
        .filter(v -> v > 0 && v < LARGEST_PLAIN)
        .sorted()
        .toArray();
  }

  private static int placesFor(double size, int significant) {
    return Math.max(0, significant - 1 - (int) Math.floor(Math.log10(size) + 1e-9));
  }

  /** Returns the places that show every value up to rounding error, or many if one is long. */
  private static int exactPlaces(double[] sizes, int longest) {
    int places = 0;
    for (double size : sizes) {
      BigDecimal clean = BigDecimal.valueOf(size).round(new MathContext(13)).stripTrailingZeros();
      boolean isLong = clean.precision() > longest && clean.scale() > 0;
      places = Math.max(places, isLong ? Integer.MAX_VALUE : clean.scale());
    }
    return places;
  }
}
