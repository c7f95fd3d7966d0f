package so3lab.notebook.display;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import so3lab.filter.Filter;
import so3lab.internal.Require;
import so3lab.internal.Text;

/**
 * What one control offers, and which of Jupyter's widgets shows it. Its position is a number: a
 * slider's value, the index of a choice, or 0 and 1 for off and on.
 */
public sealed interface Knob {
  String name();

  /** Returns the position that it starts at. */
  double start();

  Knob startingAt(Object value);

  Object valueAt(double position);

  /** Returns the widget's name in {@code @jupyter-widgets/controls}. */
  String widget();

  /** Returns the widget's attributes at the start. */
  Map<String, Object> attributes();

  /** Returns a line such as "γ = 0.9". */
  default String describe(double position) {
    return name() + " = " + label(valueAt(position));
  }

  private static String label(Object value) {
    if (value instanceof Double number) {
      return Text.number(number, 12);
    }
    return value instanceof Filter filter ? filter.name() : value.toString();
  }

  private static IllegalArgumentException refusal(Knob knob, Object value, String allowed) {
    return new IllegalArgumentException(
        knob.name() + " cannot start at " + label(value) + ": give " + allowed + ".");
  }

  /** How a slider's values lie along it. */
  enum Spacing {
    EVEN,
    LOGARITHMIC,
    WHOLE
  }

  /** A number between two limits. */
  record Slider(String name, Spacing spacing, double low, double high, double start)
      implements Knob {
    private static final int FEWEST_STEPS = 100;
    private static final MathContext LOGARITHMIC_DIGITS = new MathContext(3);

    public static Slider of(String name, Spacing spacing, double low, double high) {
      Require.limits(low, high, "give the smallest value");
      Slider slider = new Slider(Require.name(name), spacing, low, high, low);
      double middle =
          spacing == Spacing.LOGARITHMIC
              ? Math.sqrt(low) * Math.sqrt(high)
              : low + (high - low) / 2;
      return slider.startingAt(slider.valueAt(middle));
    }

    @Override
    public Slider startingAt(Object value) {
      double at = value instanceof Number number ? number.doubleValue() : Double.NaN;
      if (!(at >= low && at <= high) || (spacing == Spacing.WHOLE && at != Math.rint(at))) {
        String kind = spacing == Spacing.WHOLE ? "a whole number" : "a number";
        throw refusal(this, value, kind + " from " + label(low) + " to " + label(high));
      }
      return new Slider(name, spacing, low, high, at);
    }

    /** The function gets the number that the reader sees, without the browser's rounding errors. */
    @Override
    public Object valueAt(double position) {
      if (spacing == Spacing.WHOLE) {
        return (int) Math.max(low, Math.min(high, Math.floor(position)));
      }
      if (Math.abs(along(position) - along(start)) < 1e-6 * (along(high) - along(low))) {
        return start;
      }
      BigDecimal exact = BigDecimal.valueOf(position);
      BigDecimal shown =
          spacing == Spacing.LOGARITHMIC
              ? exact.round(LOGARITHMIC_DIGITS)
              : exact.setScale(decimals(), RoundingMode.HALF_UP);
      return Math.max(low, Math.min(high, shown.doubleValue()));
    }

    @Override
    public String widget() {
      return switch (spacing) {
        case EVEN -> "FloatSlider";
        case LOGARITHMIC -> "FloatLogSlider";
        case WHOLE -> "IntSlider";
      };
    }

    @Override
    public Map<String, Object> attributes() {
      String format =
          switch (spacing) {
            case EVEN -> "." + Math.max(0, decimals()) + "f";
            case LOGARITHMIC -> "." + LOGARITHMIC_DIGITS.getPrecision() + "~g";
            case WHOLE -> "d";
          };
      return Map.of(
          "min", along(low),
          "max", along(high),
          "step", step(),
          "value", start,
          "readout_format", format);
    }

    /** The browser moves the handle to a step as soon as it is drawn, so the start must be one. */
    private double step() {
      double round =
          switch (spacing) {
            case EVEN -> Math.pow(10, -decimals());
            case LOGARITHMIC -> (along(high) - along(low)) / FEWEST_STEPS;
            case WHOLE -> 1;
          };
      double toStart = along(start) - along(low);
      return toStart == 0 ? round : toStart / Math.max(1, Math.rint(toStart / round));
    }

    /** Returns enough decimals for the fewest steps, and one more if the start needs it. */
    private int decimals() {
      int decimals = (int) Math.ceil(-Math.log10((high - low) / FEWEST_STEPS) - 1e-9);
      int ofStart = BigDecimal.valueOf(start).stripTrailingZeros().scale();
      return start != 0 && ofStart == decimals + 1 ? ofStart : decimals;
    }

    private double along(double value) {
      return spacing == Spacing.LOGARITHMIC ? Math.log10(value) : value;
    }
  }

  /** One of several options. */
  record Choice(String name, List<?> options, double start) implements Knob {
    public static Choice of(String name, List<?> options) {
      Require.present("options", options).forEach(each -> Require.present("an option", each));
      if (options.isEmpty()) {
        throw new IllegalArgumentException(name + " has no options: give at least one.");
      }
      return new Choice(Require.name(name), List.copyOf(options), 0);
    }

    /** Filters have no equality of their own, and 50 may be given for 50.0, so labels count too. */
    @Override
    public Choice startingAt(Object value) {
      int index = options.contains(value) ? options.indexOf(value) : labels().indexOf(label(value));
      if (index < 0) {
        throw refusal(this, value, "one of " + String.join(", ", labels()));
      }
      return new Choice(name, options, index);
    }

    @Override
    public Object valueAt(double position) {
      return options.get((int) position);
    }

    @Override
    public String widget() {
      return "Dropdown";
    }

    @Override
    public Map<String, Object> attributes() {
      List<String> labels = labels();
      List<String> distinct =
          IntStream.range(0, labels.size())
              .mapToObj(
                  i -> labels.get(i) + (labels.indexOf(labels.get(i)) < i ? " #" + (i + 1) : ""))
              .toList();
      return Map.of("_options_labels", distinct, "index", (int) start);
    }

    private List<String> labels() {
      return options.stream().map(Knob::label).toList();
    }
  }

  /** Off or on. */
  record Toggle(String name, boolean on) implements Knob {
    @Override
    public double start() {
      return on ? 1 : 0;
    }

    @Override
    public Toggle startingAt(Object value) {
      if (value instanceof Boolean given) {
        return new Toggle(name, given);
      }
      throw refusal(this, value, "true or false");
    }

    @Override
    public Object valueAt(double position) {
      return position != 0;
    }

    @Override
    public String widget() {
      return "Checkbox";
    }

    @Override
    public Map<String, Object> attributes() {
      return Map.of("value", on);
    }
  }
}
