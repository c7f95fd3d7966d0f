package so3lab.notebook;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Text;
import so3lab.notebook.Exercise.Inputs;

/**
 * What makes a result right, and the words for each way of being wrong.
 *
 * @param reference null if there are only rules
 * @param shape null if the reference tells it
 */
@SuppressWarnings("ArrayRecordComponent") // Exercise hands over a copy.
record Rubric(
    Function<Inputs, ?> reference,
    double tolerance,
    long[] shape,
    List<Mistake> mistakes,
    List<Rule> rules) {
  static final Rubric EMPTY = new Rubric(null, 0, null, List.of(), List.of());

  /** A result this near a mistake's is that mistake, whatever its rounding. */
  private static final double MISTAKE_TOLERANCE = 1e-6;

  /** A result this near the reference has the right idea. */
  private static final double NEAR_MISS = 1e-5;

  /** A fault is named if its message tells the cause, and so needs no results beside it. */
  record Fault(String message, boolean isNamed) {}

  record Mistake(String message, Function<Inputs, ?> result) {}

  record Rule(String message, BiPredicate<Inputs, INDArray> holds) {}

  Rubric withReference(Function<Inputs, ?> function, double allowedError) {
    return new Rubric(function, allowedError, shape, mistakes, rules);
  }

  Rubric withShape(long[] expected) {
    return new Rubric(reference, tolerance, expected, mistakes, rules);
  }

  Rubric withMistake(String message, Function<Inputs, ?> result) {
    return new Rubric(
        reference, tolerance, shape, plus(mistakes, new Mistake(message, result)), rules);
  }

  Rubric withRule(String message, BiPredicate<Inputs, INDArray> holds) {
    return new Rubric(reference, tolerance, shape, mistakes, plus(rules, new Rule(message, holds)));
  }

  static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  boolean isEmpty() {
    return reference == null && rules.isEmpty();
  }

  /** Returns a right result, or null if there are only rules and no input named _expected. */
  Object expected(Trial trial) {
    return reference == null ? trial.find("_expected") : reference.apply(trial);
  }

  /** Returns what is wrong with the result, in the most telling words that apply. */
  Optional<Fault> fault(Inputs inputs, Object returned) {
    INDArray result = Trial.array(returned);
    if (result == null) {
      return unknown("your answer must return a number or an array of numbers");
    }
    INDArray expected = reference == null ? null : known(reference, inputs);
    long[] wanted = expected == null ? shape : expected.shape();
    if (wanted != null && !fits(result, wanted)) {
      return unknown(
          "your result has shape " + Text.shape(result.shape()) + ", not " + Text.shape(wanted));
    }
    if (!Arrays.stream(Flat.values(result)).allMatch(Double::isFinite)) {
      return unknown(
          "your result holds NaN or infinity. Look for a division by zero, or for sqrt or acos of"
              + " a number out of range");
    }
    double error = expected == null ? 0 : distance(result, expected);
    Optional<String> broken =
        rules.stream()
            .filter(rule -> !rule.holds.test(inputs, result))
            .map(Rule::message)
            .findFirst();
    if (error <= tolerance && broken.isEmpty()) {
      return Optional.empty();
    }
    if (expected != null && error > tolerance && error < NEAR_MISS) {
      return unknown(nearMiss(returned));
    }
    return mistake(inputs, result)
        .map(message -> new Fault(message, true))
        .or(() -> unknown(broken.orElse("the values are wrong")));
  }

  private static Optional<Fault> unknown(String message) {
    return Optional.of(new Fault(message, false));
  }

  private Optional<String> mistake(Inputs inputs, INDArray result) {
    double near = Math.max(tolerance, MISTAKE_TOLERANCE);
    return mistakes.stream()
        .filter(mistake -> distance(result, known(mistake.result, inputs)) <= near)
        .map(Mistake::message)
        .findFirst();
  }

  private String nearMiss(Object returned) {
    boolean floats = returned instanceof INDArray array && array.dataType() == DataType.FLOAT;
    return floats
        ? "your result holds floats, as Nd4j.eye and Nd4j.zeros do, and floats lose digits. Build"
            + " it from SO3.identity(), vector(…) and matrix(…), which hold doubles"
        : "your result is close, but not within "
            + Text.number(tolerance).replace('E', 'e')
            + ". Look for a threshold that is too coarse, or a formula that loses digits here";
  }

  private static boolean fits(INDArray result, long[] shape) {
    return Arrays.equals(result.shape(), shape) || (shape.length == 0 && result.length() == 1);
  }

  /** Returns the largest difference, relative to the largest expected element if that is over 1. */
  static double distance(INDArray result, INDArray expected) {
    if (!fits(result, expected.shape())) {
      return Double.POSITIVE_INFINITY;
    }
    double[] a = Flat.values(result);
    double[] b = Flat.values(expected);
    double difference = 0;
    double size = 1;
    for (int i = 0; i < a.length; i++) {
      difference = Math.max(difference, Math.abs(a[i] - b[i]));
      size = Math.max(size, Math.abs(b[i]));
    }
    return difference / size;
  }

  private static INDArray known(Function<Inputs, ?> function, Inputs inputs) {
    INDArray array = Trial.array(function.apply(inputs));
    if (array == null) {
      throw new IllegalStateException(
          "A reference or a mistake must return a number, a double[], a Matrix or an INDArray.");
    }
    return array;
  }
}
