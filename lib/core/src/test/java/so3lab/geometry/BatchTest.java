package so3lab.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.gaussian;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class BatchTest {
  @Test
  void productsBroadcastAndMatchNd4j() {
    INDArray a = gaussian(1, 4, 1, 3, 3);
    INDArray b = gaussian(2, 5, 3, 3);
    INDArray product = matmul(a, b);
    assertThat(product.shape()).containsExactly(4, 5, 3, 3);
    assertClose(product.slice(2).slice(3), a.slice(2).slice(0).mmul(b.slice(3)), 1e-14);
  }

  @Test
  void floatsIntegersViewsAndFortranOrderAreReadByIndex() {
    INDArray whole = Nd4j.linspace(1, 72, 72, DataType.DOUBLE).reshape(8, 3, 3);
    for (INDArray given :
        List.of(
            whole.castTo(DataType.FLOAT),
            whole.castTo(DataType.INT32),
            whole.dup('f'),
            whole.permute(0, 2, 1),
            whole.get(interval(2, 5), all(), all()),
            whole.get(interval(1, 2, 8), all(), all()),
            whole.dup('f').get(interval(2, 5), all(), all()).castTo(DataType.FLOAT))) {
      INDArray result = transpose(given);
      assertThat(result.dataType()).isEqualTo(DataType.DOUBLE);
      for (int i = 0; i < given.length(); i++) {
        assertThat(result.getDouble(i / 9, i % 3, i / 3 % 3))
            .isEqualTo(given.getDouble(i / 9, i / 3 % 3, i % 3));
      }
    }
  }

  @Test
  void eigenvaluesAndInverseOfKnownMatrices() {
    INDArray r = SO3.random(50, 3);
    for (double[] e : new double[][] {{-1, 2, 3}, {1, 1, 5}, {2, 2, 2}, {1e-3, 1, 1e3}}) {
      INDArray m = matmul(r, matrix(e[1], 0, 0, 0, e[2], 0, 0, 0, e[0]), transpose(r));
      assertClose(Batch.eigenvalues(m), Nd4j.tile(matrix(e), 50, 1), 1e-11);
      assertClose(matmul(m, Batch.inverse(m)), matmul(r, transpose(r)), 1e-7);
    }
  }

  @Test
  void vectorAlgebra() {
    INDArray a = vector(1, 2, 2);
    INDArray b = vector(0, 1, 0);
    assertClose(Batch.cross(a, b), vector(-2, 0, 1), 0);
    assertClose(Batch.outer(a, b), matrix(0, 1, 0, 0, 2, 0, 0, 2, 0), 0);
    assertClose(Batch.matvec(SO3.hat(a), b), vector(-2, 0, 1), 0);
    assertClose(Batch.scaleVectors(Batch.norm(a), b), vector(0, 3, 0), 0);
    assertClose(
        Batch.trace(Batch.scaleMatrices(Batch.dot(a, b), SO3.identity())), Nd4j.scalar(6.0), 0);
  }

  @Test
  void badInputIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> matmul(gaussian(1, 4, 3, 3), gaussian(1, 5, 3, 3)))
        .withMessageContainingAll("[4]", "[5]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Batch.inverse(Nd4j.ones(3, 3)))
        .withMessageContaining("no inverse");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> gaussian(1, 1_000_000, 1_000_000))
        .withMessageContaining("heap");
  }

  @Test
  void matricesOfAnySize() {
    INDArray a = gaussian(1, 4, 5, 7);
    INDArray b = gaussian(2, 7, 2);
    assertClose(matmul(a, b).slice(3), a.slice(3).mmul(b), 1e-14);
    assertClose(transpose(a), a.permute(0, 2, 1), 0);
    assertClose(Batch.matvec(a, b.getColumn(1)).slice(2), a.slice(2).mmul(b).getColumn(1), 1e-14);
    INDArray s = matmul(a, transpose(a));
    assertClose(matmul(s, Batch.inverse(s)).slice(1), Batch.eye(5), 1e-12);
    assertClose(Batch.eigenvalues(s).sum(1), Batch.trace(s), 1e-12);
    assertClose(Batch.eigenvalues(s).prod(1), Batch.determinant(s), 1e-8);
    assertClose(Batch.scaleMatrices(gaussian(3, 4), a), a.mul(gaussian(3, 4, 1, 1)), 0);
  }

  @Test
  void blocksBroadcastAndComeApartAgain() {
    INDArray a = gaussian(1, 4, 3, 3);
    INDArray c = gaussian(2, 4, 2, 3);
    INDArray whole = Batch.blocks(2, 2, a, Batch.zeros(3, 2), c, Batch.eye(2));
    assertThat(whole.shape()).containsExactly(4, 5, 5);
    assertClose(whole.get(all(), interval(3, 5), interval(0, 3)), c, 0);
    assertClose(Batch.block(whole, 3, 0, 2, 3), c, 0);
    assertClose(Batch.determinant(whole), Batch.determinant(a), 1e-12);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Batch.blocks(1, 2, a, c))
        .withMessageContaining("2×3");
  }

  @Test
  void zerosAndEyeAreDoubles() {
    assertThat(Batch.zeros(2, 6).dataType()).isEqualTo(DataType.DOUBLE);
    assertClose(Batch.eye(3).mmul(SO3.identity()), SO3.identity(), 0);
  }

  @Test
  void aVectorInMatmulPointsToMatvec() {
    for (INDArray v : List.of(vector(1, 2, 3), gaussian(1, 50, 3), gaussian(1, 1, 3))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> matmul(SO3.identity(), v))
          .withMessageContaining("matvec");
    }
  }
}
