package so3lab.study;

import java.util.List;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filter;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.simulation.Scenario;
import so3lab.study.audit.AuditRun;
import so3lab.study.audit.Ledger;
import so3lab.study.audit.MidpointLiar;
import so3lab.study.audit.Opponent;
import so3lab.study.audit.Referee;
import so3lab.study.audit.Search;
import so3lab.study.audit.StorageOpponent;
import tech.tablesaw.api.Table;

/**
 * One run of a filter, checked against an H∞ bound, the paper's (10). The energy gain up to time t
 * is √(∫‖z‖² / (z₀ᵀP₀⁻¹z₀ + ∫‖δ‖² + Σ∫‖εᵢ‖²)), where z is the {@link Penalty}, and the bound holds
 * if that never exceeds γ. The scenario's g and k scale δ and ε. A filter without a gain has P₀ =
 * I. For a six-state filter the gyro's error is split, as cheaply as can be, into δ and a bias,
 * whose first value and walk are scaled by its {@code withBiasNoise}. No opponent speaks for a
 * sensor in a row in which it is silent.
 *
 * <p>A gain above γ refutes the bound. A gain below it shows only that this disturbance did not.
 * Where the error changes much within a step, the audit cuts that step shorter, or says that it
 * cannot be {@link #trusted}.
 */
public final class Audit {
  /** How an error of θ about the axis e is charged. The two agree at small errors. */
  public enum Penalty {
    /** The paper's z = e sin θ, its (9), which falls back to zero at 180°. */
    SINE,

    /** z = 2 e sin(θ/2). Its square, 3 − tr R̃, grows all the way to 180°. */
    CHORDAL
  }

  private static final int DEFAULT_TRIALS = 1500;

  private final Filter filter;
  private final double gamma;
  private final Penalty penalty;
  private final Function<Referee, Opponent> opponent;
  private final Referee.Verdict verdict;
  private final Ledger ledger;

  private Audit(
      Filter filter, double gamma, Penalty penalty, Function<Referee, Opponent> opponent) {
    this.filter = Require.present("filter", filter);
    this.gamma = Require.positive("gamma", gamma, "give the bound to check, such as 0.9");
    this.penalty = Require.present("penalty", penalty);
    this.opponent = opponent;
    Referee referee =
        new Referee(
            filter,
            recording -> Accuracy.matching(recording, filter.run(recording)),
            gamma,
            penalty == Penalty.CHORDAL);
    verdict = referee.judge(opponent.apply(referee));
    ledger = verdict.ledger();
  }

  private static AuditRun course(Scenario scenario, long seed) {
    return AuditRun.of(Require.present("scenario", scenario), seed);
  }

  /**
   * Audits a filter in closed loop with the paper's worst-case δ* and ε*, by the paper's penalty.
   * They take the place of the scenario's noise and disturbances. They are the worst case for the
   * storage function of the filter's own gain, and {@link #search} often finds worse.
   *
   * @param filter any that has a gain or reports a covariance
   * @param scenario gives the start, the measured rate, the references, g, k and the rows
   * @param gamma the bound to check
   */
  public static Audit worstCase(DirectionFilter filter, Scenario scenario, double gamma) {
    AuditRun course = course(scenario, 1);
    return new Audit(filter, gamma, Penalty.SINE, unused -> new StorageOpponent(course, filter));
  }

  /** Audits any filter under the scenario's own noise and disturbances, by the paper's penalty. */
  public static Audit simulated(Filter filter, Scenario scenario, double gamma, long seed) {
    AuditRun course = course(scenario, seed);
    return new Audit(filter, gamma, Penalty.SINE, unused -> Opponent.replaying(course));
  }

  /** As {@link #simulated(Filter, Scenario, double, long)}. */
  public static Audit simulated(
      DirectionFilter filter, Scenario scenario, double gamma, long seed) {
    return simulated((Filter) filter, scenario, gamma, seed);
  }

  /**
   * Audits any filter against the midpoint liar, by the chordal penalty. The liar has two truths:
   * the scenario's, and the same turned by 180° about the axis that is measured worst. The gyro is
   * honest, and each direction reads midway between the two. The audit is that of the truth with
   * the larger {@link #finalGain}, which in the long run is at least √2 γ* for every filter.
   *
   * @param scenario gives the start, the rate, the references, g, k and the rows, but no noise
   * @param gamma the bound to check
   */
  public static Audit midpointLiar(Filter filter, Scenario scenario, double gamma) {
    AuditRun course = course(scenario, 1);
    return new Audit(filter, gamma, Penalty.CHORDAL, unused -> new MidpointLiar(course));
  }

  /** As {@link #search(Filter, Scenario, double, int)}, with 1,500 trials. */
  public static Audit search(Filter filter, Scenario scenario, double gamma) {
    return search(filter, scenario, gamma, DEFAULT_TRIALS);
  }

  /**
   * Audits any filter under the worst disturbance that a numerical search finds, by the chordal
   * penalty. It tries δ and εᵢ that change slowly, and climbs the peak gain. It may miss worse
   * ones, and finds the same each time.
   *
   * @param scenario gives the start, the measured rate, the references, g, k and the rows
   * @param gamma the bound to check
   * @param trials how often to run the filter; give a few dozen for a law in ND4J, which is slow
   */
  public static Audit search(Filter filter, Scenario scenario, double gamma, int trials) {
    Require.positive("trials", trials, "give the number of runs to try, such as 1500");
    AuditRun course = course(scenario, 1);
    return new Audit(
        filter, gamma, Penalty.CHORDAL, referee -> new Search(course, referee, trials));
  }

  /** Returns this audit by another penalty. The opponent plays again, and a search starts anew. */
  public Audit withPenalty(Penalty other) {
    return other == penalty ? this : new Audit(filter, gamma, other, opponent);
  }

  /** Returns the filter's name. */
  public String name() {
    return filter.name();
  }

  /** Returns the bound that was checked. */
  public double gamma() {
    return gamma;
  }

  /** Returns the largest energy gain at any time. */
  public double peakGain() {
    return ledger.peakGain();
  }

  /** Returns the energy gain over the whole run. */
  public double finalGain() {
    return ledger.finalGain();
  }

  /** Returns false if the rows are too far apart for these figures. The notes then say more. */
  public boolean trusted() {
    return verdict.trusted();
  }

  /** Returns whether the filter finished with an energy gain that is trusted and never above γ. */
  public boolean holds() {
    return ledger.divergence == null && trusted() && peakGain() <= gamma;
  }

  /** Returns what a reader must know: that the filter diverged, or that the steps were too long. */
  public List<String> notes() {
    return verdict.notes();
  }

  /**
   * Returns t, error_deg, storage (V = γ² zᵀP⁻¹z), error_energy (∫‖z‖²), disturbance_energy (∫‖δ‖²
   * + Σ∫‖εᵢ‖²) and energy_gain. It has the scenario's rows, and more if the notes say so.
   */
  public Table table() {
    return ledger.table(name(), gamma);
  }

  /**
   * Returns one row: filter, gamma, peak_gain, holds, largest_error_deg, final_gain, trusted,
   * diverged.
   */
  public Table summary() {
    Rows row = new Rows().put("filter", name()).put("gamma", gamma).put("peak_gain", peakGain());
    row.put("holds", holds()).put("largest_error_deg", table().doubleColumn("error_deg").max());
    row.put("final_gain", finalGain()).put("trusted", trusted());
    row.put("diverged", ledger.divergence != null);
    return row.table("Dissipation audit" + (penalty == Penalty.SINE ? "" : ", chordal penalty"));
  }

  /** Returns what the filter was shown, with the truth, for other filters and figures. */
  public Recording recording() {
    return ledger.run.recording();
  }

  /** Returns the process disturbance δ that acted, [n,3]. */
  public INDArray delta() {
    return Flat.array(ledger.deltas(), ledger.rows(), 3);
  }

  /** Returns the measurement errors εᵢ that acted, [n,p,3], zero where not measured. */
  public INDArray epsilon() {
    return Flat.array(ledger.epsilons(), ledger.rows(), ledger.run.count(), 3);
  }

  @Override
  public String toString() {
    return (summary().printAll() + "\n" + String.join("\n", notes())).stripTrailing();
  }
}
