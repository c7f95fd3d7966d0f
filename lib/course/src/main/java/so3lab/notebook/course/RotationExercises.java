package so3lab.notebook.course;

import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.determinant;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.norm;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.trace;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/** The checks of the assignment on exp, log and TRIAD. */
final class RotationExercises {
  static final String DEGREES = "degrees where radians are expected";
  static final String ELEMENTWISE =
      "you multiply matrices element by element: mul does that, and matmul is the matrix product";

  private static final double[] TINY_ANGLES = {
    0, 1e-200, 1e-12, 1e-9, 3e-8, 1e-6, 1e-5, 1e-3, 9e-3, 0.04, 0.09
  };

  /** What a student's log may be made of, and so what a later answer that calls it may use. */
  private static final String[] PARTS = {"SO3.hat", "SO3.vee", "SO3.sym"};

  private RotationExercises() {}

  static List<Exercise> all() {
    return List.of(
        hat(),
        exp("exp", draw -> draw.vector(draw.between(0.2, 6)), 1e-9),
        exp("exp near 0", RotationExercises::tinyTurn, 1e-12),
        log("log", draw -> draw.vector(draw.between(0.2, 2.9)), 1e-9),
        log("log near 0", RotationExercises::tinyTurn, 1e-12),
        logNearPi(),
        triad("triad", 0),
        triad("triad with noise", 0.1),
        propagate(),
        blend());
  }

  private static INDArray tinyTurn(Draw draw) {
    return draw.vector(TINY_ANGLES[draw.inTurn(TINY_ANGLES.length)]);
  }

  private static Exercise hat() {
    return Draw.exercise("hat", draw -> Map.of("v", draw.gaussian(3)))
        .withReference(in -> SO3.hat(in.get("v")), 1e-12)
        .withMistake(
            "your matrix is transposed: it gives u × v, not v × u",
            in -> transpose(SO3.hat(in.get("v"))))
        .withRule("your matrix is not skew-symmetric", (in, m) -> isZero(SO3.sym(m)))
        .withRule(
            "your matrix times v is not zero, though v × v is",
            (in, m) -> isZero(matvec(m, in.get("v"))));
  }

  private static Exercise exp(String name, Function<Draw, INDArray> turn, double tolerance) {
    Function<Inputs, INDArray> v = in -> in.get("v");
    Function<Inputs, INDArray> skew = v.andThen(SO3::hat);
    return rotation(
            Draw.exercise(name, draw -> Map.of("v", turn.apply(draw))),
            v.andThen(SO3::exp),
            tolerance)
        .withAllowed("SO3.hat")
        .withMistake(DEGREES, in -> SO3.exp(v.apply(in).mul(Math.PI / 180)))
        .withMistake(DEGREES, in -> SO3.exp(v.apply(in).mul(180 / Math.PI)))
        .withMistake(
            "I + v× is only the start of the series, and is not a rotation",
            in -> skew.apply(in).add(SO3.identity()))
        .withMistake(
            "you take exp of each element, which is not the matrix exponential",
            in -> Transforms.exp(skew.apply(in)))
        .withMistake(
            "your axis is not a unit vector",
            in -> rodrigues(v.apply(in), skew.apply(in), matmul(skew.apply(in), skew.apply(in))))
        .withMistake(
            ELEMENTWISE,
            in -> {
              INDArray axis = skew.apply(in).div(Math.max(length(v.apply(in)), 1e-100));
              return rodrigues(v.apply(in), axis, axis.mul(axis));
            })
        .withRule(
            "your R does not leave its own axis in place",
            (in, r) -> isZero(matvec(r, v.apply(in)).sub(v.apply(in))))
        .withRule(
            "your R turns by an angle that is not the length of v",
            (in, r) -> isZero(trace(r).sub(1 + 2 * Math.cos(length(v.apply(in))))));
  }

  private static INDArray rodrigues(INDArray v, INDArray first, INDArray second) {
    double angle = length(v);
    return SO3.identity().add(first.mul(Math.sin(angle))).add(second.mul(1 - Math.cos(angle)));
  }

  private static Exercise log(String name, Function<Draw, INDArray> turn, double tolerance) {
    Function<Inputs, INDArray> v = in -> SO3.log(in.get("R"));
    return Draw.exercise(name, draw -> Map.of("R", SO3.exp(turn.apply(draw))))
        .withAllowed(PARTS)
        .withReference(v, tolerance)
        .withMistake(
            "your vector points the wrong way: it is the log of Rᵀ", v.andThen(INDArray::neg))
        .withMistake(DEGREES, in -> v.apply(in).mul(180 / Math.PI))
        .withMistake("your vector is twice too long", in -> v.apply(in).mul(2))
        .withMistake("your vector is half as long as it should be", in -> v.apply(in).mul(0.5))
        .withMistake("you return the unit axis, without the angle", in -> SO3.axis(in.get("R")))
        .withMistake("your vector's length is sin θ, not θ", in -> SO3.vee(in.get("R")))
        .withMistake(
            "your angle is wrong beyond 90°: its sine alone does not tell θ from π − θ",
            in -> SO3.axis(in.get("R")).mul(Math.PI - length(v.apply(in))));
  }

  private static Exercise logNearPi() {
    double[] gaps = {0, 0, 0, 0, 0, 0, 0, 0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3, 9e-3, 0.04, 0.14};
    // An answer that takes the axis or its signs from a fixed row fails where that row is zero.
    INDArray flat = matrix(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 3, -4, 3, 0, -4, -3, 4, 0, 0, 3, 4);
    return Draw.exercise(
            "log near π",
            draw -> {
              int kind = draw.inTurn(gaps.length);
              INDArray axis = kind < flat.size(0) ? unit(flat.slice(kind)) : draw.vector(1);
              INDArray halfTurn = outer(axis, axis).mul(2).sub(SO3.identity());
              INDArray r = matmul(halfTurn, SO3.exp(axis.mul(gaps[kind])));
              return Map.of("R", r, "_expected", SO3.log(r));
            })
        .withAllowed(PARTS)
        .withShape(3)
        .withRule(
            "your angle is wrong near a half turn, where R − Rᵀ vanishes",
            (in, v) -> Math.abs(length(v) - length(SO3.log(in.get("R")))) < 1e-6)
        .withRule(
            "your axis is wrong near a half turn: mind the sign of each component",
            (in, v) -> norm(cross(v, SO3.axis(in.get("R")))).getDouble(0) < 1e-6)
        .withRule(
            "your vector points the wrong way: just short of π, only one sign is right",
            (in, v) -> SO3.geodesic(SO3.exp(v), in.get("R")).getDouble(0) < 1e-6);
  }

  private static Exercise triad(String name, double noise) {
    Exercise exercise =
        Draw.exercise(
            name,
            draw -> {
              INDArray r = draw.pair();
              INDArray y = matvec(draw.rotation(), r).add(draw.gaussian(2, 3).mul(noise));
              return Map.of("r1", r.slice(0), "r2", r.slice(1), "y1", y.slice(0), "y2", y.slice(1));
            });
    return rotation(exercise, in -> triad(in, "1", "2"), 1e-9)
        .withAllowed(PARTS)
        .withMistake(
            "you trust the second direction exactly, but the first is the one to trust",
            in -> triad(in, "2", "1"))
        .withRule(
            "your R does not turn y1 onto the direction of r1",
            (in, r) -> isZero(matvec(r, unit(in.get("y1"))).sub(unit(in.get("r1")))));
  }

  private static INDArray triad(Inputs in, String first, String second) {
    INDArray world = frame(in.get("r" + first), in.get("r" + second));
    return matmul(world, transpose(frame(in.get("y" + first), in.get("y" + second))));
  }

  private static INDArray frame(INDArray a, INDArray b) {
    INDArray normal = unit(cross(a, b));
    return outer(unit(a), vector(1, 0, 0))
        .add(outer(normal, vector(0, 1, 0)))
        .add(outer(cross(unit(a), normal), vector(0, 0, 1)));
  }

  private static Exercise propagate() {
    Function<Inputs, INDArray> turn = in -> in.<INDArray>get("gyro").mul(in.<Double>get("dt"));
    Exercise exercise =
        Draw.exercise(
            "propagate",
            draw ->
                Map.of(
                    "R", draw.rotation(), "gyro", draw.gaussian(3), "dt", draw.between(0.05, 0.3)));
    return turnedBy(exercise, turn)
        .withAllowed(PARTS)
        .withAllowed("SO3.log")
        .withMistake("you leave out dt", in -> matmul(in.get("R"), SO3.exp(in.get("gyro"))))
        .withMistake(
            DEGREES, in -> matmul(in.get("R"), SO3.exp(turn.apply(in).mul(Math.PI / 180))));
  }

  private static Exercise blend() {
    Exercise exercise =
        Draw.exercise(
            "blend",
            draw -> {
              INDArray r = draw.rotation();
              INDArray target = matmul(r, SO3.exp(draw.vector(draw.between(0.3, 2.5))));
              return Map.of("R", r, "target", target, "share", draw.between(0.1, 0.4));
            });
    Function<Inputs, INDArray> whole =
        in -> SO3.log(matmul(transpose(in.get("R")), in.get("target")));
    return turnedBy(exercise, in -> whole.apply(in).mul(in.<Double>get("share")))
        .withAllowed(PARTS)
        .withAllowed("SO3.log")
        .withMistake(
            "a share of 0 must give R, and 1 the target: yours are the other way round",
            in -> matmul(in.get("R"), SO3.exp(whole.apply(in).mul(1 - in.<Double>get("share")))));
  }

  /** Returns the exercise with the answer R exp(turn×), and with the usual slips in that. */
  static Exercise turnedBy(Exercise exercise, Function<Inputs, INDArray> turn) {
    Function<Inputs, INDArray> step = turn.andThen(SO3::exp);
    return rotation(exercise, in -> matmul(in.get("R"), step.apply(in)), 1e-9)
        .withAllowed("SO3.exp", "SO3.hat")
        .withMistake(
            "you turn about the world's axes, but this turn is given in the body's",
            in -> matmul(step.apply(in), in.get("R")))
        .withMistake("you turn the wrong way", in -> matmul(in.get("R"), transpose(step.apply(in))))
        .withMistake(ELEMENTWISE, in -> step.apply(in).mul(in.<INDArray>get("R")))
        .withMistake(
            "a straight step along Ṙ leaves SO(3): turn with exp",
            in -> matmul(in.get("R"), SO3.hat(turn.apply(in)).add(SO3.identity())));
  }

  static Exercise rotation(
      Exercise exercise, Function<Inputs, INDArray> reference, double tolerance) {
    return exercise
        .withReference(reference, tolerance)
        .withMistake(
            "your R is transposed: it must map body to world", in -> transpose(reference.apply(in)))
        .withRule(
            "your R is not a rotation: RᵀR is not I",
            (in, r) -> isZero(matmul(transpose(r), r).sub(SO3.identity())))
        .withRule("your R is a reflection: det R = −1", (in, r) -> determinant(r).getDouble(0) > 0);
  }

  static boolean isZero(INDArray array) {
    return array.amaxNumber().doubleValue() < 1e-6;
  }

  private static double length(INDArray v) {
    return norm(v).getDouble(0);
  }

  private static INDArray unit(INDArray v) {
    return v.div(length(v));
  }
}
