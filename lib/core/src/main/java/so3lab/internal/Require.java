package so3lab.internal;

import java.util.List;
import java.util.concurrent.CancellationException;

/** Checks of arguments, whose messages name the argument, its value and the cure. */
public final class Require {
  private Require() {}

  public static <T> T present(String name, T value) {
    if (value == null) {
      throw new IllegalArgumentException(name + " is null: give it a value.");
    }
    return value;
  }

  public static String name(String name) {
    if (present("name", name).isBlank()) {
      throw new IllegalArgumentException("name is blank: give a name for tables and legends.");
    }
    return name;
  }

  /** Returns the value if it is finite and above zero; {@code cure} says what to give instead. */
  public static double positive(String name, double value, String cure) {
    return that(value > 0 && Double.isFinite(value), name, value, "positive and finite", cure);
  }

  public static double nonNegative(String name, double value, String cure) {
    return that(value >= 0 && Double.isFinite(value), name, value, "finite and not negative", cure);
  }

  public static double finite(String name, double value, String cure) {
    return that(Double.isFinite(value), name, value, "finite", cure);
  }

  public static double within(String name, double value, int low, int high, String cure) {
    return that(value >= low && value <= high, name, value, "from " + low + " to " + high, cure);
  }

  /** Refuses more than so many things, such as "panels". */
  public static void atMost(String things, int count, int most, String cure) {
    that(count <= most, "The number of " + things, count, "at most " + most, cure);
  }

  public static void exactly(String things, int count, int wanted, String cure) {
    that(count == wanted, "The number of " + things, count, Integer.toString(wanted), cure);
  }

  /** Returns the word if it is one of the choices of a kind, such as "sensor". */
  public static String among(String kind, String word, List<String> choices) {
    if (!choices.contains(present(kind, word))) {
      List<String> shown = choices.stream().map(one -> one.isEmpty() ? "\"\"" : one).toList();
      throw new IllegalArgumentException(
          "There is no %s \"%s\": choose from %s.".formatted(kind, word, shown));
    }
    return word;
  }

  /** Refuses limits that span no finite range; {@code cure} is for a low that is not finite. */
  public static void limits(double low, double high, String cure) {
    finite("low", low, cure);
    that(
        high > low && Double.isFinite(high - low),
        "high",
        high,
        "finite and above low = " + Text.number(low),
        "give the smaller limit first");
  }

  /** Returns the value if the rule holds, and otherwise says that it "must be {@code rule}". */
  public static double that(boolean holds, String name, double value, String rule, String cure) {
    if (!holds) {
      throw new IllegalArgumentException(
          name + " = " + Text.number(value) + ", but it must be " + rule + ": " + cure + ".");
    }
    return value;
  }

  /** Refuses a job before it starts if the heap cannot hold it. */
  public static void heap(String job, double bytes, String cure) {
    Runtime runtime = Runtime.getRuntime();
    if (bytes > spare(runtime) && bytes < runtime.maxMemory()) {
      System.gc();
    }
    if (bytes > spare(runtime)) {
      throw new IllegalArgumentException(
          job
              + " needs about "
              + Math.round(bytes / 1e6)
              + " MB, but only "
              + Math.round(spare(runtime) / 1e6)
              + " MB of the Java heap is free: "
              + cure
              + ", or start Java with a larger -Xmx (in a notebook, SO3LAB_HEAP).");
    }
  }

  private static double spare(Runtime runtime) {
    return 0.85 * (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
  }

  /** Ends a long loop when its thread has been interrupted, as the kernel's stop button does. */
  public static void notInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted.");
    }
  }
}
