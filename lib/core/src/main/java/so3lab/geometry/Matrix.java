package so3lab.geometry;

import java.util.Arrays;
import java.util.StringJoiner;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Dense;

/**
 * A small matrix of any size, for equations that are stepped one row at a time. A vector is a
 * matrix of one column. It is an immutable value, and indices count from 0.
 *
 * <p>A 3×3 product takes tens of nanoseconds here, and tens of microseconds in ND4J. {@link Rot}
 * has SO(3)'s functions on these matrices.
 */
public final class Matrix {
  private final int height;
  private final int width;

  /** Row by row. Never written to once it is here. */
  final double[] values;

  Matrix(int height, int width, double... values) {
    this.height = height;
    this.width = width;
    this.values = values;
  }

  /** Returns a column of these values. */
  public static Matrix vector(double... values) {
    return of(Require.present("values", values).length, 1, values);
  }

  /** Returns a matrix of this size, from its values row by row. */
  public static Matrix of(int rows, int columns, double... values) {
    if (Require.present("values", values).length != size(rows, columns)) {
      throw new IllegalArgumentException(
          "A %s×%s matrix has %s values, but %s were given: give the size, then each row's values."
              .formatted(rows, columns, rows * columns, values.length));
    }
    return new Matrix(rows, columns, values.clone());
  }

  /** Returns a matrix with these rows. */
  public static Matrix of(double[][] rows) {
    Matrix[] parts = new Matrix[Require.present("rows", rows).length];
    Arrays.setAll(parts, i -> vector(rows[i]).transpose());
    for (Matrix part : parts) {
      Require.that(
          part.width == parts[0].width,
          "A row's length",
          part.width,
          "that of row 0",
          "give rows of one length");
    }
    return blocks(parts.length, 1, parts);
  }

  /** Returns a copy of an ND4J matrix [rows,columns], or of a vector [n] as a column. */
  public static Matrix of(INDArray array) {
    boolean vector = Require.present("array", array).rank() == 1;
    double[] values = Flat.values("array", array, vector ? "[n]" : "[rows,columns]");
    return of((int) array.size(0), vector ? 1 : (int) array.size(1), values);
  }

  /** Returns a matrix of zeros. */
  public static Matrix zeros(int rows, int columns) {
    return new Matrix(rows, columns, new double[size(rows, columns)]);
  }

  /** Returns I, n×n. */
  public static Matrix identity(int n) {
    Matrix identity = zeros(n, n);
    for (int i = 0; i < n; i++) {
      identity.values[i * n + i] = 1;
    }
    return identity;
  }

  /** Returns a square matrix with these values on its diagonal. */
  public static Matrix diagonal(double... values) {
    int n = Require.present("values", values).length;
    Matrix diagonal = zeros(n, n);
    for (int i = 0; i < n; i++) {
      diagonal.values[i * n + i] = values[i];
    }
    return diagonal;
  }

  /**
   * Returns a matrix made of blocks: {@code blocks(2, 2, A, B, C, D)} has A and B above C and D.
   *
   * @param blockRows how many blocks stand above one another
   * @param blockColumns how many stand side by side
   * @param blocks row by row
   */
  public static Matrix blocks(int blockRows, int blockColumns, Matrix... blocks) {
    if (Require.present("blocks", blocks).length != size(blockRows, blockColumns)) {
      throw new IllegalArgumentException(
          "A grid of %s×%s blocks has %s, but %s were given: count blocks, not rows of numbers."
              .formatted(blockRows, blockColumns, blockRows * blockColumns, blocks.length));
    }
    int rows = 0;
    int columns = 0;
    for (int b = 0; b < blocks.length; b++) {
      Require.present("A block", blocks[b]);
      rows += b % blockColumns == 0 ? blocks[b].height : 0;
      columns += b < blockColumns ? blocks[b].width : 0;
    }
    Matrix whole = zeros(rows, columns);
    for (int i = 0, row = 0; i < blockRows; row += blocks[i++ * blockColumns].height) {
      Matrix first = blocks[i * blockColumns];
      for (int j = 0, column = 0; j < blockColumns; column += blocks[j++].width) {
        Matrix block = blocks[i * blockColumns + j];
        if (block.height != first.height || block.width != blocks[j].width) {
          throw new IllegalArgumentException(
              "Block (%s, %s) is %s, but its row and column of blocks need %s×%s: give it that size."
                  .formatted(i, j, block.shape(), first.height, blocks[j].width));
        }
        whole.paste(row, column, block);
      }
    }
    return whole;
  }

  /** Returns a matrix with these blocks along its diagonal, and zeros elsewhere. */
  public static Matrix blockDiagonal(Matrix... blocks) {
    int rows = 0;
    int columns = 0;
    for (Matrix block : Require.present("blocks", blocks)) {
      rows += Require.present("A block", block).height;
      columns += block.width;
    }
    Matrix whole = zeros(rows, columns);
    for (int b = blocks.length - 1; b >= 0; b--) {
      rows -= blocks[b].height;
      columns -= blocks[b].width;
      whole.paste(rows, columns, blocks[b]);
    }
    return whole;
  }

  /** Returns the number of rows. */
  public int rowCount() {
    return height;
  }

  /** Returns the number of columns. */
  public int columnCount() {
    return width;
  }

  /** Returns element i of a vector. */
  public double get(int i) {
    if (width > 1 && height > 1) {
      throw unfit("get(i) needs a vector", "use get(row, column)");
    }
    return width == 1 ? get(i, 0) : get(0, i);
  }

  /** Returns one element. */
  public double get(int row, int column) {
    requireInside(row, column, 1, 1);
    return values[row * width + column];
  }

  /** Returns the rows from {@code from} up to but not including {@code to}. */
  public Matrix rows(int from, int to) {
    return block(from, 0, to - from, width);
  }

  /** Returns the columns from {@code from} up to but not including {@code to}. */
  public Matrix columns(int from, int to) {
    return block(0, from, height, to - from);
  }

  /** Returns the block of so many rows and columns whose first element is at (row, column). */
  public Matrix block(int row, int column, int rows, int columns) {
    requireInside(row, column, rows, columns);
    double[] out = new double[rows * columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        out[i * columns + j] = values[(row + i) * width + column + j];
      }
    }
    return new Matrix(rows, columns, out);
  }

  /** Returns this + B. */
  public Matrix plus(Matrix b) {
    return add("plus", 1, b);
  }

  /** Returns this − B. */
  public Matrix minus(Matrix b) {
    return add("minus", -1, b);
  }

  private Matrix add(String method, double sign, Matrix b) {
    if (Require.present("b", b).height != height || b.width != width) {
      throw mismatch(method, b, "both must have one size");
    }
    double[] out = new double[values.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = values[i] + sign * b.values[i];
    }
    return new Matrix(height, width, out);
  }

  /** Returns this times a number. */
  public Matrix times(double s) {
    double[] out = new double[values.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = s * values[i];
    }
    return new Matrix(height, width, out);
  }

  /** Returns the matrix product of this and B. */
  public Matrix times(Matrix b) {
    if (Require.present("b", b).height != width) {
      throw mismatch(
          "times",
          b,
          "the first needs as many columns as the second has rows, so check for a missing transpose()");
    }
    return new Matrix(height, b.width, Dense.product(values, b.values, height, width, b.width));
  }

  /** Returns the transpose. */
  public Matrix transpose() {
    return new Matrix(width, height, Dense.transpose(values, height, width));
  }

  /** Returns ½ (this + thisᵀ), which removes the rounding that makes a covariance lopsided. */
  public Matrix symmetric() {
    square("symmetric");
    return plus(transpose()).times(0.5);
  }

  /**
   * Returns the inverse.
   *
   * @throws ArithmeticException if there is none. Inside a filter, that ends the run as diverged.
   */
  public Matrix inverse() {
    return new Matrix(height, width, Dense.inverse(values, square("inverse")));
  }

  /**
   * Returns the X for which this X = B.
   *
   * @throws ArithmeticException if this has no inverse
   */
  public Matrix solve(Matrix b) {
    if (Require.present("b", b).height != square("solve")) {
      throw mismatch("solve", b, "both must have as many rows");
    }
    return new Matrix(height, b.width, Dense.solve(values, b.values, height));
  }

  /**
   * Returns the lower triangular L with L Lᵀ = this, from this matrix's lower triangle.
   *
   * @throws ArithmeticException unless this is positive definite
   */
  public Matrix cholesky() {
    return new Matrix(height, width, Dense.cholesky(values, square("cholesky")));
  }

  /** Returns the eigenvalues of the symmetric part, ascending, as a vector. */
  public Matrix eigenvalues() {
    return new Matrix(height, 1, Dense.eigenvalues(values, square("eigenvalues")));
  }

  /** Returns the determinant. */
  public double determinant() {
    return Dense.determinant(values, square("determinant"));
  }

  /** Returns the sum of the diagonal. */
  public double trace() {
    return Dense.trace(values, square("trace"));
  }

  /** Returns the sum of the products of the elements: aᵀb for two vectors. */
  public double dot(Matrix b) {
    if (Require.present("b", b).height != height || b.width != width) {
      throw mismatch("dot", b, "both must have one size");
    }
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += values[i] * b.values[i];
    }
    return sum;
  }

  /** Returns the cross product of two 3-vectors. */
  public Matrix cross(Matrix b) {
    double[] u = elements("The first factor of cross", 3, 1);
    double[] v = Require.present("b", b).elements("The second factor of cross", 3, 1);
    return new Matrix(
        3, 1, u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
  }

  /** Returns a vector's length, or a matrix's Frobenius norm. */
  public double norm() {
    return Math.sqrt(dot(this));
  }

  /**
   * Returns this over its norm.
   *
   * @throws ArithmeticException if the norm is zero
   */
  public Matrix normalized() {
    double norm = norm();
    if (norm == 0) {
      throw new ArithmeticException("A vector of zeros has no direction: check norm() first.");
    }
    return times(1 / norm);
  }

  /** Returns a copy of the elements, row by row. */
  public double[] toArray() {
    return values.clone();
  }

  /** Returns an ND4J array: [n] for a vector, and otherwise [rows,columns]. */
  public INDArray toINDArray() {
    return width == 1 ? Flat.array(values, height) : Flat.array(values, height, width);
  }

  /** Returns the elements, not copied, of an argument that must have this size. */
  double[] elements(String name, int rows, int columns) {
    if (height != rows || width != columns) {
      throw new IllegalArgumentException(
          "%s is %s, but must be %s×%s: take a part with rows or block, or transpose it."
              .formatted(name, shape(), rows, columns));
    }
    return values;
  }

  private void paste(int row, int column, Matrix block) {
    for (int i = 0; i < block.height; i++) {
      for (int j = 0; j < block.width; j++) {
        values[(row + i) * width + column + j] = block.values[i * block.width + j];
      }
    }
  }

  private static int size(int rows, int columns) {
    if (rows < 1 || columns < 1 || (long) rows * columns > 1 << 24) {
      throw new IllegalArgumentException(
          "A size of %s×%s is impossible: give at least one row and column, and 2²⁴ elements at most."
              .formatted(rows, columns));
    }
    return rows * columns;
  }

  private int square(String method) {
    if (height != width) {
      throw unfit(method + "() needs a square matrix", "check the sizes of its factors");
    }
    return height;
  }

  private void requireInside(int row, int column, int rows, int columns) {
    if ((row | column) < 0
        || rows < 1
        || columns < 1
        || rows > height - row
        || columns > width - column) {
      throw new IllegalArgumentException(
          "A part of %s×%s at (%s, %s) does not fit a %s matrix: indices count from 0, and a range leaves out its end."
              .formatted(rows, columns, row, column, shape()));
    }
  }

  private IllegalArgumentException unfit(String need, String cure) {
    return new IllegalArgumentException(need + ", but this is " + shape() + ": " + cure + ".");
  }

  private IllegalArgumentException mismatch(String method, Matrix b, String rule) {
    return new IllegalArgumentException(
        "(" + shape() + ")." + method + "(" + b.shape() + ") does not fit: " + rule + ".");
  }

  private String shape() {
    return height + "×" + width;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Matrix m && m.width == width && Arrays.equals(m.values, values);
  }

  @Override
  public int hashCode() {
    return 31 * width + Arrays.hashCode(values);
  }

  /** Returns a vector on one line, and a matrix with a line for each row. */
  @Override
  public String toString() {
    if (width == 1) {
      return Text.numbers(values);
    }
    StringJoiner lines = new StringJoiner("\n");
    for (int i = 0; i < height; i++) {
      lines.add(Text.numbers(rows(i, i + 1).values));
    }
    return lines.toString();
  }
}
