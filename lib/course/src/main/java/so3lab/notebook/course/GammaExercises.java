package so3lab.notebook.course;

import static so3lab.geometry.Batch.eigenvalues;
import static so3lab.geometry.Batch.norm;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.notebook.course.GainExercises.WEIGHT;
import static so3lab.notebook.course.GainExercises.seen;
import static so3lab.notebook.course.GainExercises.weights;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.notebook.CourseBridge;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/** The checks of the assignment on γ's floor, and on designing γ. */
final class GammaExercises {
  static final String BELOW_FLOOR = "your γ is at or below its floor, where P escapes";

  private GammaExercises() {}

  static List<Exercise> all() {
    return List.of(
        floor(), floorForAngle(), steadyGain(), predictedRms(), smallestGamma(), GammaDesign.of());
  }

  private static Map<String, Object> geometry(Draw draw) {
    int directions = 2 + draw.inTurn(3);
    INDArray references = directions == 2 ? draw.pair() : draw.gaussian(directions, 3);
    return new HashMap<>(Map.of("references", references, "k", draw.numbers(directions, 0.1, 0.6)));
  }

  /** Returns the eigenvalues of the information, ascending, with the weights kᵖᵒʷᵉʳ. */
  private static double[] spectrum(Inputs in, double power) {
    return Flat.values(eigenvalues(seen(in.get("references"), weights(in, power)).sum(0)));
  }

  private static double floorOf(INDArray terms) {
    return 1 / Math.sqrt(eigenvalues(terms.sum(0)).getDouble(0));
  }

  private static double floorOf(Inputs in) {
    return 1 / Math.sqrt(spectrum(in, -2)[0]);
  }

  private static Exercise floor() {
    return Draw.exercise("floor", GammaExercises::geometry)
        .withAllowed("SO3.hat", "SO3.sym")
        .withReference(GammaExercises::floorOf, 1e-8)
        .withMistake(
            "you use the best-observed axis, but P escapes first along the worst",
            in -> 1 / Math.sqrt(spectrum(in, -2)[2]))
        .withMistake("you return the floor of γ², not of γ", in -> 1 / spectrum(in, -2)[0])
        .withMistake(
            "your floor rises with more information, but it should fall",
            in -> Math.sqrt(spectrum(in, -2)[0]))
        .withMistake("you return an eigenvalue, not a γ", in -> spectrum(in, -2)[0])
        .withMistake(WEIGHT, in -> 1 / Math.sqrt(spectrum(in, -1)[0]))
        .withMistake(WEIGHT, in -> 1 / Math.sqrt(spectrum(in, 2)[0]))
        .withMistake(
            "you normalise the references, but they are used as given",
            in -> {
              INDArray r = in.get("references");
              return floorOf(seen(scaleVectors(norm(r).rdiv(1), r), weights(in, -2)));
            })
        .withMistake(
            "your Λ sees turns about each direction, the only ones that it cannot see",
            in -> floorOf(GainExercises.unseen(in, "references")));
  }

  private static Exercise floorForAngle() {
    ToDoubleBiFunction<Inputs, Double> floor =
        (in, cosine) -> in.<Double>get("k") / Math.sqrt(1 - cosine);
    return Draw.exercise(
            "floor for an angle",
            draw -> Map.of("angle", draw.between(0.1, 3), "k", draw.between(0.1, 0.6)))
        .withAllowed("SO3.hat", "SO3.sym")
        .withReference(in -> floor.applyAsDouble(in, Math.abs(Math.cos(in.get("angle")))), 1e-8)
        .withMistake(
            "your formula holds up to 90° only: opposite directions are as poor as parallel ones",
            in -> floor.applyAsDouble(in, Math.cos(in.get("angle"))))
        .withMistake(
            "you use the middle eigenvalue, not the smallest",
            in -> floor.applyAsDouble(in, -Math.abs(Math.cos(in.get("angle")))))
        .withMistake(
            RotationExercises.DEGREES,
            in -> floor.applyAsDouble(in, Math.cos(Math.toRadians(in.get("angle")))));
  }

  private static double gain(double lambda, double g, double gamma) {
    return g / Math.sqrt(lambda - 1 / (gamma * gamma));
  }

  private static Exercise steadyGain() {
    ToDoubleBiFunction<Inputs, Double> gain =
        (in, gamma) -> gain(in.get("lambda"), in.get("g"), gamma);
    return Draw.exercise(
            "steady gain",
            draw -> {
              double lambda = draw.between(2, 30);
              double gamma = draw.between(1.05, 2) / Math.sqrt(lambda);
              return Map.of("lambda", lambda, "g", draw.between(0.1, 0.6), "gamma", gamma);
            })
        .withReference(in -> gain.applyAsDouble(in, in.get("gamma")), 1e-8)
        .withMistake(
            "this is the MEKF's gain: γ plays no part in it",
            in -> gain.applyAsDouble(in, Double.POSITIVE_INFINITY))
        .withMistake(
            "you return P², not P", in -> Math.pow(gain.applyAsDouble(in, in.get("gamma")), 2))
        .withRule("a gain must be positive", (in, p) -> p.getDouble(0) > 0)
        .withRule(
            "your gain is below the MEKF's, but guarding against the worst case raises it",
            (in, p) -> p.getDouble(0) > gain.applyAsDouble(in, Double.POSITIVE_INFINITY));
  }

  /** Returns an exercise on a sensor set, with a γ above its floor under the given name. */
  private static Exercise onSensors(String name, String gammaName) {
    return Draw.exercise(
            name,
            draw -> {
              Map<String, Object> inputs = geometry(draw);
              inputs.put("g", draw.between(0.1, 0.6));
              inputs.put("dt", draw.between(0.005, 0.02));
              double times = draw.inTurn(4) == 0 ? draw.between(4, 6) : draw.between(1.02, 1.6);
              double gamma = floorOf(CourseBridge.inputs(inputs)) * times;
              inputs.put(gammaName, gamma);
              if (gammaName.startsWith("_")) {
                inputs.put("limitDeg", rmsDeg(CourseBridge.inputs(inputs), gamma));
              }
              return inputs;
            })
        .withAllowed("SO3.hat", "SO3.sym");
  }

  private static double rmsDeg(Inputs in, double gamma) {
    double g = in.get("g");
    double variance = 0;
    for (double lambda : spectrum(in, -2)) {
      double p = gain(lambda, g, gamma);
      variance += (g * g + p * p * lambda) / (2 * p * lambda);
    }
    return Math.toDegrees(Math.sqrt(variance * in.<Double>get("dt")));
  }

  private static Exercise predictedRms() {
    return onSensors("predicted RMS", "gamma")
        .withReference(in -> rmsDeg(in, in.get("gamma")), 1e-8)
        .withMistake(
            "radians where degrees are expected", in -> Math.toRadians(rmsDeg(in, in.get("gamma"))))
        .withMistake(
            "you average the three axes, but their variances add up",
            in -> rmsDeg(in, in.get("gamma")) / Math.sqrt(3))
        .withMistake(
            "you leave out dt: g and k are the deviations of one sample",
            in -> rmsDeg(in, in.get("gamma")) / Math.sqrt(in.get("dt")))
        .withMistake(
            "this is the MEKF's error: γ plays no part in it",
            in -> rmsDeg(in, Double.POSITIVE_INFINITY))
        .withMistake(
            "you take P for the error's covariance, which the H∞ filter's P is not",
            in -> {
              double trace =
                  Arrays.stream(spectrum(in, -2))
                      .map(lambda -> gain(lambda, in.get("g"), in.get("gamma")))
                      .sum();
              return Math.toDegrees(Math.sqrt(trace * in.<Double>get("dt")));
            });
  }

  private static Exercise smallestGamma() {
    return onSensors("smallest γ", "_gamma")
        .withReference(in -> in.get("_gamma"), 1e-6)
        .withRule(BELOW_FLOOR, (in, gamma) -> gamma.getDouble(0) > floorOf(in))
        .withRule(
            "at your γ the predicted error is above the limit",
            (in, gamma) -> gamma.getDouble(0) > in.<Double>get("_gamma") - 1e-5)
        .withRule(
            "your γ meets the limit, but a smaller one does too",
            (in, gamma) -> gamma.getDouble(0) < in.<Double>get("_gamma") + 1e-5);
  }
}
