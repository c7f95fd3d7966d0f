package so3lab.notebook.course;

import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.transpose;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.internal.Flat;
import so3lab.notebook.Exercise;

/** Random inputs for exercises, the same for the same seed. */
final class Draw {
  private final long seed;
  private final SplittableRandom random;

  private Draw(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
  }

  static Exercise exercise(String name, Function<Draw, Map<String, ?>> inputs) {
    return Exercise.of(name, seed -> inputs.apply(new Draw(seed)));
  }

  /** Returns an exercise whose answer is given the named parts of a state. Secrets stay in it. */
  static Exercise parts(String name, Function<Draw, Map<String, Object>> state, String... parts) {
    return exercise(
        name,
        draw -> {
          Map<String, Object> inputs = new HashMap<>(state.apply(draw));
          inputs.keySet().removeIf(key -> !key.startsWith("_") && !List.of(parts).contains(key));
          return inputs;
        });
  }

  /** Returns one of 0, 1, …, count − 1, so that seeds in a row take each in turn. */
  int inTurn(int count) {
    return Math.floorMod(seed, count);
  }

  long seed() {
    return random.nextLong();
  }

  double between(double low, double high) {
    return random.nextDouble(low, high);
  }

  /** Returns one of 0, 1, …, count − 1. */
  int below(int count) {
    return random.nextInt(count);
  }

  double sign() {
    return random.nextBoolean() ? 1 : -1;
  }

  /** Returns [n] numbers from the range. */
  INDArray numbers(int n, double low, double high) {
    return Flat.array(random.doubles(n, low, high).toArray(), n);
  }

  /** Returns a number from the range for each name, in a map that may be added to. */
  Map<String, Object> named(double low, double high, String... names) {
    Map<String, Object> numbers = new HashMap<>();
    for (String name : names) {
      numbers.put(name, between(low, high));
    }
    return numbers;
  }

  /** Returns a Gaussian 3-vector, without ND4J's cost for each call. */
  Matrix normal(double deviation) {
    double[] values = new double[3];
    for (int i = 0; i < values.length; i++) { // Box and Muller: nextGaussian differs between JDKs.
      double radius = Math.sqrt(-2 * Math.log(1 - random.nextDouble()));
      values[i] = deviation * radius * Math.cos(between(0, 2 * Math.PI));
    }
    return Matrix.vector(values);
  }

  INDArray gaussian(long... shape) {
    return Batch.gaussian(seed(), shape);
  }

  INDArray rotation() {
    return SO3.random(seed());
  }

  /** Returns a vector of this length in any direction. */
  INDArray vector(double length) {
    return Batch.matvec(rotation(), Batch.vector(length, 0, 0));
  }

  /** Returns two directions of any length, 30° to 150° apart, [2,3]. */
  INDArray pair() {
    double angle = Math.toRadians(between(30, 150));
    INDArray plane = matrix(1, 0, 0, Math.cos(angle), Math.sin(angle), 0);
    return Batch.scaleVectors(numbers(2, 0.5, 2), Batch.matvec(rotation(), plane));
  }

  /** Returns a symmetric matrix whose eigenvalues lie in the range. */
  INDArray positiveDefinite(double low, double high) {
    INDArray axes = rotation();
    INDArray diagonal =
        matrix(between(low, high), 0, 0, 0, between(low, high), 0, 0, 0, between(low, high));
    return SO3.sym(matmul(axes, diagonal, transpose(axes)));
  }
}
