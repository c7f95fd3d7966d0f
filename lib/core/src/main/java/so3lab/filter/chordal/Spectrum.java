package so3lab.filter.chordal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import so3lab.internal.algebra.Quat;

/** The eigenvalues and eigenvectors of a symmetric 4×4 matrix, with a rule for ties. */
public final class Spectrum {
  /** Eigenvalues closer than this share of the matrix's size differ by rounding alone. */
  static final double TIE = 1e-13;

  /** Ascending. */
  final double[] values = new double[4];

  /** Orthonormal, in the order of the values. */
  public final Quat[] vectors = new Quat[4];

  private final DMatrixRMaj matrix = new DMatrixRMaj(4, 4);
  private final EigenDecomposition_F64<DMatrixRMaj> solver =
      DecompositionFactory_DDRM.eig(4, true, true);

  public Spectrum() {
    Arrays.setAll(vectors, unused -> new Quat());
  }

  /**
   * Decomposes matrix j of a flat [n,4,4] array, and returns false if it is not finite. Where the
   * least eigenvalue is tied, as with a single direction, the first eigenvector is the one nearest
   * to {@code near}.
   */
  public boolean solve(double[] flat, int j, Quat near) {
    double size = 0;
    for (int i = 0; i < 16; i++) {
      size = Math.max(size, Math.abs(flat[16 * j + i]));
    }
    for (int i = 0; i < 16; i++) {
      matrix.data[i] = size > 0 ? flat[16 * j + i] / size : 0;
    }
    if (!Double.isFinite(size) || !solver.decompose(matrix)) {
      return false;
    }
    for (int i = 0; i < 4; i++) {
      insert(i, size * solver.getEigenvalue(i).real, solver.getEigenVector(i).data);
    }
    for (int i = 1; i < 4 && values[i] - values[0] <= TIE * size; i++) {
      values[i] = values[0]; // Lowering a cost keeps the ledger true.
      turnTowards(near, vectors[0], vectors[i]);
    }
    return true;
  }

  /** Writes the matrix less its least eigenvalue as matrix j of a flat [n,4,4] array. */
  public void storeAboveLeast(double[] flat, int j) {
    Arrays.fill(flat, 16 * j, 16 * j + 16, 0);
    double[] v = new double[4];
    for (int k = 1; k < 4; k++) {
      vectors[k].store(v, 0);
      for (int i = 0; i < 16; i++) {
        flat[16 * j + i] += (values[k] - values[0]) * v[i / 4] * v[i % 4];
      }
    }
  }

  private void insert(int count, double value, double[] vector) {
    int i = count;
    for (; i > 0 && values[i - 1] > value; i--) {
      values[i] = values[i - 1];
      vectors[i].set(vectors[i - 1]);
    }
    values[i] = value;
    vectors[i].load(vector, 0);
  }

  /** Turns a and b in their plane until a is as near to the target as it can be. */
  private static void turnTowards(Quat target, Quat a, Quat b) {
    double length = Math.hypot(target.dot(a), target.dot(b));
    if (length > 1e-8) {
      double cos = target.dot(a) / length;
      double sin = target.dot(b) / length;
      Quat turned = blend(cos, a, sin, b);
      b.set(blend(-sin, a, cos, b));
      a.set(turned);
    }
  }

  private static Quat blend(double s, Quat a, double t, Quat b) {
    return new Quat()
        .set(s * a.w + t * b.w, s * a.x + t * b.x, s * a.y + t * b.y, s * a.z + t * b.z);
  }
}
