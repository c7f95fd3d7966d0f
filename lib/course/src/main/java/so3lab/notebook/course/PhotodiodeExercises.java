package so3lab.notebook.course;

import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.dot;
import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.scaleMatrices;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.geometry.Batch.transpose;
import static so3lab.notebook.course.GainExercises.GAMMA_POWER;
import static so3lab.notebook.course.GainExercises.NOISE_POWER;
import static so3lab.notebook.course.GainExercises.power;
import static so3lab.notebook.course.GainExercises.shrinking;
import static so3lab.notebook.course.GainExercises.symmetric;
import static so3lab.notebook.course.GainExercises.weighted;
import static so3lab.notebook.course.GainExercises.weights;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/**
 * The checks of the assignment on the MEKF's and the H∞ filter's gain. Its sensors read one
 * component each, its gyro's axes differ, and its error is in the world's axes, so no tutorial's
 * formula fits.
 */
final class PhotodiodeExercises {
  private static final String[] PARTS = {"SO3.hat", "SO3.sym", "SO3.exp"};
  private static final String BODY_NOISE =
      "the gyro's noise is given in the body's axes, and P in the world's: turn it";

  private PhotodiodeExercises() {}

  static List<Exercise> all() {
    return List.of(
        readings(),
        sensitivity(),
        slope(),
        information(),
        attitudeStep(),
        mekfRate(),
        pointingRate(),
        correctGain(),
        propagateGain());
  }

  private static Exercise on(String name, String... inputs) {
    return Draw.parts(name, PhotodiodeExercises::state, inputs).withAllowed(PARTS);
  }

  private static Map<String, Object> state(Draw draw) {
    int sensors = 2 + draw.inTurn(3);
    Map<String, Object> state = new HashMap<>();
    state.put("R", draw.rotation());
    state.put("P", draw.positiveDefinite(0.2, 2));
    state.put("information", draw.positiveDefinite(3, 12));
    for (String rows : List.of("axes", "references", "H")) {
      state.put(rows, draw.gaussian(sensors, 3));
    }
    state.put("nu", draw.gaussian(sensors));
    state.put("k", draw.numbers(sensors, 0.2, 0.8));
    state.put("g", draw.numbers(3, 0.2, 0.8));
    state.put("omega", draw.gaussian(3));
    state.put("l", draw.gaussian(3));
    state.put("v", draw.vector(1));
    state.put("gamma", draw.between(0.6, 0.9));
    state.put("dt", draw.between(0.05, 0.2));
    return state;
  }

  private static Exercise readings() {
    return on("sensor readings", "R", "axes", "references")
        .withReference(in -> dot(worldAxes(in), in.get("references")), 1e-9)
        .withMistake(
            "your R is transposed: it takes the axis to the world, or Rᵀ the reference to the body",
            in -> dot(in.get("axes"), matvec(in.get("R"), in.get("references"))));
  }

  private static INDArray worldAxes(Inputs in) {
    return matvec(in.get("R"), in.get("axes"));
  }

  private static Exercise sensitivity() {
    Function<Inputs, INDArray> right = in -> cross(worldAxes(in), in.get("references"));
    return on("sensitivity", "R", "axes", "references")
        .withReference(right, 1e-9)
        .withMistake("your H has the wrong sign: mind the order in ×", right.andThen(INDArray::neg))
        .withMistake(
            "your H is for a turn about the body's axes, and ξ_L is about the world's",
            in -> matvec(transpose(in.get("R")), right.apply(in)))
        .withMistake(
            "you cross a vector of the body with one of the world: bring both into the world",
            in -> cross(in.get("axes"), in.get("references")))
        .withRule(
            "a turn about its reference changes no sensor's reading, but your H says that it does",
            (in, h) -> RotationExercises.isZero(dot(h, in.get("references"))));
  }

  private static Exercise slope() {
    GainExercises.Terms terms =
        (in, weights) -> scaleVectors(weights.mul(in.<INDArray>get("nu")), in.get("H")).neg();
    return weighted(on("slope", "H", "nu", "k"), terms)
        .withMistake(
            "your l has the wrong sign: where a reading is above its prediction, C falls along H",
            in -> terms.of(in, weights(in, -2)).sum(0).neg());
  }

  private static Exercise information() {
    GainExercises.Terms terms =
        (in, weights) -> scaleMatrices(weights, outer(in.get("H"), in.get("H")));
    return symmetric("Λ", weighted(on("sensor information", "H", "k"), terms))
        .withMistake(
            "this is the information of whole directions. One number sees a turn about one axis",
            in -> GainExercises.seen(in.get("H"), weights(in, -2)).sum(0));
  }

  private static Exercise attitudeStep() {
    Function<Inputs, INDArray> gyro = in -> turn(in, in.get("omega"), 1);
    BiFunction<Inputs, Double, INDArray> correction =
        (in, share) -> turn(in, matvec(in.get("P"), in.get("l")), share);
    BiFunction<Inputs, Double, INDArray> step =
        (in, share) -> matmul(correction.apply(in, share), in.get("R"), gyro.apply(in));
    Function<Inputs, INDArray> rate = in -> matvec(in.get("P"), in.get("l")).neg();
    Exercise exercise = on("world attitude step", "R", "omega", "P", "l", "dt");
    return RotationExercises.rotation(exercise, in -> step.apply(in, -1.0), 1e-9)
        .withMistake(
            "your correction has the wrong sign, and would push the estimate away",
            in -> step.apply(in, 1.0))
        .withMistake(
            "the correction P l is a rate like the gyro's, so dt multiplies it too",
            in -> step.apply(in, -power(in, "dt", -1)))
        .withMistake(
            "you turn by P l about the body's axes, as the tutorial does. Here it is in the world's",
            in -> matmul(in.get("R"), turn(in, rate.apply(in).add(in.<INDArray>get("omega")), 1)))
        .withMistake(
            "you turn by P l about the body's axes, but it is in the world's",
            in -> matmul(in.get("R"), gyro.apply(in), correction.apply(in, -1.0)))
        .withMistake(
            "your two turns are on the wrong sides of R",
            in -> matmul(gyro.apply(in), in.get("R"), correction.apply(in, -1.0)))
        .withMistake(
            "you hold P l still in the body, but it stays still in the world while the body turns",
            in -> {
              INDArray inBody = matvec(transpose(in.get("R")), rate.apply(in));
              return matmul(in.get("R"), turn(in, inBody.add(in.<INDArray>get("omega")), 1));
            });
  }

  /** Returns the rotation that this rate makes in a share of the step. */
  private static INDArray turn(Inputs in, INDArray rate, double share) {
    return SO3.exp(rate.mul(share * in.<Double>get("dt")));
  }

  private static Exercise mekfRate() {
    Function<Inputs, INDArray> shrunk = in -> shrinking(in, in.get("information")).neg();
    return noisy(
            on("world MEKF rate", "P", "R", "information", "g"),
            in -> in.get("R"),
            in -> 1.0,
            shrunk)
        .withMistake(
            "your measurements make P grow, but information shrinks it",
            in -> noise(in, in.get("R"), 2).sub(shrunk.apply(in)));
  }

  /** Returns the exercise with the answer rest + time × the gyro's noise, seen from the world. */
  private static Exercise noisy(
      Exercise exercise,
      Function<Inputs, INDArray> attitude,
      Function<Inputs, Double> time,
      Function<Inputs, INDArray> rest) {
    BiFunction<Inputs, INDArray, INDArray> with =
        (in, noise) -> noise.mul(time.apply(in)).add(rest.apply(in));
    return symmetric("your result", exercise)
        .withReference(in -> with.apply(in, noise(in, attitude.apply(in), 2)), 1e-9)
        .withMistake(BODY_NOISE, in -> with.apply(in, noise(in, SO3.identity(), 2)))
        .withMistake(
            "you turn the gyro's noise the wrong way: R takes the body's axes to the world's",
            in -> with.apply(in, noise(in, transpose(attitude.apply(in)), 2)))
        .withMistake(NOISE_POWER, in -> with.apply(in, noise(in, attitude.apply(in), 1)))
        .withMistake("the gyro's noise is missing", rest);
  }

  private static INDArray noise(Inputs in, INDArray attitude, double exponent) {
    INDArray diagonal =
        scaleVectors(Transforms.pow(in.<INDArray>get("g"), exponent), SO3.identity());
    return matmul(attitude, diagonal, transpose(attitude));
  }

  private static Exercise pointingRate() {
    return guarded(
        symmetric("Ṗ", on("pointing rate", "P", "R", "information", "g", "v", "gamma")),
        (in, believed) -> noise(in, in.get("R"), 2).sub(shrinking(in, believed)));
  }

  /** Returns the exercise whose answer follows from the information that H∞ believes. */
  private static Exercise guarded(Exercise exercise, BiFunction<Inputs, INDArray, INDArray> from) {
    BiFunction<Inputs, INDArray, INDArray> less =
        (in, doubt) -> from.apply(in, in.<INDArray>get("information").sub(doubt));
    BiFunction<Inputs, INDArray, INDArray> guarding =
        (in, axes) -> less.apply(in, axes.mul(power(in, "gamma", -2)));
    Function<Inputs, INDArray> across = in -> across(matvec(in.get("R"), in.get("v")));
    Exercise guarded =
        exercise
            .withReference(in -> guarding.apply(in, across.apply(in)), 1e-9)
            .withMistake(
                "this is the MEKF: γ plays no part in it",
                in -> from.apply(in, in.get("information")))
            .withMistake(
                "you guard all three axes, as the tutorial does, but a roll about v costs nothing",
                in -> guarding.apply(in, SO3.identity()))
            .withMistake(
                "you guard the roll about v, the only turn that does not move the telescope",
                in -> guarding.apply(in, SO3.identity().sub(across.apply(in))))
            .withMistake(
                "v is given in the body's axes, and P in the world's: turn it",
                in -> guarding.apply(in, across(in.get("v"))))
            .withMistake(
                "your γ term adds information, but it should take some away",
                in -> guarding.apply(in, across.apply(in).neg()));
    for (double wrong : new double[] {-1, 1, 2}) {
      guarded =
          guarded.withMistake(
              GAMMA_POWER, in -> less.apply(in, across.apply(in).mul(power(in, "gamma", wrong))));
    }
    return guarded;
  }

  private static INDArray across(INDArray unit) {
    return SO3.identity().sub(outer(unit, unit));
  }

  /** In every fourth state, nothing is in doubt about the world's third axis. */
  private static Map<String, Object> sometimesSingular(Draw draw) {
    Map<String, Object> state = state(draw);
    if (draw.inTurn(4) == 0) {
      INDArray two = across(SO3.identity().slice(2));
      state.put("P", matmul(two, (INDArray) state.get("P"), two));
    }
    return state;
  }

  private static Exercise correctGain() {
    String[] inputs = {"P", "R", "information", "v", "gamma", "dt"};
    Exercise exercise =
        Draw.parts("pointing correction", PhotodiodeExercises::sometimesSingular, inputs)
            .withAllowed(PARTS);
    return guarded(
        symmetric("P", exercise),
        (in, believed) -> {
          INDArray p = in.get("P");
          INDArray gained = matmul(believed, p).mul(in.<Double>get("dt"));
          return matmul(p, inverse(gained.add(SO3.identity())));
        });
  }

  private static Exercise propagateGain() {
    BiFunction<Inputs, Double, INDArray> after =
        (in, share) -> matmul(in.get("R"), turn(in, in.get("omega"), share));
    BiFunction<Inputs, INDArray, INDArray> added =
        (in, attitude) ->
            noise(in, attitude, 2).mul(in.<Double>get("dt")).add(in.<INDArray>get("P"));
    Exercise exercise = on("world propagation", "P", "R", "omega", "g", "dt");
    return noisy(exercise, in -> after.apply(in, 0.5), in -> in.get("dt"), in -> in.get("P"))
        .withMistake(
            "you take the attitude at the start of the step, not at its middle",
            in -> added.apply(in, in.get("R")))
        .withMistake(
            "you take the attitude at the end of the step, not at its middle",
            in -> added.apply(in, after.apply(in, 1.0)))
        .withMistake(
            "the gyro turns the body about its own axes, not about the world's",
            in -> added.apply(in, matmul(turn(in, in.get("omega"), 0.5), in.get("R"))));
  }
}
