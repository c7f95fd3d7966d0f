package so3lab.notebook;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.notebook.Exercise.Inputs;

/** Every answer here is right, and earns its marks or not by what it calls. */
class AllowedToolsTest {
  private static final Exercise OPEN =
      Exercise.of("length", seed -> Map.of("v", new double[] {seed, 1, 1}))
          .withReference(in -> Math.sqrt(Math.pow(v(in)[0], 2) + 2), 1e-12);
  private static final Exercise STRICT = OPEN.withoutOtherLibraries();

  private static double[] v(Inputs in) {
    return in.get("v");
  }

  private static double byCommonsMath(double[] v) {
    return new Vector3D(v).getNorm();
  }

  private static double byRot(double[] v) {
    return Rot.angle(Rot.exp(Matrix.vector(v)));
  }

  private static Object byReflection(double[] v) {
    try {
      Class<?> type = Class.forName("org.apache.commons.math3.util.MathArrays");
      return type.getMethod("safeNorm", double[].class).invoke(null, (Object) v);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static class Parent {
    static double inherited(double[] v) {
      return NormOps_DDRM.normF(new DMatrixRMaj(v));
    }
  }

  private static final class Child extends Parent implements ToDoubleFunction<double[]> {
    @Override
    public double applyAsDouble(double[] v) {
      return inherited(v);
    }
  }

  /** As a notebook's variables are. */
  private static final class Variables {
    static final ToDoubleFunction<double[]> OBJECT = new Child();

    @SuppressWarnings("UnnecessaryLambda")
    static final ToDoubleFunction<double[]> LAMBDA = v -> byCommonsMath(v);

    static final double[] DATA = new Vector3D(0, 0, 0).toArray();
  }

  private static void refused(String call, Function<Inputs, ?> answer) {
    assertThatThrownBy(() -> STRICT.check(1, 2, answer))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("your answer calls", call, "earns no marks");
  }

  @Test
  void anotherLibraryEarnsNothingHoweverItIsReached() {
    refused("Vector3D, of org.apache.commons.math3", in -> new Vector3D(v(in)).getNorm());
    refused("Vector3D", in -> byCommonsMath(v(in)));
    refused("org.ejml", in -> new Child().applyAsDouble(v(in)));
    refused("org.ejml", in -> Variables.OBJECT.applyAsDouble(v(in)));
    refused("Vector3D", in -> Variables.LAMBDA.applyAsDouble(v(in)));
    refused(
        "Vector3D",
        in -> Arrays.stream(new double[][] {v(in)}).map(Vector3D::new).findAny().get().getNorm());
    refused("java.lang.reflect", in -> byReflection(v(in)));
    refused("Rot.exp", in -> byRot(v(in)));
  }

  @Test
  void theBuiltInExercisesRefuseCommonsMathsRotation() {
    Function<Inputs, INDArray> answer =
        in -> {
          Vector3D v = new Vector3D(in.<INDArray>get("v").toDoubleVector());
          Rotation rotation = new Rotation(v, v.getNorm(), RotationConvention.VECTOR_OPERATOR);
          return Nd4j.create(rotation.getMatrix());
        };
    assertThatThrownBy(() -> Exercise.named("exp").check(1, 2, answer))
        .hasMessageContaining("It may use plain Java, ND4J, Batch, Matrix, SO3.identity, SO3.hat");
    Exercise.named("exp").withAllowed("org.apache.commons.math3").check(1, 2, answer);
  }

  @Test
  void honestAnswersPassWhateverTheCodeAroundThemCalls() {
    STRICT.check(1, 2, in -> Math.sqrt(Arrays.stream(v(in)).map(x -> x * x).sum()));
    STRICT.check(1, 2, in -> Matrix.vector(v(in)).norm() + Variables.DATA[0]);
    STRICT.check(1, 2, in -> Batch.norm(Nd4j.createFromArray(v(in))));
    STRICT
        .withReference(in -> byCommonsMath(v(in)), 1e-12)
        .check(1, 2, in -> Math.hypot(v(in)[0], Math.sqrt(2)));
  }

  @Test
  void anInstructorChoosesWhatElseIsAllowed() {
    OPEN.check(1, 2, in -> byCommonsMath(v(in)));
    STRICT.withAllowed("Vector3D").check(1, 2, in -> byCommonsMath(v(in)));
    STRICT.withAllowed("SO3.exp", "SO3.angle").check(1, 2, in -> byRot(v(in)));
    STRICT.withAllowed("*").check(1, 2, in -> byReflection(v(in)));
  }
}
