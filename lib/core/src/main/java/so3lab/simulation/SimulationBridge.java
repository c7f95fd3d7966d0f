package so3lab.simulation;

import so3lab.internal.stream.Model;
import so3lab.internal.stream.Source;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class SimulationBridge {
  private SimulationBridge() {}

  public static Model model(Scenario scenario) {
    return scenario.model();
  }

  public static boolean sharesReferences(Scenario scenario) {
    return scenario.sharesReferences();
  }

  public static Source source(Scenario scenario, long seed, int run) {
    return scenario.source(seed, run);
  }
}
