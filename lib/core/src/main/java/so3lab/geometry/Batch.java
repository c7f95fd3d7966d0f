package so3lab.geometry;

import static so3lab.geometry.Operand.MATRIX;
import static so3lab.geometry.Operand.SCALAR;
import static so3lab.geometry.Operand.VECTOR;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;

/**
 * Algebra on batches of 3-vectors […,3] and matrices […,3,3], where … is any batch axes, or none.
 * Where a method says so, the matrices may have any size. Two batches broadcast as in NumPy, and
 * every result is a new array of doubles. For sums and for products with a number, use ND4J's own
 * {@code add}, {@code sub} and {@code mul}.
 */
public final class Batch {
  private Batch() {}

  /** Returns the vector (x, y, z), [3]. */
  public static INDArray vector(double x, double y, double z) {
    return Flat.array(new double[] {x, y, z}, 3);
  }

  /** Returns the rows (x, y, z) that the values spell: [n,3] from 3n values. */
  public static INDArray matrix(double... values) {
    Require.that(
        values.length > 0 && values.length % 3 == 0,
        "The number of values",
        values.length,
        "a multiple of 3",
        "give them row by row");
    return Flat.array(values, values.length / 3, 3);
  }

  /** Returns zeros in the given shape. They are doubles, where {@code Nd4j.zeros} makes floats. */
  public static INDArray zeros(long... shape) {
    return Flat.array(new double[size(shape)], shape);
  }

  /** Returns I, [n,n]. It holds doubles, where {@code Nd4j.eye} makes floats. */
  public static INDArray eye(int n) {
    return Flat.array(Matrix.identity(n).values, n, n);
  }

  /** Returns standard normal numbers in the given shape; the same for the same seed. */
  public static INDArray gaussian(long seed, long... shape) {
    Gaussian random = new Gaussian(new SplittableRandom(seed));
    double[] values = new double[size(shape)];
    Arrays.setAll(values, unused -> random.next());
    return Flat.array(values, shape);
  }

  private static int size(long[] shape) {
    double size = 1;
    for (long length : Require.present("shape", shape)) {
      size *= Require.positive("A length in shape", (double) length, "give lengths such as 50, 3");
    }
    Require.heap("An array of shape " + Text.shape(shape), 8 * size, "use a smaller shape");
    return (int) size;
  }

  /** Returns the matrix product A B C…, of any sizes that fit: […,r,n] and […,n,c] to […,r,c]. */
  public static INDArray matmul(INDArray a, INDArray b, INDArray... more) {
    if (Require.present("a", a).rank() < 2
        || Require.present("b", b).rank() < 2
        || a.size(-1) != b.size(-2)) {
      throw new IllegalArgumentException(
          "matmul takes matrices […,r,n] and […,n,c], but was given %s and %s: for a matrix times a vector use matvec, and otherwise look for a missing transpose."
              .formatted(Text.shape(a.shape()), Text.shape(Require.present("b", b).shape())));
    }
    Operand left = Operand.anySize("a", a, 2);
    Operand right = Operand.anySize("b", b, 2);
    INDArray product = product(left, right, left.rows(), right.columns());
    for (INDArray factor : more) {
      product = matmul(product, factor);
    }
    return product;
  }

  /** Returns M v, of any size: […,r,n] and […,n] to […,r]. */
  public static INDArray matvec(INDArray m, INDArray v) {
    Operand left = Operand.anySize("m", m, 2);
    Operand right = Operand.anySize("v", v, 1);
    if (left.columns() != right.rows()) {
      throw new IllegalArgumentException(
          "v has shape %s, but m of shape %s needs […,%s]: reshape or transpose it so that the batch axes come first."
              .formatted(Text.shape(v.shape()), Text.shape(m.shape()), left.columns()));
    }
    return product(left, right, left.rows());
  }

  private static INDArray product(Operand a, Operand b, long... shape) {
    return Operand.zipAll(
        new Operand[] {a, b},
        shape,
        x -> Dense.product(x[0], x[1], a.rows(), a.columns(), b.columns()));
  }

  /** Returns Mᵀ for each matrix, of any size: […,r,c] to […,c,r]. */
  public static INDArray transpose(INDArray m) {
    Operand a = Operand.anySize("m", m, 2);
    return a.mapItems(
        new long[] {a.columns(), a.rows()}, x -> Dense.transpose(x, a.rows(), a.columns()));
  }

  /** Returns M⁻¹ for each matrix, of any size, and refuses a singular one: […,n,n]. */
  public static INDArray inverse(INDArray m) {
    Operand a = Operand.squares("m", m);
    return decomposed(a, x -> Dense.inverse(x, a.rows()), a.rows(), a.rows());
  }

  /** Returns the eigenvalues of M's symmetric part, ascending, of any size: […,n,n] to […,n]. */
  public static INDArray eigenvalues(INDArray m) {
    Operand a = Operand.squares("m", m);
    return decomposed(a, x -> Dense.eigenvalues(x, a.rows()), a.rows());
  }

  private static INDArray decomposed(Operand a, UnaryOperator<double[]> function, long... shape) {
    try {
      return a.mapItems(shape, function);
    } catch (ArithmeticException failure) {
      throw new IllegalArgumentException("In m: " + failure.getMessage(), failure);
    }
  }

  /** Returns tr M, of any size: […,n,n] to […]. */
  public static INDArray trace(INDArray m) {
    return Operand.squares("m", m)
        .map(SCALAR, (a, i, out) -> out[i] = Dense.trace(a.item(i), a.rows()));
  }

  /** Returns det M, of any size: […,n,n] to […]. */
  public static INDArray determinant(INDArray m) {
    return Operand.squares("m", m)
        .map(SCALAR, (a, i, out) -> out[i] = Dense.determinant(a.item(i), a.rows()));
  }

  /**
   * Returns matrices made of blocks, each […,r,c] of any size that fits: {@code blocks(2, 2, A, B,
   * C, D)} has A and B above C and D.
   *
   * @param blockRows how many blocks stand above one another
   * @param blockColumns how many stand side by side
   * @param blocks row by row
   */
  public static INDArray blocks(int blockRows, int blockColumns, INDArray... blocks) {
    Operand[] parts = new Operand[Require.present("blocks", blocks).length];
    Arrays.setAll(parts, b -> Operand.anySize("blocks[" + b + "]", blocks[b], 2));
    Matrix[] items = new Matrix[parts.length];
    Arrays.setAll(items, b -> Matrix.zeros(parts[b].rows(), parts[b].columns()));
    Matrix whole = Matrix.blocks(blockRows, blockColumns, items);
    return Operand.zipAll(
        parts,
        new long[] {whole.rowCount(), whole.columnCount()},
        flat -> {
          Arrays.setAll(items, b -> new Matrix(parts[b].rows(), parts[b].columns(), flat[b]));
          return Matrix.blocks(blockRows, blockColumns, items).values;
        });
  }

  /**
   * Returns from each matrix the block of so many rows and columns that starts at (row, column).
   */
  public static INDArray block(INDArray m, int row, int column, int rows, int columns) {
    Operand a = Operand.anySize("m", m, 2);
    Matrix part = Matrix.zeros(a.rows(), a.columns()).block(row, column, rows, columns);
    return a.mapItems(
        new long[] {part.rowCount(), part.columnCount()},
        x -> new Matrix(a.rows(), a.columns(), x).block(row, column, rows, columns).values);
  }

  /** Returns aᵀb: two […,3] to […]. */
  public static INDArray dot(INDArray a, INDArray b) {
    return Operand.vectors("a", a)
        .zip(
            Operand.vectors("b", b),
            SCALAR,
            (x, i, y, j, out, k) -> out[k] = x.vector(i).dot(y.vector(j)));
  }

  /** Returns a × b: two […,3] to […,3]. */
  public static INDArray cross(INDArray a, INDArray b) {
    Vec3 v = new Vec3();
    return Operand.vectors("a", a)
        .zip(
            Operand.vectors("b", b),
            VECTOR,
            (x, i, y, j, out, k) -> v.setCross(x.vector(i), y.vector(j)).store(out, k));
  }

  /** Returns a bᵀ: two […,3] to […,3,3]. */
  public static INDArray outer(INDArray a, INDArray b) {
    Mat3 m = new Mat3();
    return Operand.vectors("a", a)
        .zip(
            Operand.vectors("b", b),
            MATRIX,
            (x, i, y, j, out, k) -> m.clear().addOuter(1, x.vector(i), y.vector(j)).store(out, k));
  }

  /** Returns |v|: […,3] to […]. */
  public static INDArray norm(INDArray v) {
    return Operand.vectors("v", v).map(SCALAR, (a, i, out) -> out[i] = a.vector(i).norm());
  }

  /** Returns s v, each vector times its own number: […] and […,3] to […,3]. */
  public static INDArray scaleVectors(INDArray s, INDArray v) {
    return Operand.scalars("s", s)
        .zip(
            Operand.vectors("v", v),
            VECTOR,
            (a, i, b, j, out, k) -> b.vector(j).scale(a.scalar(i)).store(out, k));
  }

  /** Returns s M, each matrix of any size times its own number: […] and […,r,c] to […,r,c]. */
  public static INDArray scaleMatrices(INDArray s, INDArray m) {
    Operand a = Operand.anySize("m", m, 2);
    return Operand.zipAll(
        new Operand[] {Operand.scalars("s", s), a},
        new long[] {a.rows(), a.columns()},
        x -> new Matrix(a.rows(), a.columns(), x[1]).times(x[0][0]).values);
  }
}
