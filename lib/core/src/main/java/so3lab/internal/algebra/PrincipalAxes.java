package so3lab.internal.algebra;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The eigenvalues of a finite symmetric 3×3 matrix, ascending, with their unit eigenvectors. */
public final class PrincipalAxes {
  private final double[] values = new double[3];
  private final double[] axes = new double[9];

  public PrincipalAxes(Sym3 matrix) {
    DMatrixRMaj full = new DMatrixRMaj(3, 3);
    new Mat3().set(matrix).store(full.data, 0);
    var solver = DecompositionFactory_DDRM.eig(3, true, true);
    if (!solver.decompose(full)) {
      throw new IllegalArgumentException("A matrix is not finite: check the sizes of g and k.");
    }
    int[] order =
        IntStream.range(0, 3)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> solver.getEigenvalue(i).real))
            .mapToInt(i -> i)
            .toArray();
    for (int i = 0; i < 3; i++) {
      values[i] = solver.getEigenvalue(order[i]).real;
      System.arraycopy(solver.getEigenVector(order[i]).data, 0, axes, 3 * i, 3);
    }
  }

  public double value(int i) {
    return values[i];
  }

  public Vec3 axis(int i) {
    return new Vec3().load(axes, i);
  }

  /** Returns the matrix with the same axes, and f of each eigenvalue. */
  public Sym3 map(DoubleUnaryOperator f) {
    Mat3 sum = new Mat3();
    for (int i = 0; i < 3; i++) {
      sum.addOuter(f.applyAsDouble(values[i]), axis(i), axis(i));
    }
    return new Sym3().set(sum);
  }
}
