package so3lab.internal.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;

/**
 * Algebra on matrices of any size, flat and row by row. The decompositions are EJML's. No method
 * writes to an argument, and one that has no answer throws an {@link ArithmeticException}.
 */
public final class Dense {
  private Dense() {}

  /** Returns A B, for A of rows × inner and B of inner × columns. */
  public static double[] product(double[] a, double[] b, int rows, int inner, int columns) {
    if (rows == 3 && inner == 3 && columns == 3) {
      return new double[] {
        row(a, 0, b, 0),
        row(a, 0, b, 1),
        row(a, 0, b, 2),
        row(a, 3, b, 0),
        row(a, 3, b, 1),
        row(a, 3, b, 2),
        row(a, 6, b, 0),
        row(a, 6, b, 1),
        row(a, 6, b, 2)
      };
    }
    return anyProduct(a, b, rows, inner, columns);
  }

  /** Returns the product of the row of A that starts at i and B's column j, both 3×3. */
  private static double row(double[] a, int i, double[] b, int j) {
    return a[i] * b[j] + a[i + 1] * b[j + 3] + a[i + 2] * b[j + 6];
  }

  private static double[] anyProduct(double[] a, double[] b, int rows, int inner, int columns) {
    double[] out = new double[rows * columns];
    // Sizes are mostly multiples of 3, and loops this short cost more than their sums.
    int k = 0;
    for (; k + 3 <= inner; k += 3) {
      for (int j = 0; j < columns; j++) {
        double x = b[k * columns + j];
        double y = b[(k + 1) * columns + j];
        double z = b[(k + 2) * columns + j];
        for (int i = 0; i < rows; i++) {
          int at = i * inner + k;
          out[i * columns + j] += a[at] * x + a[at + 1] * y + a[at + 2] * z;
        }
      }
    }
    for (; k < inner; k++) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          out[i * columns + j] += a[i * inner + k] * b[k * columns + j];
        }
      }
    }
    return out;
  }

  public static double[] transpose(double[] a, int rows, int columns) {
    if (rows == 3 && columns == 3) {
      return new double[] {a[0], a[3], a[6], a[1], a[4], a[7], a[2], a[5], a[8]};
    }
    double[] out = new double[a.length];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        out[j * rows + i] = a[i * columns + j];
      }
    }
    return out;
  }

  public static double trace(double[] a, int n) {
    double sum = a[0];
    for (int i = 1; i < n; i++) {
      sum += a[i * n + i];
    }
    return sum;
  }

  public static double determinant(double[] a, int n) {
    return n == 3
        ? new Mat3().load(a, 0).determinant()
        : CommonOps_DDRM.det(DMatrixRMaj.wrap(n, n, a));
  }

  public static double[] inverse(double[] a, int n) {
    if (n == 3) {
      Mat3 m = new Mat3().load(a, 0);
      double determinant = m.determinant();
      // Cofactors lose the square of the condition number, so they serve only a matrix whose
      // determinant is not far below the largest that its rows allow.
      double largest = squaredRow(a, 0) * squaredRow(a, 3) * squaredRow(a, 6);
      if (determinant * determinant > 1e-8 * largest) {
        double[] out = new double[9];
        m.setCofactors(m).transpose().scale(1 / determinant).store(out, 0);
        return out;
      }
    }
    return solve(a, CommonOps_DDRM.identity(n).data, n);
  }

  private static double squaredRow(double[] a, int i) {
    return a[i] * a[i] + a[i + 1] * a[i + 1] + a[i + 2] * a[i + 2];
  }

  /** Returns the X of A X = B, for A of n × n. */
  public static double[] solve(double[] a, double[] b, int n) {
    DMatrixRMaj x = new DMatrixRMaj(n, b.length / n);
    DMatrixRMaj right = DMatrixRMaj.wrap(n, x.numCols, b);
    if (!CommonOps_DDRM.solve(DMatrixRMaj.wrap(n, n, a), right, x) || !isFinite(x.data)) {
      throw failure(a, n, "has no inverse", "look for a variance of zero, or a repeated row");
    }
    return x.data;
  }

  /** Returns the x of least |A x − b|, by QR, or null if a pivot of R is no more than the least. */
  public static double[] leastSquares(double[][] a, double[] b, double leastPivot) {
    var solver = new LinearSolverQrHouseCol_DDRM();
    DMatrixRMaj x = new DMatrixRMaj(a[0].length, 1);
    if (a.length < x.numRows || !solver.setA(new DMatrixRMaj(a))) {
      return null;
    }
    solver.solve(DMatrixRMaj.wrap(b.length, 1, b), x);
    DMatrixRMaj r = solver.getDecomposition().getR(null, true);
    return IntStream.range(0, x.numRows).allMatch(i -> Math.abs(r.get(i, i)) > leastPivot)
        ? x.data
        : null;
  }

  /** Returns the lower triangular L of A = L Lᵀ. */
  public static double[] cholesky(double[] a, int n) {
    var factors = DecompositionFactory_DDRM.chol(n, true);
    // EJML reads the upper triangle.
    if (!isFinite(a) || !factors.decompose(DMatrixRMaj.wrap(n, n, transpose(a, n, n)))) {
      throw failure(
          a, n, "is not positive definite", "look for a variance of zero, or a wrong sign");
    }
    return factors.getT(null).data;
  }

  /** Returns the eigenvalues of A's symmetric part, ascending. */
  public static double[] eigenvalues(double[] a, int n) {
    double[] eigenvalues = new double[n];
    if (n == 3 && isFinite(a)) {
      new Sym3().set(new Mat3().load(a, 0)).eigenvalues(new Vec3()).store(eigenvalues, 0);
      return eigenvalues;
    }
    double[] symmetric = transpose(a, n, n);
    Arrays.setAll(symmetric, i -> 0.5 * (a[i] + symmetric[i]));
    var factors = DecompositionFactory_DDRM.eig(n, false, true);
    if (!isFinite(a) || !factors.decompose(DMatrixRMaj.wrap(n, n, symmetric))) {
      throw failure(a, n, "has eigenvalues that cannot be found", "scale it nearer to 1");
    }
    Arrays.setAll(eigenvalues, i -> factors.getEigenvalue(i).real);
    Arrays.sort(eigenvalues);
    return eigenvalues;
  }

  public static boolean isFinite(double[] a) {
    double zero = 0;
    for (double value : a) {
      zero += 0 * value;
    }
    return zero == 0;
  }

  private static ArithmeticException failure(double[] a, int n, String problem, String cure) {
    return new ArithmeticException(
        "A %s×%s matrix %s: %s."
            .formatted(
                n,
                n,
                isFinite(a) ? problem : "is not finite",
                isFinite(a) ? cure : "look for a division by zero, or a state without bound"));
  }
}
