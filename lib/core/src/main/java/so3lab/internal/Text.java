package so3lab.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Numbers and shapes as messages show them, the same under every locale. */
public final class Text {
  private Text() {}

  /** Returns the value to six significant digits at most. */
  public static String number(double value) {
    return number(value, 6);
  }

  /** Returns the value to this many significant digits at most. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1e-5 && size < 1e12 ? rounded.toPlainString() : rounded.toString();
  }

  /** Returns a list such as (1, 0, 0.5). */
  public static String numbers(double... values) {
    return Arrays.stream(values).mapToObj(Text::number).collect(Collectors.joining(", ", "(", ")"));
  }

  /** Returns a shape such as [50,3,3]. */
  public static String shape(long... shape) {
    return Arrays.toString(shape).replace(" ", "");
  }
}
