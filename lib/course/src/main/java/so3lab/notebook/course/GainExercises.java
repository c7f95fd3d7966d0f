package so3lab.notebook.course;

import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.eigenvalues;
import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.norm;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.scaleMatrices;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.geometry.Batch.transpose;
import static so3lab.notebook.course.RotationExercises.ELEMENTWISE;
import static so3lab.notebook.course.RotationExercises.isZero;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/** The checks of the earlier edition of the assignment on the gain, with whole directions. */
final class GainExercises {
  static final String WEIGHT = "the weight of a measurement is 1/k²";

  static final String NOISE_POWER = "g is a standard deviation, and P grows by a variance";
  static final String GAMMA_POWER = "γ enters with the wrong power";

  private GainExercises() {}

  static List<Exercise> all() {
    return List.of(
        predict(),
        innovation(),
        information(),
        attitudeStep(),
        mekfRate(),
        hInfinityRate(),
        correctGain(),
        propagateGain());
  }

  /** Returns an exercise on the named parts of a filter's state at some moment. */
  private static Exercise on(String name, String... inputs) {
    return Draw.parts(name, GainExercises::state, inputs)
        .withAllowed("SO3.hat", "SO3.sym", "SO3.exp");
  }

  private static Map<String, Object> state(Draw draw) {
    int directions = 2 + draw.inTurn(3);
    Map<String, Object> state = new HashMap<>();
    state.put("R", draw.rotation());
    state.put("P", draw.positiveDefinite(0.2, 2));
    state.put("S", draw.positiveDefinite(3, 12));
    state.put("references", draw.gaussian(directions, 3));
    state.put("predicted", draw.gaussian(directions, 3));
    state.put("measured", draw.gaussian(directions, 3));
    state.put("k", draw.numbers(directions, 0.2, 0.8));
    state.put("gyro", draw.gaussian(3));
    state.put("l", draw.gaussian(3));
    state.put("g", draw.between(0.2, 0.8));
    state.put("gamma", draw.between(0.6, 0.9));
    state.put("dt", draw.between(0.02, 0.2));
    return state;
  }

  private static Exercise predict() {
    return on("predict", "R", "references")
        .withReference(in -> matvec(transpose(in.get("R")), in.get("references")), 1e-9)
        .withMistake(
            "your R is transposed: it maps body to world, and the sensor looks from the body",
            in -> matvec(in.get("R"), in.get("references")))
        .withRule(
            "a rotation keeps lengths, and the references are used as given, not normalised",
            (in, y) -> isZero(norm(y).sub(norm(in.get("references")))));
  }

  private static Exercise innovation() {
    Function<Inputs, INDArray> terms = in -> cross(in.get("predicted"), in.get("measured"));
    Exercise exercise = on("innovation", "predicted", "measured", "k");
    return weighted(exercise, (in, weights) -> scaleVectors(weights, terms.apply(in)))
        .withMistake(
            "your l has the wrong sign, and would push the estimate away: mind the order in ×",
            in -> scaleVectors(weights(in, -2), terms.apply(in)).sum(0).neg());
  }

  private static Exercise information() {
    Exercise exercise = on("information", "predicted", "k");
    return symmetric("S", weighted(exercise, (in, weights) -> seen(in.get("predicted"), weights)))
        .withMistake(
            "your S has the wrong sign: information cannot be negative",
            in -> seen(in.get("predicted"), weights(in, -2)).sum(0).neg())
        .withMistake(
            "your S sees turns about each direction, the only ones that it cannot see",
            in -> unseen(in, "predicted").sum(0))
        .withMistake(
            "you take the directions for unit vectors, but they may have any length",
            in ->
                scaleMatrices(weights(in, -2), SO3.identity()).sub(unseen(in, "predicted")).sum(0));
  }

  /** Returns each direction's weight on the turn about itself, [p,3,3]. */
  static INDArray unseen(Inputs in, String directions) {
    return scaleMatrices(weights(in, -2), outer(in.get(directions), in.get(directions)));
  }

  /** Returns each direction's information, [p,3,3]. */
  static INDArray seen(INDArray directions, INDArray weights) {
    INDArray skew = SO3.hat(directions);
    return scaleMatrices(weights, matmul(transpose(skew), skew));
  }

  static INDArray weights(Inputs in, double power) {
    return Transforms.pow(in.<INDArray>get("k"), power);
  }

  interface Terms {
    INDArray of(Inputs in, INDArray weights);
  }

  /** Returns the exercise with the answer Σ terms, and with the usual slips in a weighted sum. */
  static Exercise weighted(Exercise exercise, Terms terms) {
    Exercise sum =
        exercise
            .withReference(in -> terms.of(in, weights(in, -2)).sum(0), 1e-9)
            .withMistake(
                "you average over the measurements, but their evidence adds up",
                in -> terms.of(in, weights(in, -2)).mean(0))
            .withMistake(
                "you use two measurements, but there may be any number",
                in -> {
                  INDArray each = terms.of(in, weights(in, -2));
                  return each.slice(0).add(each.slice(1));
                });
    for (double power : new double[] {-1, 0, 1, 2}) {
      sum = sum.withMistake(WEIGHT, in -> terms.of(in, weights(in, power)).sum(0));
    }
    return sum;
  }

  private static Exercise attitudeStep() {
    Exercise exercise = on("attitude step", "R", "gyro", "P", "l", "dt");
    return RotationExercises.turnedBy(exercise, in -> turn(in, -1))
        .withMistake(
            "your correction has the wrong sign, and would push the estimate away",
            in -> matmul(in.get("R"), SO3.exp(turn(in, 1))))
        .withMistake(
            "the correction P l is a rate like the gyro's, so dt multiplies it too",
            in -> matmul(in.get("R"), SO3.exp(turn(in, -1 / in.<Double>get("dt")))));
  }

  private static INDArray turn(Inputs in, double share) {
    INDArray correction = matvec(in.get("P"), in.get("l")).mul(share);
    return correction.add(in.<INDArray>get("gyro")).mul(in.<Double>get("dt"));
  }

  private static Exercise mekfRate() {
    return rate(on("MEKF rate", "P", "gyro", "S", "g"), in -> SO3.identity().mul(0));
  }

  private static Exercise hInfinityRate() {
    Function<Inputs, INDArray> square = in -> matmul(in.get("P"), in.get("P"));
    Function<Inputs, INDArray> extra = in -> square.apply(in).mul(power(in, "gamma", -2));
    Exercise exercise =
        rate(on("H∞ rate", "P", "gyro", "S", "g", "gamma"), extra)
            .withMistake("this is the MEKF's rate: γ plays no part in it", GainExercises::mekf)
            .withMistake(
                "your γ term shrinks P, but guarding against the worst case makes it grow",
                in -> mekf(in).sub(extra.apply(in)))
            .withMistake(
                ELEMENTWISE,
                in -> {
                  INDArray p = in.get("P");
                  return mekf(in).add(p.mul(p).mul(power(in, "gamma", -2)));
                });
    for (double wrong : new double[] {-1, 1, 2}) {
      exercise =
          exercise.withMistake(
              GAMMA_POWER, in -> mekf(in).add(square.apply(in).mul(power(in, "gamma", wrong))));
    }
    return exercise;
  }

  /** Returns the exercise with the answer Ṗ of the MEKF plus an extra term. */
  private static Exercise rate(Exercise exercise, Function<Inputs, INDArray> extra) {
    Function<Inputs, INDArray> right = in -> mekf(in).add(extra.apply(in));
    return symmetric("Ṗ", exercise)
        .withReference(right, 1e-9)
        .withMistake(
            "your P turns the wrong way with the body",
            in -> right.apply(in).sub(turning(in).mul(2)))
        .withMistake(
            "your P turns at half the body's rate", in -> right.apply(in).sub(turning(in).mul(0.5)))
        .withMistake("your P does not turn with the body", in -> right.apply(in).sub(turning(in)))
        .withMistake(
            "your measurements make P grow, but information shrinks it",
            in -> right.apply(in).add(shrinking(in, in.get("S")).mul(2)))
        .withMistake(
            ELEMENTWISE,
            in -> {
              INDArray p = in.get("P");
              return right
                  .apply(in)
                  .add(shrinking(in, in.get("S")))
                  .sub(p.mul(in.<INDArray>get("S")).mul(p));
            })
        .withMistake(NOISE_POWER, in -> right.apply(in).sub(noise(in, 2)).add(noise(in, 1)))
        .withMistake(
            "you add the gyro's noise to every element, but it belongs on the diagonal",
            in -> right.apply(in).sub(noise(in, 2)).add(power(in, "g", 2)))
        .withMistake("the gyro's noise is missing", in -> right.apply(in).sub(noise(in, 2)));
  }

  private static INDArray mekf(Inputs in) {
    return turning(in).sub(shrinking(in, in.get("S"))).add(noise(in, 2));
  }

  private static INDArray turning(Inputs in) {
    return SO3.sym(matmul(in.get("P"), SO3.hat(in.get("gyro")))).mul(2);
  }

  static INDArray shrinking(Inputs in, INDArray information) {
    return matmul(in.get("P"), information, in.<INDArray>get("P"));
  }

  private static INDArray noise(Inputs in, double exponent) {
    return SO3.identity().mul(power(in, "g", exponent));
  }

  static double power(Inputs in, String name, double exponent) {
    return Math.pow(in.<Double>get(name), exponent);
  }

  private static Exercise correctGain() {
    Function<Inputs, INDArray> right = in -> corrected(in, -power(in, "gamma", -2));
    return gain(on("correct gain", "P", "S", "gamma", "dt"))
        .withReference(right, 1e-9)
        .withMistake("you return P⁻¹, not P", in -> inverse(right.apply(in)))
        .withMistake("this is the MEKF's update: γ plays no part in it", in -> corrected(in, 0))
        .withMistake(
            "your γ term adds information, but it should take some away",
            in -> corrected(in, power(in, "gamma", -2)))
        .withMistake(GAMMA_POWER, in -> corrected(in, -power(in, "gamma", 2)))
        .withMistake(GAMMA_POWER, in -> corrected(in, -power(in, "gamma", -1)))
        .withMistake(
            "this is an Euler step, which can overshoot: solve the equation for P⁻¹ exactly",
            in -> {
              INDArray p = in.get("P");
              INDArray rate =
                  matmul(p, p).mul(power(in, "gamma", -2)).sub(shrinking(in, in.get("S")));
              return p.add(rate.mul(in.<Double>get("dt")));
            });
  }

  private static INDArray corrected(Inputs in, double diagonal) {
    INDArray rate = SO3.identity().mul(diagonal).add(in.<INDArray>get("S"));
    return inverse(inverse(in.get("P")).add(rate.mul(in.<Double>get("dt"))));
  }

  private static Exercise propagateGain() {
    return gain(on("propagate gain", "P", "gyro", "g", "dt"))
        .withReference(in -> propagated(in, 1, 2, 1), 1e-9)
        .withMistake("your P turns the wrong way with the body", in -> propagated(in, -1, 2, 1))
        .withMistake("your P does not turn with the body", in -> propagated(in, 0, 2, 1))
        .withMistake(NOISE_POWER, in -> propagated(in, 1, 1, 1))
        .withMistake("the noise adds to P in proportion to dt", in -> propagated(in, 1, 2, 0))
        .withMistake("the noise adds to P in proportion to dt", in -> propagated(in, 1, 2, 2));
  }

  private static INDArray propagated(Inputs in, double way, double gPower, double dtPower) {
    INDArray turn = SO3.exp(in.<INDArray>get("gyro").mul(way * in.<Double>get("dt")));
    return matmul(transpose(turn), in.get("P"), turn)
        .add(noise(in, gPower).mul(power(in, "dt", dtPower)));
  }

  private static Exercise gain(Exercise exercise) {
    return symmetric("P", exercise)
        .withRule("P is not positive definite", (in, p) -> eigenvalues(p).getDouble(0) > 0);
  }

  static Exercise symmetric(String symbol, Exercise exercise) {
    return exercise.withRule(symbol + " is not symmetric", (in, m) -> isZero(m.sub(transpose(m))));
  }
}
