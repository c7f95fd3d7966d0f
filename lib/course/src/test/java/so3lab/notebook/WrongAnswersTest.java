package so3lab.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.dot;
import static so3lab.geometry.Batch.eigenvalues;
import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.norm;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.scaleMatrices;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.geometry.Batch.trace;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.filter.Filters;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise.Inputs;
import so3lab.notebook.course.Catalogue;
import so3lab.simulation.Scenario;

/** Answers as students get them wrong. The right ones are the assignments' own solutions. */
@Tag("slow")
class WrongAnswersTest {
  private static DynamicTest told(String exercise, String words, Function<Inputs, ?> answer) {
    return dynamicTest(
        exercise + ": " + words,
        () ->
            assertThatThrownBy(() -> Exercise.named(exercise).check(1, 16, answer))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(words));
  }

  private static INDArray array(Inputs in, String name) {
    return in.get(name);
  }

  private static double number(Inputs in, String name) {
    return in.get(name);
  }

  private static INDArray rodrigues(INDArray v) {
    double angle = norm(v).getDouble(0);
    INDArray e = SO3.hat(v.div(angle));
    return SO3.identity().add(e.mul(Math.sin(angle))).add(matmul(e, e).mul(1 - Math.cos(angle)));
  }

  private static INDArray textbookLog(Inputs in) {
    double cosine = (trace(in.get("R")).getDouble(0) - 1) / 2;
    double angle = Math.acos(Math.max(-1, Math.min(1, cosine)));
    return SO3.vee(in.get("R")).mul(angle == 0 ? 0 : angle / Math.sin(angle));
  }

  private static INDArray logFromTheDiagonal(Inputs in) {
    INDArray r = in.get("R");
    Function<Integer, Double> part = i -> Math.sqrt(Math.max(0, (r.getDouble(i, i) + 1) / 2));
    return vector(part.apply(0), part.apply(1), part.apply(2)).mul(Math.PI);
  }

  private static INDArray rowsOfFrame(INDArray a, INDArray b, boolean normalise) {
    INDArray rows = Nd4j.pile(a, cross(a, b), cross(a, cross(a, b)));
    return normalise ? scaleVectors(norm(rows).rdiv(1), rows) : rows;
  }

  private static INDArray triad(Inputs in, String first, String second, boolean normalise) {
    return matmul(
        transpose(rowsOfFrame(in.get("r" + first), in.get("r" + second), normalise)),
        rowsOfFrame(in.get("y" + first), in.get("y" + second), normalise));
  }

  @TestFactory
  Stream<DynamicTest> rotations() {
    return Stream.of(
        told("hat", "transposed", in -> cross(SO3.identity(), array(in, "v").neg())),
        told("exp", "R is transposed", in -> rodrigues(array(in, "v").neg())),
        told("exp", "degrees", in -> rodrigues(array(in, "v").mul(Math.PI / 180))),
        told("exp", "start of the series", in -> SO3.identity().add(SO3.hat(in.get("v")))),
        told("exp", "own axis", in -> rodrigues(vector(0, 0, 1))),
        told("exp", "not the length of v", in -> rodrigues(array(in, "v").div(2))),
        told("exp", "SO3.exp", in -> SO3.exp(in.get("v"))),
        told("exp", "SO3.fromAxisAngle", in -> SO3.fromAxisAngle(in.get("v"), norm(in.get("v")))),
        told("exp near 0", "threshold", in -> SO3.identity()),
        told("log", "degrees", in -> textbookLog(in).mul(180 / Math.PI)),
        told("log", "sin θ, not θ", in -> SO3.vee(in.get("R"))),
        told("log", "twice too long", in -> textbookLog(in).mul(2)),
        told("log", "SO3.axis", in -> SO3.axis(in.get("R")).mul(SO3.angle(in.get("R")))),
        told("log near 0", "loses digits", WrongAnswersTest::textbookLog),
        told("log near π", "near a half turn", WrongAnswersTest::textbookLog),
        told("log near π", "sign of each", WrongAnswersTest::logFromTheDiagonal),
        told("triad", "R is transposed", in -> transpose(triad(in, "1", "2", true))),
        told("triad", "not a rotation", in -> triad(in, "1", "2", false)),
        told("triad", "reflection", in -> triad(in, "1", "2", true).neg()),
        told("triad with noise", "trust the second", in -> triad(in, "2", "1", true)),
        told(
            "propagate",
            "world's axes",
            in -> matmul(SO3.exp(array(in, "gyro").mul(number(in, "dt"))), in.get("R"))),
        told("blend", "not a rotation", in -> array(in, "R").add(array(in, "target")).div(2)));
  }

  private static INDArray weights(Inputs in) {
    return array(in, "k").mul(array(in, "k")).rdiv(1);
  }

  private static INDArray hatSquares(Inputs in, String directions) {
    INDArray h = SO3.hat(in.get(directions));
    return scaleMatrices(weights(in), matmul(h, h)).sum(0);
  }

  private static INDArray rate(Inputs in, double left, double right, double noise) {
    INDArray p = in.get("P");
    INDArray w = SO3.hat(in.get("gyro"));
    return matmul(p, w)
        .mul(left)
        .sub(matmul(w, p).mul(right))
        .sub(matmul(p, in.get("S"), p))
        .add(SO3.identity().mul(Math.pow(number(in, "g"), noise)));
  }

  @TestFactory
  Stream<DynamicTest> noConstantPassesAnyExercise() {
    List<Object> constants =
        List.of(0, 0.25, 6.5, 29, vector(0, 0, 0), SO3.identity(), SO3.identity().mul(0));
    return new Catalogue()
        .exercises().stream()
            .map(
                exercise ->
                    dynamicTest(
                        exercise.toString(),
                        () -> {
                          for (Object constant : constants) {
                            assertThatThrownBy(() -> exercise.check(1, 6, in -> constant))
                                .isInstanceOf(AssertionError.class);
                          }
                        }));
  }

  @Test
  void aLaterAnswerMayUseWhatAnEarlierOneWasAllowed() {
    Exercise.named("blend")
        .check(
            1,
            2,
            in -> {
              INDArray whole = matmul(transpose(in.get("R")), in.get("target"));
              INDArray sineAxis = SO3.vee(whole);
              double sine = norm(sineAxis).getDouble(0);
              double angle = Math.atan2(sine, (Batch.trace(whole).getDouble(0) - 1) / 2);
              INDArray turn = sineAxis.mul(in.<Double>get("share") * angle / sine);
              return matmul(in.get("R"), SO3.exp(turn));
            });
  }

  @TestFactory
  Stream<DynamicTest> gains() {
    return Stream.of(
        told("predict", "R is transposed", in -> matvec(in.get("R"), in.get("references"))),
        told(
            "innovation",
            "wrong sign",
            in -> scaleVectors(weights(in), cross(in.get("measured"), in.get("predicted"))).sum(0)),
        told("innovation", "1/k²", in -> cross(in.get("predicted"), in.get("measured")).sum(0)),
        told("information", "wrong sign", in -> hatSquares(in, "predicted")),
        told("MEKF rate", "not symmetric", in -> rate(in, 2, 0, 2)),
        told("MEKF rate", "turns the wrong way", in -> rate(in, -1, -1, 2)),
        told("MEKF rate", "standard deviation", in -> rate(in, 1, 1, 1)),
        told("H∞ rate", "MEKF's rate", in -> rate(in, 1, 1, 2)),
        told(
            "correct gain",
            "γ plays no part",
            in -> inverse(inverse(in.get("P")).add(array(in, "S").mul(number(in, "dt"))))),
        told(
            "propagate gain",
            "P is not symmetric",
            in -> matmul(in.get("P"), SO3.exp(in.get("gyro")))),
        told("propagate gain", "not positive definite", in -> array(in, "P").neg()));
  }

  @TestFactory
  Stream<DynamicTest> gamma() {
    return Stream.of(
        told(
            "floor",
            "best-observed",
            in -> 1 / Math.sqrt(-eigenvalues(hatSquares(in, "references")).getDouble(0))),
        told(
            "floor",
            "Filters.gammaFloor",
            in -> Filters.gammaFloor(in.get("references"), array(in, "k").toDoubleVector())),
        told(
            "floor",
            "Scenario.withReferences",
            in -> Scenario.caseA().withReferences(in.get("references")).gammaFloor()),
        told(
            "floor for an angle",
            "up to 90° only",
            in -> number(in, "k") / Math.sqrt(1 - Math.cos(in.get("angle")))),
        told("steady gain", "MEKF's", in -> number(in, "g") / Math.sqrt(in.get("lambda"))),
        told("predicted RMS", "values are wrong", in -> 4.82),
        told("smallest γ", "a smaller one does too", in -> 1000),
        told("design", "below its floor", in -> in.<Scenario>get("nominal").gammaFloor()),
        told("design", "too bold", in -> 1.05 * in.<Scenario>get("nominal").gammaFloor()),
        told("design", "too timid", in -> 3 * in.<Scenario>get("nominal").gammaFloor()));
  }

  private static double firstAbove(Inputs in, double threshold) {
    int row = 0;
    while (norm(array(in, "gyro").slice(row)).getDouble(0) < threshold) {
      row++;
    }
    return array(in, "t").getDouble(row);
  }

  private static INDArray meanOfFirstRows(Inputs in) {
    return array(in, "gyro").getRows(IntStream.range(0, 190).toArray()).mean(0);
  }

  @TestFactory
  Stream<DynamicTest> logs() {
    return Stream.of(
        told("lost rows", "miss some", in -> 0),
        told("end of rest", "too early", in -> firstAbove(in, 0.1)),
        told("end of rest", "not a row's number", in -> 300),
        told("gyro bias", "whole log", in -> array(in, "gyro").mean(0)),
        told("gyro bias", "wrong sign", in -> meanOfFirstRows(in).neg()),
        told("gyro bias", "unit", in -> meanOfFirstRows(in).mul(Math.PI / 180)),
        told("gyro bias", "more than the noise", in -> vector(0, 0, 0)),
        told(
            "magnet",
            "weaken the field",
            in -> array(in, "t").getDouble(norm(in.get("magnetometer")).argMax().getLong(0))),
        told(
            "gyro map",
            "transposed",
            in ->
                matmul(
                    inverse(outer(in.get("gyro"), in.get("gyro")).sum(0)),
                    outer(in.get("gyro"), in.get("rates")).sum(0))),
        told("repair", "degrees", in -> array(in, "gyro").mul(60)),
        told(
            "repair",
            "wrong sign or the wrong place",
            in -> array(in, "gyro").div(array(in, "gyro").amaxNumber())));
  }

  @TestFactory
  Stream<DynamicTest> expectedResults() {
    return Stream.of(
        told("lost rows", "t = (0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.7, 0.8)", in -> 1000),
        told("body rates", "(  0,   0, 0.8)", in -> Nd4j.zeros(array(in, "t").length() - 1, 3)),
        told("gyro map", "(2.5,   0,   0)", in -> SO3.identity()),
        told("magnet", "Expected:", in -> 1),
        told("log near π", "Expected:", in -> vector(1, 0, 0)));
  }

  private static INDArray fromTheTutorial(Inputs in) {
    INDArray p = in.get("P");
    INDArray b = matmul(in.get("R"), Nd4j.diag(array(in, "g")));
    return matmul(b, transpose(b))
        .sub(matmul(p, in.get("information"), p))
        .add(matmul(p, p).div(Math.pow(in.get("gamma"), 2)));
  }

  @TestFactory
  Stream<DynamicTest> photodiodes() {
    Function<Inputs, INDArray> inBody = in -> matvec(transpose(in.get("R")), in.get("references"));
    return Stream.of(
        told(
            "sensor readings",
            "R is transposed",
            in -> dot(matvec(transpose(in.get("R")), in.get("axes")), in.get("references"))),
        told("sensitivity", "body's axes", in -> cross(in.get("axes"), inBody.apply(in))),
        told(
            "slope",
            "wrong sign",
            in -> scaleVectors(weights(in).mul(array(in, "nu")), in.get("H")).sum(0)),
        told("sensor information", "whole directions", in -> hatSquares(in, "H").neg()),
        told(
            "world attitude step",
            "as the tutorial does",
            in -> {
              INDArray rate = array(in, "omega").sub(matvec(in.get("P"), in.get("l")));
              return matmul(in.get("R"), SO3.exp(rate.mul(number(in, "dt"))));
            }),
        told("pointing rate", "guard all three axes", WrongAnswersTest::fromTheTutorial),
        told("world propagation", "noise is missing", in -> in.get("P")));
  }

  private static Matrix matrix(Inputs in, String name) {
    return in.get(name);
  }

  @TestFactory
  Stream<DynamicTest> uncertainty() {
    return Stream.of(
        told("Hadamard deviation", "Expected:            1.8257", in -> 1),
        told(
            "correlated blend",
            "independent",
            in -> number(in, "P1") / (number(in, "P1") + number(in, "P2"))),
        told(
            "worst case",
            "no pull",
            in -> Math.hypot(number(in, "k"), number(in, "g") / number(in, "K"))),
        told("turn covariance", "small turn", in -> matrix(in, "PA").plus(matrix(in, "PB"))),
        told(
            "midpoint covariance",
            "small turn",
            in -> matrix(in, "PA").plus(matrix(in, "PB")).times(0.25)));
  }

  /** Returns what a filter claims that knows the truth, up to an error of this many deviations. */
  private static double[] claims(Inputs in, double deviation, double deviations) {
    Matrix error = Matrix.vector(1, 1, 1).times(deviation * deviations);
    return in.<List<Inputs>>get("flights").stream()
        .flatMap(
            flight ->
                Stream.of(
                    Rot.exp(error).times(flight.<Matrix[]>get("R")[60]),
                    flight.<Matrix[]>get("bias")[60].plus(error),
                    Matrix.identity(6).times(deviation * deviation)))
        .flatMapToDouble(matrix -> Arrays.stream(matrix.toArray()))
        .toArray();
  }

  @TestFactory
  Stream<DynamicTest> stars() {
    Matrix identity = Matrix.identity(3);
    return Stream.of(
        told(
            "transition",
            "turn it",
            in ->
                Matrix.blocks(
                    2,
                    2,
                    identity,
                    identity.times(-number(in, "dt")),
                    identity.times(0),
                    identity.times(Math.exp(-number(in, "dt") / number(in, "tau"))))),
        told("coast: bias", "random walk", in -> in.get("biasHat")),
        told(
            "NEES",
            "as in the primer",
            in -> {
              Matrix xi = Rot.log(matrix(in, "Rhat").transpose().times(matrix(in, "R")));
              Matrix error = Matrix.blocks(2, 1, xi, matrix(in, "bias").minus(in.get("biasHat")));
              return error.dot(matrix(in, "P").solve(error));
            }),
        told("NEES test", "too sure", in -> claims(in, 1e-3, 1.2)),
        told("NEES test", "below the band", in -> claims(in, 1e-3, 0.8)),
        told("NEES test", "needlessly large", in -> claims(in, 0.05, 1)));
  }

  private static double rowAt50Hertz(Inputs in, double time) {
    return Arrays.stream(array(in, "t").toDoubleVector()).filter(t -> t < time).count() / 50.0;
  }

  private static double motionStarts(Inputs in) {
    INDArray gyro = array(in, "gyro").subRowVector(meanOfFirstRows(in));
    double[] size = norm(gyro).toDoubleVector();
    double noise = Arrays.stream(size, 0, 100).average().orElseThrow();
    int row = IntStream.range(0, size.length).filter(j -> size[j] > 5 * noise).min().orElseThrow();
    return array(in, "t").getDouble(row);
  }

  private static long lostRows(Inputs in, int from, int leftAtEnd) {
    double[] t = array(in, "t").toDoubleVector();
    double usual = (t[100] - t[50]) / 50;
    return IntStream.range(from, t.length - leftAtEnd)
        .mapToLong(j -> Math.round((t[j] - t[j - 1]) / usual) - 1)
        .sum();
  }

  private static double weight(Inputs in) {
    double common = number(in, "P12");
    return (number(in, "P1") - common) / (number(in, "P1") + number(in, "P2") - 2 * common);
  }

  /** Near a half turn, takes the axis's signs from one fixed row. */
  private static INDArray logWithSignsOf(Inputs in, int row) {
    INDArray v = Rot.log(Matrix.of(array(in, "R"))).toINDArray().reshape(3);
    return v.getDouble(row) == 0 ? Transforms.abs(v) : v;
  }

  @Test
  void theAnswersThatAreSpoiltBelowAreRight() {
    Exercise.named("end of rest").check(1, 6, WrongAnswersTest::motionStarts);
    Exercise.named("lost rows").check(1, 10, in -> lostRows(in, 1, 0));
    Exercise.named("correlated blend").check(1, 16, WrongAnswersTest::weight);
  }

  @TestFactory
  Stream<DynamicTest> rightOnlyInTheUsualCase() {
    return Stream.of(
        told("end of rest", "your time", in -> rowAt50Hertz(in, motionStarts(in))),
        told("lost rows", "miss some", in -> lostRows(in, 2, 0)),
        told("lost rows", "miss some", in -> lostRows(in, 1, 1)),
        told("correlated blend", "wrong", in -> Math.max(0, Math.min(1, weight(in)))),
        dynamicTest(
            "log near π with the signs of any one row",
            () -> {
              Exercise log = Exercise.named("log near π").withAllowed("*");
              for (int row : new int[] {0, 1, 2}) {
                assertThatThrownBy(() -> log.check(1, 16, in -> logWithSignsOf(in, row)))
                    .hasMessageContaining("sign of each");
              }
            }));
  }

  /** Stored handouts ask for these by name. */
  @Test
  void theReleasedExercisesKeepTheirNamesAndInputs() {
    """
    hat: v; exp: v; exp near 0: v; log: R; log near 0: R; log near π: R; triad: r1 r2 y1 y2;
    triad with noise: r1 r2 y1 y2; propagate: R gyro dt; blend: R target share;
    predict: R references; innovation: predicted measured k; information: predicted k;
    attitude step: R gyro P l dt; MEKF rate: P gyro S g; H∞ rate: P gyro S g gamma;
    correct gain: P S gamma dt; propagate gain: P gyro g dt; steady gain: lambda g gamma;
    floor: references k; floor for an angle: angle k; predicted RMS: references k g dt gamma;
    smallest γ: references k g dt limitDeg; design: nominal nominalLimitDeg biased biasedLimitDeg;
    lost rows: t; end of rest: t gyro; gyro bias: t gyro; magnet: t magnetometer;
    body rates: t attitudes; gyro map: rates gyro; repair: t gyro accelerometer magnetometer truth"""
        .transform(text -> Arrays.stream(text.split(";\\s", -1)))
        .map(entry -> entry.split(": ", -1))
        .forEach(
            entry -> {
              Inputs inputs = Exercise.named(entry[0]).inputs(1);
              assertThat(entry[1].split(" ", -1))
                  .allSatisfy(name -> assertThat(inputs.<Object>get(name)).isNotNull());
            });
    assertThat(new Catalogue().exercises()).extracting(Exercise::toString).doesNotHaveDuplicates();
  }
}
