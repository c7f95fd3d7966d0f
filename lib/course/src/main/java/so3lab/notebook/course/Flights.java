package so3lab.notebook.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.Flat;
import so3lab.notebook.CourseBridge;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;
import so3lab.notebook.course.StarFilter.Slip;

/** The checks of a star tracker's whole filter, and the flights that they are made on. */
final class Flights {
  private static final int FLIGHTS = 100;
  private static final int ROWS = 61;

  /** An answer gives each state's R̂, b̂ and P, one after another. */
  private static final int NUMBERS = 9 + 3 + 36;

  /** χ² with 600 degrees of freedom, over 100, lies between these 999 times in 1000. */
  private static final double LOWEST = 4.9;

  private static final double HIGHEST = 7.2;

  /** The NIS of each row's report in the short flight, on both sides of the gate. 0 is none. */
  private static final double[] STAGED_NIS = {
    0, 0, 0, 5, 3, 13.5, 19.5, 0, 3, 300, 40, 25, 13.5, 4
  };

  private static final double SIGMA_GYRO = 2e-3; // rad/s/√Hz
  private static final double BIAS_DEVIATION = 0.01; // rad/s, once settled
  private static final double TAU = 30; // s
  private static final double START_DEVIATION = 0.03; // rad

  /** In rad. The line of sight is z. */
  private static final Matrix TRACKER_DEVIATIONS = Matrix.diagonal(0.002, 0.002, 0.015);

  private Flights() {}

  /** One short flight, loosely checked, so that a small slip in an earlier answer is paid once. */
  static Exercise everyRow() {
    return Draw.exercise("flight", Flights::staged)
        .withAllowed("SO3")
        .withRule(
            "you must return one state for each row, the start included",
            (in, all) -> all.length() == (long) STAGED_NIS.length * NUMBERS)
        .withRule("your first state is not the start", (in, all) -> follows(in, all, 1))
        .withRule(
            "with no report, your state is wrong: row j coasts with omega[j] from t[j - 1] to t[j]",
            (in, all) -> follows(in, all, 3))
        .withRule(
            "after a good report, your state is wrong: use the gyro and N given, coast, correct, then store",
            (in, all) -> follows(in, all, 5))
        .withRule(
            "you stray later on: use the gyro and N given, and skip just the reports with a NIS over 16.27",
            (in, all) -> follows(in, all, STAGED_NIS.length));
  }

  private static boolean follows(Inputs in, INDArray all, int rows) {
    for (int j = 0; j < rows; j++) {
      StarFilter ours = in.<List<StarFilter>>get("_states").get(j);
      StarFilter theirs = state(Flat.values(all), j);
      double doubt = ours.p().solve(theirs.p()).trace() / 6;
      if (ours.nees(theirs.attitude(), theirs.bias()) > 0.25 || Math.abs(doubt - 1) > 0.15) {
        return false;
      }
    }
    return true;
  }

  private static Map<String, Object> staged(Draw draw) {
    Map<String, Object> in =
        start(Rot.exp(draw.normal(1)), draw.normal(0.1), draw.between(0.3, 1.2));
    Inputs given = CourseBridge.inputs(in);
    double[] t = draw.numbers(STAGED_NIS.length, 0.2, 0.8).cumsum(0).toDoubleVector();
    Matrix[] omega = Stream.generate(() -> draw.normal(0.5)).limit(t.length).toArray(Matrix[]::new);
    Matrix[] reports = new Matrix[t.length];
    List<StarFilter> states = new ArrayList<>(List.of(StarFilter.of(given, Slip.NONE)));
    for (int j = 1; j < t.length; j++) {
      StarFilter x = states.get(j - 1).coast(omega[j], t[j] - t[j - 1], given);
      Matrix turn = draw.normal(0.01);
      double nis = x.nis(Rot.exp(turn).times(x.attitude()), given.get("N"));
      Matrix y = Rot.exp(turn.times(Math.sqrt(STAGED_NIS[j] / nis))).times(x.attitude());
      reports[j] = STAGED_NIS[j] == 0 ? null : y;
      states.add(x.gated(reports[j], given.get("N")));
    }
    in.putAll(Map.of("t", t, "omega", omega, "Y", reports, "_states", states));
    return in;
  }

  static Exercise neesTest() {
    return Draw.exercise("NEES test", Flights::of)
        .withAllowed("SO3")
        .withShape((long) FLIGHTS * NUMBERS)
        .withRule(
            "your P is not positive definite",
            (in, last) ->
                mean(in, last, (f, x) -> x.p().symmetric().eigenvalues().get(0) > 0 ? 0 : 1) == 0)
        .withRule(
            "your mean NEES is over 100: see that you skip false reports, and take each row's own dt",
            (in, last) -> meanNees(in, last) < 100)
        .withRule(
            "your mean NEES is above the band: the filter is too sure of itself",
            (in, last) -> meanNees(in, last) <= HIGHEST)
        .withRule(
            "your mean NEES is below the band: P is larger than the errors warrant",
            (in, last) -> meanNees(in, last) >= LOWEST)
        .withRule(
            "your filter is honest, but its error is needlessly large: use every good report",
            (in, last) ->
                mean(in, last, Flights::squaredError)
                    < 1.2 * mean(in, last, (flight, x) -> squaredError(flight, flown(flight))));
  }

  private static double meanNees(Inputs in, INDArray last) {
    return mean(in, last, (flight, x) -> x.nees(last(flight, "R"), last(flight, "bias")));
  }

  private static double squaredError(Inputs flight, StarFilter x) {
    return Math.pow(x.errorTo(last(flight, "R")).norm(), 2);
  }

  private static Matrix last(Inputs flight, String name) {
    return flight.<Matrix[]>get(name)[ROWS - 1];
  }

  private static double mean(Inputs in, INDArray last, ToDoubleBiFunction<Inputs, StarFilter> of) {
    List<Inputs> flights = in.get("flights");
    double[] numbers = Flat.values(last);
    double sum = 0;
    for (int i = 0; i < FLIGHTS; i++) {
      sum += of.applyAsDouble(flights.get(i), state(numbers, i));
    }
    return sum / FLIGHTS;
  }

  private static StarFilter state(double[] numbers, int i) {
    int at = i * NUMBERS;
    Matrix attitude = Matrix.of(3, 3, Arrays.copyOfRange(numbers, at, at + 9));
    Matrix bias = Matrix.vector(Arrays.copyOfRange(numbers, at + 9, at + 12));
    Matrix p = Matrix.of(6, 6, Arrays.copyOfRange(numbers, at + 12, at + NUMBERS));
    return new StarFilter(attitude, bias, p, Slip.NONE);
  }

  private static StarFilter flown(Inputs flight) {
    double[] t = flight.get("t");
    StarFilter x = StarFilter.of(flight, Slip.NONE);
    for (int j = 1; j < ROWS; j++) {
      x = x.coast(flight.<Matrix[]>get("omega")[j], t[j] - t[j - 1], flight);
      x = x.gated(flight.<Matrix[]>get("Y")[j], flight.get("N"));
    }
    return x;
  }

  private static Map<String, Object> of(Draw draw) {
    double[] t = new double[ROWS];
    for (int j = 1; j < ROWS; j++) {
      t[j] = t[j - 1] + draw.between(0.2, 0.8);
    }
    return Map.of("flights", IntStream.range(0, FLIGHTS).mapToObj(i -> flight(draw, t)).toList());
  }

  private static Inputs flight(Draw draw, double[] t) {
    Matrix[] attitudes = new Matrix[ROWS];
    Matrix[] bias = new Matrix[ROWS];
    Matrix[] omega = new Matrix[ROWS];
    Matrix[] reports = new Matrix[ROWS];
    Matrix start = Rot.exp(draw.normal(1));
    Matrix rate = draw.normal(0.1);
    attitudes[0] = Rot.exp(draw.normal(START_DEVIATION)).times(start);
    bias[0] = draw.normal(BIAS_DEVIATION);
    omega[0] = rate.plus(bias[0]);
    for (int j = 1; j < ROWS; j++) {
      double dt = t[j] - t[j - 1];
      double kept = Math.exp(-dt / TAU);
      rate = rate.times(0.95).plus(draw.normal(0.03));
      attitudes[j] = attitudes[j - 1].times(Rot.exp(rate.times(dt)));
      omega[j] = rate.plus(bias[j - 1]).plus(draw.normal(SIGMA_GYRO / Math.sqrt(dt)));
      bias[j] =
          bias[j - 1].times(kept).plus(draw.normal(BIAS_DEVIATION * Math.sqrt(1 - kept * kept)));
      if (draw.below(3) == 0) {
        Matrix unit = draw.normal(1);
        Matrix error =
            draw.below(10) == 0
                ? unit.normalized().times(draw.between(1.5, 3))
                : TRACKER_DEVIATIONS.times(unit);
        reports[j] = attitudes[j].times(Rot.exp(error));
      }
    }
    Map<String, Object> flight = start(start, Matrix.zeros(3, 1), 1);
    flight.putAll(
        Map.of("t", t.clone(), "omega", omega, "Y", reports, "R", attitudes, "bias", bias));
    return CourseBridge.inputs(flight);
  }

  /** Returns a filter's first state and its data sheets, with every deviation this many times. */
  private static Map<String, Object> start(Matrix attitude, Matrix bias, double times) {
    Matrix identity = Matrix.identity(3).times(times);
    Matrix deviations =
        Matrix.blockDiagonal(identity.times(START_DEVIATION), identity.times(BIAS_DEVIATION));
    Map<String, Object> start =
        new HashMap<>(Map.of("Rhat", attitude, "biasHat", bias, "tau", TAU));
    start.put("P", deviations.times(deviations));
    start.put("sigmaGyro", times * SIGMA_GYRO);
    start.put("sigmaBias", times * BIAS_DEVIATION * Math.sqrt(2 / TAU));
    start.put("N", TRACKER_DEVIATIONS.times(TRACKER_DEVIATIONS).times(times * times));
    return start;
  }
}
