package so3lab.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.RotationConvention;
import org.hipparchus.geometry.euclidean.threed.RotationOrder;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class SO3Test {
  @Provide
  Arbitrary<Double> angles() {
    return Arbitraries.oneOf(
        Arbitraries.of(0.0, 1e-12, 1e-5, 0.0999, 0.1001, Math.PI / 2, Math.PI - 1e-9, Math.PI),
        Arbitraries.doubles().between(0, 3.14).ofScale(6));
  }

  private static INDArray direction(long seed) {
    INDArray v = Batch.gaussian(seed, 3);
    return v.div(Batch.norm(v).getDouble(0));
  }

  @Property(seed = "1")
  void expAndQuaternionsAgreeWithHipparchus(@ForAll("angles") double angle, @ForAll long seed) {
    INDArray axis = direction(seed);
    Rotation outside =
        new Rotation(
            new Vector3D(axis.toDoubleVector()), angle, RotationConvention.VECTOR_OPERATOR);
    INDArray r = SO3.exp(axis.mul(angle));
    assertClose(r, Nd4j.createFromArray(outside.getMatrix()), 1e-14);
    assertClose(SO3.fromAxisAngle(axis.mul(7), angle), r, 1e-14);
    // Hipparchus stores the conjugate of the Hamilton quaternion.
    INDArray q =
        Nd4j.createFromArray(outside.getQ0(), -outside.getQ1(), -outside.getQ2(), -outside.getQ3());
    assertClose(SO3.fromQuaternion(q), r, 1e-14);
    assertClose(SO3.fromQuaternion(q.neg()), r, 1e-14);
    assertThat(Math.abs(SO3.toQuaternion(r).mul(q).sumNumber().doubleValue()))
        .isCloseTo(1, within(1e-14));
  }

  @Property(seed = "2")
  void logUndoesExpAtEveryAngle(@ForAll("angles") double angle, @ForAll long seed) {
    INDArray v = direction(seed).mul(angle);
    INDArray r = SO3.exp(v);
    assertClose(SO3.exp(SO3.log(r)), r, 1e-14);
    assertThat(SO3.angle(r).getDouble(0)).isCloseTo(angle, within(2e-15 * angle));
    if (angle < Math.PI) {
      assertClose(SO3.log(r), v, 2e-15 * angle);
      assertClose(SO3.axis(r).mul(angle), v, 1e-14);
    }
  }

  @Property(seed = "6", tries = 60)
  void jacobiansAreTheSlopesOfExp(@ForAll("angles") double angle, @ForAll long seed) {
    INDArray v = direction(seed).mul(angle);
    INDArray steps = SO3.identity().mul(1e-5);
    INDArray ahead = SO3.exp(steps.addRowVector(v));
    INDArray behind = transpose(SO3.exp(steps.neg().addRowVector(v)));
    INDArray right = transpose(SO3.log(matmul(behind, ahead)).div(2e-5));
    INDArray left = transpose(SO3.log(matmul(ahead, behind)).div(2e-5));
    assertClose(SO3.rightJacobian(v), right, 1e-9);
    assertClose(SO3.leftJacobian(v), left, 1e-9);
  }

  @Property(seed = "7", tries = 60)
  void jacobiansKeepTheirIdentitiesAtEveryAngle(@ForAll("angles") double angle, @ForAll long seed) {
    INDArray v = direction(seed).mul(angle);
    INDArray right = SO3.rightJacobian(v);
    INDArray left = SO3.leftJacobian(v);
    assertClose(matmul(right, SO3.rightJacobianInverse(v)), SO3.identity(), 2e-15);
    assertClose(matmul(left, SO3.leftJacobianInverse(v)), SO3.identity(), 2e-15);
    assertClose(matmul(SO3.adjoint(SO3.exp(v)), right), left, 2e-15);
    assertClose(matmul(SO3.hat(v), left).add(SO3.identity()), SO3.exp(v), 4e-15);
  }

  @Example
  void jacobiansKeepTheDigitsOfTheirSmallEntries() {
    INDArray v = vector(1e-5, 1e-5, 0);
    assertThat(SO3.rightJacobian(v).getDouble(0, 1)).isCloseTo(1e-10 / 6, within(1e-20));
    assertThat(SO3.leftJacobianInverse(v).getDouble(0, 1)).isCloseTo(1e-10 / 12, within(1e-20));
  }

  @Example
  void adjointMovesABatchOfTurnsFromTheBodyToTheWorld() {
    INDArray r = SO3.random(20, 1).reshape(4, 5, 3, 3);
    INDArray v = Batch.gaussian(2, 4, 5, 3);
    INDArray world = Batch.matvec(SO3.adjoint(r), v);
    assertClose(matmul(SO3.exp(world), r), matmul(r, SO3.exp(v)), 1e-14);
    assertClose(SO3.rightJacobian(world), matmul(r, SO3.rightJacobian(v), transpose(r)), 1e-14);
  }

  @Property(seed = "3")
  void distancesAndPenaltyFollowTheAngle(@ForAll("angles") double angle, @ForAll long seed) {
    INDArray a = SO3.random(seed);
    INDArray error = SO3.fromAxisAngle(direction(seed), angle);
    INDArray b = matmul(a, error);
    assertThat(SO3.geodesic(a, b).getDouble(0)).isCloseTo(angle, within(1e-14));
    assertThat(SO3.chordal(a, b).getDouble(0))
        .isCloseTo(Math.sqrt(8) * Math.sin(angle / 2), within(1e-14));
    assertClose(SO3.penalty(error), direction(seed).mul(Math.sin(angle)), 1e-14);
  }

  @Property(seed = "4")
  void eulerAnglesSurviveGimbalLock(
      @ForAll("angles") double fromLock, @ForAll boolean up, @ForAll long seed) {
    double[] v = Batch.gaussian(seed, 2).toDoubleVector();
    double pitch = (Math.PI / 2 - fromLock) * (up ? 1 : -1);
    INDArray r = SO3.fromEuler(v[0], pitch, v[1]);
    Rotation outside =
        new Rotation(RotationOrder.ZYX, RotationConvention.VECTOR_OPERATOR, v[0], pitch, v[1]);
    assertClose(r, Nd4j.createFromArray(outside.getMatrix()), 1e-14);
    assertClose(SO3.fromEuler(SO3.toEuler(r)), r, 1e-11);
    assertThat(SO3.toEuler(r).getDouble(1)).isCloseTo(pitch, within(1e-14));
  }

  @Example
  void caseAStartsInGimbalLockWithNoRoll() {
    INDArray r = SO3.fromEuler(Math.PI, -Math.PI / 2, Math.PI / 2);
    assertClose(r, matrix(0, 1, 0, 0, 0, 1, 1, 0, 0), 1e-15);
    assertClose(SO3.toEuler(r), vector(-Math.PI / 2, -Math.PI / 2, 0), 1e-15);
  }

  @Property(seed = "5", tries = 300)
  void projectionIsThatOfTheProperSvd(@ForAll long seed) {
    INDArray m = Batch.gaussian(seed, 3, 3);
    var svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(m.toDoubleMatrix()));
    INDArray u = Nd4j.createFromArray(svd.getU().getData());
    INDArray vt = Nd4j.createFromArray(svd.getVT().getData());
    double sign = Math.signum(Batch.determinant(m).getDouble(0));
    assertClose(SO3.project(m), matmul(u, matrix(1, 0, 0, 0, 1, 0, 0, 0, sign), vt), 1e-10);
  }

  @Example
  void projectionOfADegenerateMatrixIsARotation() {
    for (INDArray m : new INDArray[] {Nd4j.zeros(3, 3), SO3.identity().neg(), Nd4j.ones(3, 3)}) {
      INDArray r = SO3.project(m);
      assertClose(matmul(transpose(r), r), SO3.identity(), 1e-14);
      assertThat(Batch.determinant(r).getDouble(0)).isCloseTo(1, within(1e-14));
    }
  }

  @Example
  void hatSymAndMapEAreThePapers() {
    INDArray m = matrix(1, 2, 3, 4, 5, 6, 7, 8, 10);
    assertClose(SO3.hat(vector(1, 2, 3)), matrix(0, -3, 2, 3, 0, -1, -2, 1, 0), 0);
    assertClose(SO3.vee(SO3.hat(vector(1, 2, 3))), vector(1, 2, 3), 0);
    assertClose(SO3.sym(m), matrix(1, 3, 5, 3, 5, 7, 5, 7, 10), 0);
    assertClose(SO3.mapE(m), matrix(15, -4, -7, -2, 11, -8, -3, -6, 6), 0);
  }

  @Example
  void randomRotationsAreUniform() {
    INDArray r = SO3.random(20_000, 1);
    assertClose(r.mean(0), Nd4j.zeros(3, 3), 0.02);
    assertThat(SO3.angle(r).meanNumber().doubleValue())
        .isCloseTo(Math.PI / 2 + 2 / Math.PI, within(0.02));
  }

  @Example
  void badInputIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.hat(Nd4j.zeros(3, 2)))
        .withMessageContainingAll("v has shape [3,2]", "[…,3]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.log(SO3.identity().neg()))
        .withMessageContainingAll("not a rotation", "det R = -1", "SO3.project");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.exp(vector(0, Double.NaN, 0)))
        .withMessageContaining("NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.fromQuaternion(Nd4j.zeros(4)))
        .withMessageContaining("|q|² = 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.fromAxisAngle(vector(0, 0, 0), 1))
        .withMessageContaining("|axis| = 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SO3.rightJacobianInverse(vector(0, 2 * Math.PI, 0)))
        .withMessageContainingAll("2π", "SO3.log");
  }
}
