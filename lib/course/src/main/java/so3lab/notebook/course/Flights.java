package so3lab.notebook.course;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.Flat;
import so3lab.notebook.CourseBridge;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;
import so3lab.notebook.course.StarFilter.Slip;

/** The NEES test of a star tracker's filter, and the simulated flights that it is made on. */
final class Flights {
  private static final int FLIGHTS = 100;
  private static final int ROWS = 61;

  /** An answer gives each flight's last R̂, b̂ and P, one after another. */
  private static final int NUMBERS = 9 + 3 + 36;

  /** χ² with 600 degrees of freedom, over 100, lies between these 999 times in 1000. */
  private static final double LOWEST = 4.9;

  private static final double HIGHEST = 7.2;

  /** χ² with 3 degrees of freedom is below this 999 times in 1000. */
  private static final double GATE = 16.27;

  private static final double SIGMA_GYRO = 2e-3; // rad/s/√Hz
  private static final double BIAS_DEVIATION = 0.01; // rad/s, once settled
  private static final double TAU = 30; // s
  private static final double START_DEVIATION = 0.03; // rad

  /** In rad. The line of sight is z. */
  private static final Matrix TRACKER_DEVIATIONS = Matrix.diagonal(0.002, 0.002, 0.015);

  private Flights() {}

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
      int at = i * NUMBERS;
      Matrix attitude = Matrix.of(3, 3, Arrays.copyOfRange(numbers, at, at + 9));
      Matrix bias = Matrix.vector(Arrays.copyOfRange(numbers, at + 9, at + 12));
      Matrix p = Matrix.of(6, 6, Arrays.copyOfRange(numbers, at + 12, at + NUMBERS));
      sum += of.applyAsDouble(flights.get(i), new StarFilter(attitude, bias, p, Slip.NONE));
    }
    return sum / FLIGHTS;
  }

  private static StarFilter flown(Inputs flight) {
    double[] t = flight.get("t");
    StarFilter x = StarFilter.of(flight, Slip.NONE);
    for (int j = 1; j < ROWS; j++) {
      x = x.coast(flight.<Matrix[]>get("omega")[j], t[j] - t[j - 1], flight);
      Matrix y = flight.<Matrix[]>get("Y")[j];
      if (y != null && x.nis(y, flight.get("N")) <= GATE) {
        x = x.correct(y, flight.get("N"));
      }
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
    Matrix identity = Matrix.identity(3);
    Matrix deviations =
        Matrix.blockDiagonal(identity.times(START_DEVIATION), identity.times(BIAS_DEVIATION));
    Map<String, Object> flight = new HashMap<>();
    flight.putAll(
        Map.of("t", t.clone(), "omega", omega, "Y", reports, "R", attitudes, "bias", bias));
    flight.putAll(
        Map.of("Rhat", start, "biasHat", Matrix.zeros(3, 1), "P", deviations.times(deviations)));
    flight.putAll(
        Map.of(
            "sigmaGyro", SIGMA_GYRO, "sigmaBias", BIAS_DEVIATION * Math.sqrt(2 / TAU), "tau", TAU));
    flight.put("N", TRACKER_DEVIATIONS.times(TRACKER_DEVIATIONS));
    return CourseBridge.inputs(flight);
  }
}
