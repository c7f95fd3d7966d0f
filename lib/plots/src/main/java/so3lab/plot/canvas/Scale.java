package so3lab.plot.canvas;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import so3lab.internal.Text;

/** One axis: which values it spans, where each lies along it, and where its ticks are. */
public record Scale(Range range, boolean log, List<Tick> ticks) {
  /** A grid line, with a label that may be empty. */
  record Tick(double value, String label) {}

  /** Returns an axis over the range, widened at each end by this share of its length. */
  public static Scale fit(Range data, boolean log, double margin) {
    Range range = data.isEmpty() ? new Range(log ? 1 : 0, log ? 10 : 1) : data;
    double size = Math.max(Math.abs(range.low()), Math.abs(range.high()));
    if (range.span() <= 1e-12 * size || range.span() < 1e-290) {
      double half = size < 1e-290 ? 1 : 0.1 * size;
      range = new Range(range.low() - (log ? 0.1 * size : half), range.high() + half);
    }
    if (!log) {
      double pad = margin * range.span();
      range = new Range(range.low() - pad, range.high() + pad);
      return new Scale(range, false, evenTicks(range, 7));
    }
    double factor = Math.exp(margin * (Math.log(range.high()) - Math.log(range.low())));
    range = new Range(range.low() / factor, range.high() * factor);
    return new Scale(
        range, true, range.high() < 3 * range.low() ? evenTicks(range, 7) : logTicks(range));
  }

  /** Returns an axis with one unit for each label, the first centred on 0. */
  public static Scale categories(List<String> labels) {
    List<Tick> ticks = new ArrayList<>();
    labels.forEach(label -> ticks.add(new Tick(ticks.size(), label)));
    return new Scale(new Range(-0.5, labels.size() - 0.5), false, ticks);
  }

  /**
   * Returns this with at most so many steps between its ticks, if it is linear. They are simple
   * shares of a turn if it spans enough degrees.
   */
  public Scale ticked(double mostSteps, boolean degrees) {
    for (int step : new int[] {30, 45, 90, 180}) {
      if (!log && degrees && range.span() >= 85 && range.span() <= step * mostSteps) {
        return new Scale(range, false, multiples(range, step));
      }
    }
    return log ? this : new Scale(range, false, evenTicks(range, Math.max(4, mostSteps)));
  }

  /** Returns how far along the axis the value lies, from 0 to 1; NaN if it has no place on it. */
  public double fraction(double value) {
    if (!Double.isFinite(value) || (log && value <= 0)) {
      return Double.NaN;
    }
    return log
        ? (Math.log(value) - Math.log(range.low()))
            / (Math.log(range.high()) - Math.log(range.low()))
        : (value - range.low()) / range.span();
  }

  /** Returns a tick's label, with a true minus sign. */
  public static String label(double value, int digits) {
    double size = Math.abs(value);
    String text = Text.number(value, digits);
    if (size >= 1e7 && digits <= 6) {
      text = new BigDecimal(text).stripTrailingZeros().toString();
    }
    return text.toLowerCase(Locale.ROOT).replace("+", "").replace('-', '−');
  }

  /** Returns the least of 1, 2 or 5 times a power of ten that is not below the value. */
  public static double roundUp(double value) {
    double decade = Math.pow(10, Math.floor(Math.log10(value)));
    double digit = value / decade - 1e-9;
    return decade * (digit > 5 ? 10 : digit > 2 ? 5 : digit > 1 ? 2 : 1);
  }

  private static List<Tick> evenTicks(Range range, double mostSteps) {
    return multiples(range, roundUp(range.span() / mostSteps));
  }

  private static List<Tick> multiples(Range range, double step) {
    List<Tick> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(range.low() / step); i * step <= range.high(); i++) {
      ticks.add(new Tick(i * step, label(i * step, 14)));
    }
    return ticks;
  }

  private static List<Tick> logTicks(Range range) {
    double first = Math.log10(range.low());
    double last = Math.log10(range.high());
    double decades = last - first;
    int stride = (int) Math.ceil(decades / 8);
    boolean powers = first < -4 || last >= 5;
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(first); power <= last; power++) {
      for (int digit = 1; digit <= (decades > 4 ? 1 : 9); digit++) {
        double value = digit * Math.pow(10, power);
        boolean named =
            digit == 1
                || (decades <= 2.5 && (digit == 2 || digit == 5))
                || (decades <= 1.2 && (digit == 3 || digit == 7));
        if (range.contains(value) && power % stride == 0) {
          String label = powers ? (digit == 1 ? "" : digit + "×") + power(power) : label(value, 1);
          ticks.add(new Tick(value, named ? label : ""));
        }
      }
    }
    return ticks;
  }

  private static String power(int exponent) {
    StringBuilder text = new StringBuilder("10");
    Integer.toString(exponent)
        .chars()
        .forEach(c -> text.append(c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(c - '0')));
    return text.toString();
  }
}
