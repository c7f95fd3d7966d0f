package so3lab.internal;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import tech.tablesaw.api.Table;

/**
 * Reads whatever holds a user's values in order: a Java array, an {@code INDArray}, a list, a
 * stream or a table's column. It copies them, and starts ND4J only for an {@code INDArray}.
 */
public final class Sequence {
  private Sequence() {}

  /** Returns the elements, boxed; null where a table's column has no value. */
  public static List<Object> elements(String name, Object values) {
    if (values instanceof Table table) {
      throw new IllegalArgumentException(
          name
              + " is a whole table: name one of its columns too, from "
              + table.columnNames()
              + ".");
    }
    List<Object> elements = new ArrayList<>();
    if (Require.present(name, values).getClass().isArray()) {
      for (int i = 0; i < Array.getLength(values); i++) {
        elements.add(Array.get(values, i));
      }
    } else if (values instanceof Iterable<?> list) {
      list.forEach(elements::add);
    } else if (values instanceof BaseStream<?, ?> stream) {
      stream.iterator().forEachRemaining(elements::add);
    } else if (values instanceof INDArray) {
      Arrays.stream(numbers(name, values)).forEach(elements::add);
    } else {
      throw new IllegalArgumentException(
          name
              + " is "
              + describe(values)
              + ", but must hold a series of values: give a double[], an INDArray or a list.");
    }
    return elements;
  }

  /** Returns one series of numbers, with NaN where one is missing. */
  public static double[] numbers(String name, Object values) {
    List<double[]> columns = columns(name, values);
    if (columns.size() != 1) {
      throw new IllegalArgumentException(
          name + " has " + columns.size() + " columns, but must be one series: pick one of them.");
    }
    return columns.get(0);
  }

  /** Returns one series, or the m series of an array [n,m] or of a list of n rows. */
  public static List<double[]> columns(String name, Object values) {
    if (values instanceof double[] numbers) {
      return List.of(numbers.clone());
    }
    if (values instanceof INDArray array) {
      boolean series = array.rank() < 2 || array.isRowVector();
      double[] flat = series ? Flat.values(array) : Flat.values(name, array, "[n,m]");
      int width = series ? 1 : (int) array.size(1);
      return IntStream.range(0, width).mapToObj(i -> Flat.column(flat, width, i)).toList();
    }
    List<Object> elements = elements(name, values);
    List<double[]> columns = new ArrayList<>();
    for (int i = 0; i < elements.size(); i++) {
      double[] row = row(name, elements.get(i));
      for (int k = 0; i == 0 && k < row.length; k++) {
        columns.add(new double[elements.size()]);
      }
      if (row.length != columns.size()) {
        throw new IllegalArgumentException(
            name + " has rows of different lengths: give each " + columns.size() + " numbers.");
      }
      for (int k = 0; k < row.length; k++) {
        columns.get(k)[i] = row[k];
      }
    }
    return elements.isEmpty() ? List.of(new double[0]) : columns;
  }

  private static double[] row(String name, Object element) {
    if (element == null) {
      return new double[] {Double.NaN};
    }
    if (element instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (element instanceof Boolean flag) {
      return new double[] {flag ? 1 : 0};
    }
    if (element instanceof double[] || element instanceof INDArray) {
      return numbers("A row of " + name, element);
    }
    throw new IllegalArgumentException(
        name + " holds " + describe(element) + ", but must hold numbers: convert it first.");
  }

  private static String describe(Object value) {
    return value instanceof CharSequence
        ? "the text \"" + value + "\""
        : "a value of the type " + value.getClass().getSimpleName();
  }
}
