package so3lab.study;

import java.util.Arrays;
import so3lab.filter.DirectionFilter;
import so3lab.filter.FilterBridge;
import so3lab.filter.Filters;
import so3lab.filter.core.BiasPrior;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulationBridge;
import so3lab.study.audit.SettledGain;
import so3lab.study.audit.SmallErrors;
import tech.tablesaw.api.Table;

/**
 * The worst case and the average case of a filter whose gain has settled, solved and not simulated.
 * The figures are exact for small errors and short steps. A sensor with its own rate counts by its
 * mean information, which is right while it reports often within the filter's time constant.
 */
public final class SteadyState {
  private static final int CURVE_POINTS = 60;

  private final String name;
  private final double worstCaseGain;
  private final double rmsErrorDeg;

  private SteadyState(String name, SmallErrors errors, double dt) {
    this.name = name;
    worstCaseGain = errors.worstCaseGain();
    rmsErrorDeg = Math.toDegrees(Math.sqrt(dt * errors.meanSquare()));
  }

  /**
   * Solves for one filter, however it is tuned. A gain that is a matrix fixed in the body, a gain
   * law's, and a six-state filter's, is taken as it is in a body at rest at R = I. The bias walks
   * as the filter's {@code withBiasNoise} says, and that walk's energy counts.
   *
   * @param filter a Riccati or six-state filter, a gain law, a chordal filter, {@code mixed} or
   *     {@code mahony}
   * @param scenario gives the references, the step, and the true g and k. Its motion and its other
   *     disturbances play no part.
   */
  public static SteadyState of(DirectionFilter filter, Scenario scenario) {
    Require.present("filter", filter);
    Model model = observable(scenario);
    Noise tuning = FilterBridge.noise(filter, model);
    double[] weights = tuning.weights(model.count());
    double[] k = scenario.k();
    double[] admitted = new double[k.length];
    Arrays.setAll(admitted, i -> Math.pow(weights[i] * k[i], 2));
    Sym3 information = References.information(model.references(), model.averaged(weights));
    BiasPrior prior = FilterBridge.biasPrior(filter);
    double drift = prior == null ? 0 : prior.walk() / Math.sqrt(scenario.step());
    SmallErrors errors =
        new SmallErrors(
            SettledGain.of(filter, model, information, tuning.g(), drift),
            information,
            References.information(model.references(), model.averaged(admitted)),
            scenario.g(),
            drift);
    return new SteadyState(filter.toString(), errors, scenario.step());
  }

  /**
   * Returns what a smaller worst case costs in RMS error, by three ways to get it: the MEKF with a
   * larger g, the H∞ filter, and {@link Filters#mixed}. The columns are filter, worst_case_gain
   * (from 1.02 γ* to √2 γ*), steady_rms_deg, its excess_percent over the mixed design's, and the
   * filter's settings gamma and g.
   */
  public static Table tradeOff(Scenario scenario) {
    double floor = observable(scenario).gammaFloor();
    double g = scenario.g();
    Rows rows = new Rows();
    for (double ratio : Sweep.linear(1.02, Math.sqrt(2), CURVE_POINTS)) {
      double raised = g / Math.sqrt(ratio * ratio - 1);
      double gamma = floor / Math.sqrt(Math.max(0, 2 - ratio * ratio));
      DirectionFilter[] rivals = {
        Filters.mekf().withNoise(raised, scenario.k()).withName("MEKF, g raised"),
        Filters.hInfinity(gamma),
        Filters.mixed(ratio * floor)
      };
      double least = of(rivals[2], scenario).rmsErrorDeg;
      for (DirectionFilter rival : rivals) {
        SteadyState state = of(rival, scenario);
        rows.put("filter", rival.name()).put("worst_case_gain", state.worstCaseGain);
        rows.put("steady_rms_deg", state.rmsErrorDeg);
        rows.put("excess_percent", 100 * (state.rmsErrorDeg / least - 1));
        rows.put("gamma", FilterBridge.estimator(rival).gamma());
        rows.put("g", rival == rivals[0] ? raised : g);
      }
    }
    return rows.table("RMS error against the worst-case gain");
  }

  private static Model observable(Scenario scenario) {
    Model model = SimulationBridge.model(Require.present("scenario", scenario));
    if (model.moving() || Double.isInfinite(model.gammaFloor())) {
      throw new IllegalArgumentException(
          "This scenario has no steady state, because its references "
              + (model.moving() ? "change with time" : "leave a turn unmeasured")
              + ": give two fixed references that are not parallel, or use Audit.search and"
              + " MonteCarlo.");
    }
    return model;
  }

  /** Returns the largest energy gain that any small disturbance can reach: the H∞ norm. */
  public double worstCaseGain() {
    return worstCaseGain;
  }

  /** Returns the RMS error angle under the scenario's white noise, in degrees. */
  public double rmsErrorDeg() {
    return rmsErrorDeg;
  }

  @Override
  public String toString() {
    return name
        + " in the steady state: worst-case gain "
        + Text.number(worstCaseGain, 4)
        + ", RMS error "
        + Text.number(rmsErrorDeg, 4)
        + "°";
  }
}
