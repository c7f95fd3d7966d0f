package so3lab.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.gaussian;

import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;

class MatrixTest {
  private static RealMatrix commons(Matrix m) {
    RealMatrix copy = MatrixUtils.createRealMatrix(m.rowCount(), m.columnCount());
    for (int i = 0; i < m.rowCount(); i++) {
      copy.setRow(i, m.rows(i, i + 1).toArray());
    }
    return copy;
  }

  private static void assertSame(Matrix actual, RealMatrix expected) {
    assertThat(actual.minus(Matrix.of(expected.getData())).norm())
        .isLessThan(1e-11 * expected.getFrobeniusNorm());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 6, 7, 15})
  void theAlgebraMatchesCommonsMath(int n) {
    Matrix a = Matrix.of(gaussian(n, n, n));
    Matrix b = Matrix.of(gaussian(n + 1, n, 5));
    LUDecomposition lu = new LUDecomposition(commons(a));
    assertSame(a.times(b), commons(a).multiply(commons(b)));
    assertSame(b.transpose().times(2), commons(b).transpose().scalarMultiply(2));
    assertSame(a.inverse(), lu.getSolver().getInverse());
    assertSame(a.solve(b), lu.getSolver().solve(commons(b)));
    assertThat(a.determinant() / lu.getDeterminant()).isCloseTo(1, within(1e-11));
    assertThat(a.trace()).isCloseTo(commons(a).getTrace(), within(1e-12));
    double[] descending = new EigenDecomposition(commons(a.symmetric())).getRealEigenvalues();
    for (int i = 0; i < n; i++) {
      assertThat(a.eigenvalues().get(i)).isCloseTo(descending[n - 1 - i], within(1e-11));
    }
    Matrix s = a.times(a.transpose()).plus(Matrix.identity(n));
    Matrix root = s.cholesky();
    assertSame(root.times(root.transpose()), commons(s));
    assertThat(n == 1 ? 0 : root.get(0, n - 1)).isZero();
  }

  @Test
  void aPreciseSensorAfterAVaguePriorKeepsItsDigits() {
    Matrix h = Rot.hat(Matrix.vector(2, 3, 6).normalized());
    Matrix s = h.times(h.transpose()).plus(Matrix.identity(3).times(1e-10));
    assertThat(s.times(s.inverse()).minus(Matrix.identity(3)).norm()).isLessThan(1e-4);
  }

  @Test
  void blocksGoTogetherAndComeApart() {
    Matrix a = Matrix.of(2, 2, 1, 2, 3, 4);
    Matrix whole = Matrix.blocks(2, 2, a, Matrix.zeros(2, 1), Matrix.zeros(1, 2), Matrix.vector(5));
    assertThat(whole)
        .isEqualTo(Matrix.of(3, 3, 1, 2, 0, 3, 4, 0, 0, 0, 5))
        .isEqualTo(Matrix.blockDiagonal(a, Matrix.diagonal(5)));
    assertThat(whole.block(0, 0, 2, 2)).isEqualTo(a);
    assertThat(whole.columns(1, 2)).isEqualTo(Matrix.vector(2, 4, 0));
    assertThat(a).hasToString("(1, 2)\n(3, 4)");
  }

  @Test
  void aMatrixSharesNoArray() {
    double[] values = {1, 2};
    Matrix v = Matrix.vector(values);
    values[0] = 7;
    v.toArray()[1] = 7;
    assertThat(v).isEqualTo(Matrix.vector(1, 2));
  }

  @Test
  void mistakesAreNamed() {
    Matrix h = Matrix.zeros(3, 6);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> h.times(h))
        .withMessageContainingAll("(3×6).times(3×6)", "transpose");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> h.plus(h.transpose()))
        .withMessageContaining("(3×6).plus(6×3)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> h.rows(1, 4))
        .withMessageContaining("count from 0");
    assertThatIllegalArgumentException().isThrownBy(h::inverse).withMessageContaining("square");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rot.exp(Matrix.zeros(6, 1)))
        .withMessageContainingAll("6×1", "3×1", "rows");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Rot.log(Matrix.diagonal(1, 1, 2)))
        .withMessageContaining("not a rotation");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Matrix.of(new double[][] {{1, 2}, {3}}))
        .withMessageContaining("one length");
    for (int n : new int[] {2, 3, 6}) {
      Matrix ones = Matrix.of(Batch.zeros(n, n).add(1));
      assertThatThrownBy(ones::inverse)
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining("no inverse");
      assertThatThrownBy(ones::cholesky).hasMessageContaining("not positive definite");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9, 1e-5, 0.031, 0.032, 1, 3.14})
  void rotAgreesWithTheBatchedFunctions(double angle) {
    Matrix v = Matrix.vector(2, -3, 6).times(angle / 7);
    INDArray same = v.toINDArray();
    Matrix r = Rot.exp(v);
    assertClose(r.toINDArray(), SO3.exp(same), 1e-15);
    assertClose(Rot.log(r).toINDArray(), same, 1e-12);
    assertClose(Rot.hat(v).toINDArray(), SO3.hat(same), 0);
    assertClose(Rot.vee(Rot.hat(v)).toINDArray(), same, 0);
    assertClose(Rot.rightJacobian(v).toINDArray(), SO3.rightJacobian(same), 1e-13);
    assertClose(Rot.leftJacobian(v).toINDArray(), SO3.leftJacobian(same), 1e-13);
    assertClose(Rot.toQuaternion(r).toINDArray(), SO3.toQuaternion(r.toINDArray()), 1e-15);
    assertClose(
        Rot.fromQuaternion(Rot.toQuaternion(r).times(-3)).toINDArray(), r.toINDArray(), 1e-14);
    assertClose(Rot.project(r.times(Matrix.diagonal(1, 2, 3))).toINDArray(), r.toINDArray(), 1e-12);
    assertThat(Rot.angle(r)).isCloseTo(angle, within(1e-12));
  }
}
