package so3lab.io.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import so3lab.internal.Require;
import so3lab.io.common.HeapBuffers;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/** The fields of a MATLAB struct, or the variables of a file, under names that MATLAB accepts. */
public final class MatStruct {
  private static final Pattern NEEDS_PREFIX =
      Pattern.compile(
          "|\\d.*|break|case|catch|classdef|continue|else(if)?|end|(par)?for|function|global|if|otherwise|persistent|return|spmd|switch|try|while");

  /** MATLAB's 63 characters, less room for a prefix and a number. */
  private static final int LONGEST_NAME = 56;

  /** The format counts a variable's bytes in 31 bits. */
  private static final int MOST_NUMBERS = 268_000_000;

  private final Struct struct = Mat5.newStruct();

  private MatStruct put(String wanted, Array value) {
    String words = StringUtils.stripAccents(wanted.replace("∞", "inf")).replaceAll("[\\W_]+", "_");
    String stem = StringUtils.left(StringUtils.strip(words, "_"), LONGEST_NAME);
    stem = NEEDS_PREFIX.matcher(stem).matches() ? "x" + stem : stem;
    String name = stem;
    for (int number = 2; struct.getFieldNames().contains(name); number++) {
      name = stem + "_" + number;
    }
    struct.set(name, value);
    return this;
  }

  public MatStruct put(String name, MatStruct fields) {
    return put(name, fields.struct);
  }

  public MatStruct put(String name, String text) {
    return put(name, chars(text));
  }

  /** Adds a column of cells. */
  public MatStruct put(String name, List<String> texts) {
    Cell cells = Mat5.newCell(texts.size(), 1);
    IntStream.range(0, texts.size()).forEach(j -> cells.set(j, chars(texts.get(j))));
    return put(name, cells);
  }

  /**
   * MATLAB and SciPy count a character beyond 16 bits differently, and SciPy then loads nothing.
   */
  private static Array chars(String text) {
    return Mat5.newString(text.replaceAll("[^\\x{0}-\\x{d7ff}\\x{e000}-\\x{ffff}]", "\ufffd"));
  }

  /** Adds doubles, given in MATLAB's order, in which the first index runs fastest. */
  public MatStruct put(String name, IntToDoubleFunction value, int... shape) {
    Matrix matrix = matrix(name, MatlabType.Double, shape);
    IntStream.range(0, matrix.getNumElements())
        .forEach(i -> matrix.setDouble(i, value.applyAsDouble(i)));
    return put(name, matrix);
  }

  /** Adds n rows that lie one after another, unless they are null. */
  public MatStruct rows(String name, double[] flat, int... shape) {
    int n = shape[0];
    return flat == null ? this : put(name, i -> flat[i % n * (flat.length / n) + i / n], shape);
  }

  /** Adds each column of a table. Only doubles can be missing, so whole numbers become those. */
  public MatStruct columns(Table table) {
    int n = table.rowCount();
    for (Column<?> column : table.columns()) {
      if (column instanceof LongColumn longs && column.countMissing() == 0) {
        Matrix exact = matrix(column.name(), MatlabType.Int64, n, 1);
        IntStream.range(0, n).forEach(j -> exact.setLong(j, longs.getLong(j)));
        put(column.name(), exact);
      } else if (column instanceof NumericColumn<?> numbers) {
        put(column.name(), numbers::getDouble, n, 1);
      } else if (column instanceof BooleanColumn flags) {
        put(column.name(), j -> flags.isMissing(j) ? Double.NaN : flags.getDouble(j), n, 1);
      } else {
        put(column.name(), IntStream.range(0, n).mapToObj(column::getUnformattedString).toList());
      }
    }
    return this;
  }

  private static Matrix matrix(String name, MatlabType type, int... shape) {
    double count = IntStream.of(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    Require.notInterrupted();
    Require.that(
        count <= MOST_NUMBERS,
        "The size of " + name,
        count,
        "within a MAT file's 2 GB",
        "save fewer rows");
    Require.heap("Saving " + name, 8 * count, "save fewer rows");
    return Mat5.newNumerical(shape, type, false, false, new HeapBuffers());
  }

  /**
   * Writes the fields as the variables of a file. It is not compressed, which would need to seek.
   */
  public void writeTo(OutputStream out) throws IOException {
    MatFile file = Mat5.newMatFile();
    struct.getFieldNames().forEach(name -> file.addArray(name, struct.get(name)));
    Mat5.newWriter(Sinks.wrapNonSeeking(out).nativeOrder()).setDeflateLevel(0).writeMat(file);
  }
}
