package so3lab.notebook;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Require;

/** The inputs of one trial of an exercise. */
final class Trial implements Exercise.Inputs {
  private final SortedMap<String, Object> values;
  private final Runnable onGet;

  private Trial(SortedMap<String, Object> values, Runnable onGet) {
    this.values = values;
    this.onGet = onGet;
  }

  static Trial of(Map<String, ?> values) {
    return new Trial(new TreeMap<>(Require.present("The map of inputs", values)), () -> {});
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T get(String name) {
    if (!values.containsKey(name)) {
      throw new IllegalArgumentException(
          "There is no input \"" + name + "\": choose from " + values.keySet() + ".");
    }
    onGet.run();
    return (T) values.get(name);
  }

  /** Returns the input of this name, secret or not, or null. */
  Object find(String name) {
    return values.get(name);
  }

  /** Returns the names of the inputs that an answer sees. */
  List<String> names() {
    return values.keySet().stream().filter(name -> !name.startsWith("_")).toList();
  }

  /** Returns the inputs without the secret ones, and with arrays that the answer may spoil. */
  Trial forAnswer(Runnable onGet) {
    SortedMap<String, Object> copies = new TreeMap<>(values);
    copies.keySet().retainAll(names());
    copies.replaceAll((name, value) -> copy(value));
    return new Trial(copies, onGet);
  }

  private static Object copy(Object value) {
    if (value instanceof INDArray array) {
      return array.dup();
    }
    return value instanceof double[] numbers ? numbers.clone() : value;
  }

  /** Returns the name of an array that no longer equals the one it was copied from. */
  Optional<String> changedFrom(Trial original) {
    return values.keySet().stream()
        .filter(name -> !Arrays.equals(numbers(find(name)), numbers(original.find(name))))
        .findFirst();
  }

  private static double[] numbers(Object value) {
    if (value instanceof INDArray array) {
      return Flat.values(array);
    }
    return value instanceof double[] numbers ? numbers : new double[0];
  }

  /** Returns an input or a result as an array of doubles, or null if it is not numbers. */
  static INDArray array(Object value) {
    if (value instanceof Number number) {
      return Flat.array(new double[] {number.doubleValue()});
    }
    if (value instanceof Matrix matrix) {
      return matrix.toINDArray();
    }
    if (value instanceof double[] numbers) {
      return Flat.array(numbers, numbers.length);
    }
    return value instanceof INDArray array && array.dataType().isNumerical()
        ? Flat.array(Flat.values(array), array.shape())
        : null;
  }

  @Override
  public String toString() {
    return Printout.briefInputs("The inputs:", this).strip();
  }
}
