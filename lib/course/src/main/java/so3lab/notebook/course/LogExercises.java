package so3lab.notebook.course;

import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.norm;
import static so3lab.geometry.Batch.outer;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;
import static so3lab.notebook.course.RotationExercises.DEGREES;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.SO3;
import so3lab.internal.Flat;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;

/** The checks of the assignment on a faulty sensor log. */
final class LogExercises {
  /** In rad/s: five deviations of the mean of the shortest rest, and a third of one sample's. */
  private static final double BIAS_TOLERANCE = 1.1e-3;

  private LogExercises() {}

  static List<Exercise> all() {
    return List.of(
        lostRows(), restEnd(), gyroBias(), magnetPeak(), bodyRates(), gyroMap(), repair());
  }

  /** Returns an exercise on a faulty log, of which the answer sees the {@code shown} arrays. */
  private static Exercise onLog(String name, String expected, String... shown) {
    return Draw.parts(name, draw -> FaultyLog.of(draw, expected), shown);
  }

  /** Returns an exercise whose answer is a time at which something shows in one sensor. */
  private static Exercise timeIn(String name, String expected, String sensor) {
    return onLog(name, expected, "t", sensor)
        .withShape()
        .withRule(
            "your time is not in the log: return seconds, not a row's number",
            (in, t) -> t.getDouble(0) >= 0 && t.getDouble(0) <= FaultyLog.SECONDS);
  }

  private static Exercise lostRows() {
    return Draw.exercise("lost rows", LogExercises::stamps)
        .withExample(stamped(1, 1, 0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.7, 0.8))
        .withExample(stamped(5, 2, 7, 7.021, 7.039, 7.06, 7.16, 7.18, 7.201, 7.24, 7.26, 7.28))
        .withReference(in -> in.get("_lost"), 0)
        .withMistake("you count the gaps, not the rows lost in them", in -> in.get("_gaps"))
        .withMistake(
            "you count one row too many in each gap: a step of twice the usual has lost one",
            in -> in.<Integer>get("_lost") + in.<Integer>get("_gaps"))
        .withRule(
            "you count rows that were not lost: stamps jitter, and the rate differs between logs",
            (in, count) -> count.getDouble(0) <= in.<Integer>get("_lost"))
        .withRule(
            "you miss some lost rows: gaps may be short, and they stretch the mean step",
            (in, count) -> count.getDouble(0) >= in.<Integer>get("_lost"));
  }

  private static Map<String, Object> stamped(int lost, int gaps, double... t) {
    return Map.of("t", Flat.array(t, t.length), "_lost", lost, "_gaps", gaps);
  }

  private static Map<String, Object> stamps(Draw draw) {
    double step = 1 / draw.between(20, 400);
    int gaps = draw.inTurn(5);
    int lost = 0;
    double[] t = new double[400];
    double start = draw.between(0, 100);
    for (int j = 0; j < t.length; j++) {
      if (List.of(1, 120, t.length - 1, 200).subList(0, gaps).contains(j)) {
        lost += j == 120 ? 1 : 2 + draw.below(20);
      }
      t[j] = start + step * (j + lost + draw.between(-0.05, 0.05));
    }
    return stamped(lost, gaps, t);
  }

  private static Exercise restEnd() {
    return timeIn("end of rest", "_restEnd", "gyro")
        .withRule(
            "your time is too early: noise or bias has passed for motion, and the unit may be any",
            (in, t) -> t.getDouble(0) > in.<Double>get("_restEnd") - 0.25)
        .withRule(
            "your time is too late: the body has been turning for a while by then",
            (in, t) -> t.getDouble(0) < in.<Double>get("_restEnd") + 0.25);
  }

  private static Exercise gyroBias() {
    return onLog("gyro bias", "_bias", "t", "gyro")
        .withShape(3)
        .withMistake(
            "you average the whole log, but only at rest is the true rate known",
            in -> in.<INDArray>get("gyro").mean(0))
        .withMistake(
            "one sample is too noisy: average many", in -> in.<INDArray>get("gyro").slice(0))
        .withRule(
            "your bias has the wrong sign: it is what the gyro reads at rest",
            (in, b) -> !isBias(in, b.neg()))
        .withRule(
            "give the bias in the unit in which the gyro was logged",
            (in, b) -> !isBias(in, b.mul(Math.PI / 180)) && !isBias(in, b.mul(180 / Math.PI)))
        .withRule(
            "your bias is off by more than the noise explains: use all of the rest, and no motion",
            (in, b) -> isBias(in, b));
  }

  private static boolean isBias(Inputs in, INDArray b) {
    double error = b.sub(in.<INDArray>get("_bias")).amaxNumber().doubleValue();
    return error * in.<Double>get("_unit") < BIAS_TOLERANCE;
  }

  private static Exercise magnetPeak() {
    return timeIn("magnet", "_magnetPeak", "magnetometer")
        .withRule(
            "the magnet is not nearest then. Turning changes each component but not the strength,"
                + " and a magnet can weaken the field as well as strengthen it",
            (in, t) -> Math.abs(t.getDouble(0) - in.<Double>get("_magnetPeak")) < 0.75);
  }

  private static Exercise bodyRates() {
    Function<Inputs, INDArray> turns =
        in -> SO3.log(matmul(transpose(shifted(in, "attitudes", 0)), shifted(in, "attitudes", 1)));
    Function<Inputs, INDArray> steps = in -> shifted(in, "t", 1).sub(shifted(in, "t", 0));
    Function<Inputs, INDArray> rates = in -> scaleVectors(steps.apply(in).rdiv(1), turns.apply(in));
    INDArray turnsAboutZ = outer(vector(0, 0.1, 0.3), vector(0, 0, 1));
    return Draw.exercise(
            "body rates",
            draw -> {
              int n = 6 + draw.below(10);
              INDArray attitudes = matmul(draw.rotation(), SO3.exp(draw.gaussian(n, 3).mul(0.2)));
              return Map.of("t", draw.numbers(n, 0.05, 0.2).cumsum(0), "attitudes", attitudes);
            })
        .withAllowed("SO3")
        .withExample(
            Map.of(
                "t", vector(0, 0.5, 0.75),
                "attitudes", matmul(SO3.exp(vector(Math.PI / 2, 0, 0)), SO3.exp(turnsAboutZ))))
        .withReference(rates, 1e-9)
        .withMistake(
            "your rates are in the world's axes, but a gyro measures in the body's",
            in -> matvec(shifted(in, "attitudes", 0), rates.apply(in)))
        .withMistake("your rates run backwards in time", in -> rates.apply(in).neg())
        .withMistake("you return turns, not rates: divide by each step", turns)
        .withMistake(DEGREES, in -> rates.apply(in).mul(180 / Math.PI))
        .withMistake(
            "you take the steps for equal, but they are not",
            in -> turns.apply(in).div(steps.apply(in).getDouble(0)))
        .withMistake(
            "you take the steps for equal, but they are not",
            in -> turns.apply(in).div(steps.apply(in).meanNumber()));
  }

  /** Returns an input without its last row for 0, and without its first for 1. */
  private static INDArray shifted(Inputs in, String name, int shift) {
    INDArray array = in.get(name);
    return FaultyLog.rows(array, IntStream.range(shift, (int) array.size(0) - 1 + shift).toArray());
  }

  private static Exercise gyroMap() {
    Function<Inputs, INDArray> map = in -> fit(in.get("rates"), in.get("gyro"));
    return Draw.exercise(
            "gyro map",
            draw -> {
              int n = 30 + draw.below(30);
              INDArray gyro = draw.gaussian(n, 3);
              INDArray exact = matvec(draw.gaussian(3, 3), gyro);
              return Map.of("rates", exact.add(draw.gaussian(n, 3).mul(0.3)), "gyro", gyro);
            })
        .withAllowed("SO3")
        .withExample(
            Map.of(
                "gyro", matrix(1, 0, 0, 0, 2, 0, 0, 0, 1, 1, 0, 0),
                "rates", matrix(0, 2, 0, -4, 0, 0, 0, 0, 2, 0, 3, 0)))
        .withReference(map, 1e-8)
        .withMistake("your A is transposed", in -> transpose(map.apply(in)))
        .withMistake(
            "your A maps rates to the gyro's readings, which is the wrong way round",
            in -> fit(in.get("gyro"), in.get("rates")))
        .withMistake(
            "you fit the gyro to the rates and invert, but it is the rates that are noisy",
            in -> inverse(fit(in.get("gyro"), in.get("rates"))))
        .withMistake(
            "your two factors are in the wrong order",
            in -> matmul(inverse(moment(in, "gyro")), moment(in, "rates")));
  }

  private static INDArray moment(Inputs in, String name) {
    return outer(in.get(name), in.get("gyro")).sum(0);
  }

  private static INDArray fit(INDArray to, INDArray from) {
    return matmul(outer(to, from).sum(0), inverse(outer(from, from).sum(0)));
  }

  private static Exercise repair() {
    return onLog("repair", "_rate", "t", "gyro", "accelerometer", "magnetometer", "truth")
        .withAllowed("*")
        .withRule(
            "return the gyro with its rows as they are, [n,3]",
            (in, gyro) -> gyro.equalShapes(in.get("gyro")))
        .withRule(DEGREES, (in, gyro) -> size(gyro) < 10 * size(in.get("_rate")))
        .withRule(
            "your rates are far too small: were they in rad/s already?",
            (in, gyro) -> size(gyro) > 0.1 * size(in.get("_rate")))
        .withRule(
            "an axis still has the wrong sign or the wrong place",
            (in, gyro) -> residual(in, gyro) < 0.3)
        .withRule(
            "your gyro does not read zero at rest: the bias is in the log's own axes and unit",
            (in, gyro) -> size(FaultyLog.rows(gyro, IntStream.range(0, 100).toArray())) < 0.01)
        .withRule(
            "your scale is slightly off: wiring and units are exact, so round the fitted map",
            (in, gyro) -> residual(in, gyro) < 2 * BIAS_TOLERANCE)
        .withRule(
            "most of your rows are right, but not all: look at the first, the last, and the gap",
            (in, gyro) -> gyro.sub(in.<INDArray>get("_rate")).amaxNumber().doubleValue() < 0.02);
  }

  private static double residual(Inputs in, INDArray gyro) {
    return size(gyro.sub(in.<INDArray>get("_rate")));
  }

  private static double size(INDArray vectors) {
    return norm(vectors).meanNumber().doubleValue();
  }
}
