package so3lab.notebook;

import java.util.ArrayList;
import java.util.List;
import so3lab.internal.Require;
import so3lab.notebook.display.Knob;

/**
 * A slider, a list of choices or a switch, for {@link Play}. It is immutable.
 *
 * @param <T> what the control gives to the function
 */
public final class Control<T> {
  private final Knob knob;

  private Control(Knob knob) {
    this.knob = knob;
  }

  /** Returns a slider of 100 or more round steps, which starts in the middle. */
  public static Control<Double> slider(String name, double low, double high) {
    return new Control<>(Knob.Slider.of(name, Knob.Spacing.EVEN, low, high));
  }

  /**
   * Returns a slider with as much room for 0.01 to 0.1 as for 1 to 10, which starts in the middle.
   * Give the limits themselves, not their logarithms. Its values have three significant digits.
   */
  public static Control<Double> logSlider(String name, double low, double high) {
    Require.positive("low", low, "give the smallest value itself, such as 0.001");
    return new Control<>(Knob.Slider.of(name, Knob.Spacing.LOGARITHMIC, low, high));
  }

  /** Returns a slider over whole numbers, both limits included, which starts in the middle. */
  public static Control<Integer> integer(String name, int low, int high) {
    return new Control<>(Knob.Slider.of(name, Knob.Spacing.WHOLE, low, high));
  }

  /**
   * Returns a list to choose from, which starts at the first option. A filter is shown by its name,
   * and any other option by its {@code toString()}.
   */
  @SafeVarargs
  public static <T> Control<T> choice(String name, T... options) {
    List<T> all = new ArrayList<>();
    for (T option : options) {
      all.add(option);
    }
    return choice(name, all);
  }

  /** Returns a list of these options to choose from, which starts at the first. */
  public static <T> Control<T> choice(String name, List<T> options) {
    return new Control<>(Knob.Choice.of(name, options));
  }

  /** Returns a switch, which starts off. */
  public static Control<Boolean> toggle(String name) {
    return new Control<>(new Knob.Toggle(Require.name(name), false));
  }

  /**
   * Returns a copy that starts at this value, which is also the one that a saved notebook shows.
   */
  public Control<T> startingAt(T value) {
    return new Control<>(knob.startingAt(Require.present("value", value)));
  }

  /** Returns a copy that starts at this number, which may be written as 30 or as 30.0. */
  public Control<T> startingAt(double value) {
    return new Control<>(knob.startingAt(value));
  }

  Knob knob() {
    return knob;
  }

  /** Each factory pairs T with a knob that gives such values. */
  @SuppressWarnings("unchecked")
  T valueAt(double position) {
    return (T) knob.valueAt(position);
  }

  @Override
  public String toString() {
    return knob.describe(knob.start());
  }
}
