package so3lab.control;

import java.util.List;
import so3lab.simulation.Scenario;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class ControlBridge {
  private ControlBridge() {}

  /**
   * How a run went.
   *
   * @param rows those flown, which are fewer than the scenario's if it diverged
   * @param leastMargin NaN without a certificate
   */
  public record Flown(int rows, List<String> notes, double settlingTime, double leastMargin) {}

  /** Flies a run, and writes each row's sin²(θ/2) from the target, and its squared effort. */
  public static Flown fly(
      Loop loop, Scenario scenario, long seed, int run, double[] separations, double[] efforts) {
    LoopRun flown = loop.start(scenario, seed, run);
    int j = 0;
    for (; flown.step(); j++) {
      separations[j] = flown.separation;
      efforts[j] = flown.effort * flown.effort;
    }
    return new Flown(
        j,
        flown.notes(),
        flown.settledAt,
        flown.certificate == null ? Double.NaN : flown.certificate.leastMargin);
  }

  public static Flight flight(Loop loop, String name, Scenario scenario, long seed, int run) {
    return new Flight(loop.start(scenario, seed, run), name);
  }

  /** Returns the target in each row, as quaternions [n,4]. */
  public static double[] targets(Flight flight) {
    return flight.targets;
  }
}
