package so3lab.notebook.display;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.internal.Text;

/**
 * An ND4J array as bracketed matrices, one for each index of its batch axes. Only the entries that
 * are shown are read.
 */
public final class ArrayView {
  private static final String BRACKETS =
      "display:inline-block;vertical-align:top;margin:2px 16px 4px 0;padding:2px 8px;"
          + "border-left:1.5px solid;border-right:1.5px solid;border-radius:6px;"
          + "font-family:monospace;white-space:pre";

  private ArrayView() {}

  public static View of(INDArray array) {
    long[] shape = array.shape();
    if (array.isEmpty() || array.length() == 0) {
      return new View().caption("empty array of shape " + Text.shape(shape));
    }
    if (array.dataType() == DataType.UTF8) {
      return new View().caption(array.toString());
    }
    if (shape.length == 0) {
      String number = Text.number(array.getDouble(0));
      return new View().add("<code>" + number + "</code>", number);
    }
    return of(shape, array::getDouble);
  }

  /** Shows a matrix as an array, without loading ND4J. */
  static View of(Matrix matrix) {
    long[] shape = {matrix.rowCount(), matrix.columnCount()};
    return of(shape, index -> matrix.get((int) index[0], (int) index[1]));
  }

  /** Shows a Java array by its entries, and anything else by its text. */
  static Object ofJava(Object value) {
    if (value instanceof double[] row && row.length > 0) {
      return of(new long[] {row.length}, index -> row[(int) index[0]]);
    }
    if (value instanceof double[][] rows
        && rows.length > 0
        && Arrays.stream(rows)
            .allMatch(row -> row != null && row.length > 0 && row.length == rows[0].length)) {
      return of(new long[] {rows.length, rows[0].length}, at -> rows[(int) at[0]][(int) at[1]]);
    }
    String wrapped = Arrays.deepToString(new Object[] {value});
    return Bundle.of(wrapped.substring(1, wrapped.length() - 1));
  }

  private static View of(long[] shape, ToDoubleFunction<long[]> entry) {
    int batchAxes = Math.max(0, shape.length - 2);
    long count = Arrays.stream(shape, 0, batchAxes).reduce(1, (a, b) -> a * b);
    View view = new View();
    for (int item : Grid.shown(Math.toIntExact(count), 3, 1)) {
      if (item == Grid.GAP) {
        view.add("<span style=\"margin-right:16px\">…</span>", "…");
      } else {
        long[] batch = unravel(item, shape, batchAxes);
        addMatrix(view, lines(shape, entry, batch), batch);
      }
    }
    return view.caption("shape " + Text.shape(shape));
  }

  /** Returns the index, along the first axes of a shape, of an item counted in row-major order. */
  public static long[] unravel(long item, long[] shape, int axes) {
    long[] index = new long[axes];
    long rest = item;
    for (int axis = axes - 1; axis >= 0; axis--) {
      index[axis] = rest % shape[axis];
      rest /= shape[axis];
    }
    return index;
  }

  private static void addMatrix(View view, String block, long[] batch) {
    String matrix = "<div style=\"" + BRACKETS + "\">" + block.replace("\n", "<br>") + "</div>";
    if (batch.length == 0) {
      view.add(matrix, block);
    } else {
      String index = Text.shape(batch);
      String labelled = "<div style=\"display:inline-block;vertical-align:middle\"><small>";
      view.add(labelled + index + "</small><br>" + matrix + "</div>", index + "\n" + block);
    }
  }

  private static String lines(long[] shape, ToDoubleFunction<long[]> entry, long[] batch) {
    int rank = shape.length;
    int[] rows = Grid.shown(rank == 1 ? 1 : Math.toIntExact(shape[rank - 2]), 12, 4);
    int[] columns = Grid.shown(Math.toIntExact(shape[rank - 1]), 10, 4);
    double[] values = new double[rows.length * columns.length];
    long[] index = Arrays.copyOf(batch, rank);
    for (int i = 0; i < values.length; i++) {
      int row = rows[i / columns.length];
      int column = columns[i % columns.length];
      if (row != Grid.GAP && column != Grid.GAP) {
        index[Math.max(0, rank - 2)] = row;
        index[rank - 1] = column;
        values[i] = entry.applyAsDouble(index);
      }
    }
    Digits digits = Digits.forArray(values);
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      boolean rowGap = rows[i / columns.length] == Grid.GAP;
      boolean columnGap = columns[i % columns.length] == Grid.GAP;
      cells.add(rowGap ? "⋮" : columnGap ? "…" : digits.format(values[i]));
    }
    int width = cells.stream().mapToInt(String::length).max().orElseThrow();
    StringJoiner lines = new StringJoiner("\n");
    for (int start = 0; start < cells.size(); start += columns.length) {
      StringJoiner line = new StringJoiner("  ");
      cells
          .subList(start, start + columns.length)
          .forEach(cell -> line.add(" ".repeat(width - cell.length()) + cell));
      lines.add(line.toString());
    }
    return lines.toString();
  }
}
