package so3lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import so3lab.control.ControlBridge;
import so3lab.control.Flight;
import so3lab.control.Loop;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filter;
import so3lab.filter.FilterBridge;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.stream.Track;
import tech.tablesaw.api.Table;

/**
 * The results of a {@link MonteCarlo} study. It is immutable, and each table that it returns is
 * new.
 *
 * <p>The error is the geodesic angle between R̂ and R, and an RMS pools its square over runs and
 * time. A run in which a filter diverged is counted, and left out of all that filter's figures. A
 * figure with no run or row behind it is missing. A column ending in {@code _ci_deg} is the
 * half-width of a 95% confidence interval.
 *
 * <p>In a study of loops, the error is the body's from its target, and the column filter is named
 * loop.
 */
public final class Study {
  private final MonteCarlo plan;
  private final List<Filter> filters;
  private final List<String> names;
  private final List<Tally> tallies;

  private final List<Loop> loops;

  /** The column of the names. */
  private final String kind;

  /** Runs the filters, or else the loops. */
  Study(MonteCarlo plan, List<Filter> filters, List<Loop> loops) {
    this.plan = plan;
    this.filters = filters;
    this.loops = loops;
    if (loops.isEmpty()) {
      kind = "filter";
      names =
          distinctNames(
              filters, Filter::name, f -> f instanceof DirectionFilter ? f.toString() : f.name());
      tallies = FilterBlock.run(plan, filters, Metric.SquaredAngle::new);
    } else {
      kind = "loop";
      names = distinctNames(loops, Loop::name, Loop::toString);
      tallies = LoopBlock.run(plan, loops);
    }
  }

  /** Tells rivals of one name apart by their settings, and failing that by a number. */
  private static <T> List<String> distinctNames(
      List<T> rivals, Function<T, String> plain, Function<T, String> full) {
    List<String> given = rivals.stream().map(plain).map(Require::name).toList();
    List<String> names = new ArrayList<>();
    for (T rival : rivals) {
      String base =
          (Collections.frequency(given, plain.apply(rival)) > 1 ? full : plain).apply(rival);
      String name = base;
      for (int number = 2; names.contains(name); number++) {
        name = base + " #" + number;
      }
      names.add(name);
    }
    return names;
  }

  /**
   * Returns a row for each filter, in the order given: filter, transient_rms_deg, steady_rms_deg,
   * diverged_runs, transient_ci_deg, steady_ci_deg, overall_rms_deg, overall_ci_deg, runs. Loops
   * also have transient_effort and steady_effort (RMS), the median settling_s, settled_runs, and
   * the least_margin of any run.
   */
  public Table summary() {
    Rows rows = new Rows();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = tallies.get(f);
      Interval early = Interval.rms(tally.transients);
      Interval late = Interval.rms(tally.steadies);
      Interval all = Interval.rms(tally.overall());
      rows.put(kind, names.get(f));
      rows.put("transient_rms_deg", early.value()).put("steady_rms_deg", late.value());
      rows.put("diverged_runs", tally.diverged());
      rows.put("transient_ci_deg", early.halfWidth()).put("steady_ci_deg", late.halfWidth());
      rows.put("overall_rms_deg", all.value()).put("overall_ci_deg", all.halfWidth());
      rows.put("runs", plan.runs);
      if (!loops.isEmpty()) {
        LoopBlock.summarise(tally, rows);
      }
    }
    return rows.table("RMS error" + (runNotes().isEmpty() ? "" : " (see the study's notes)"));
  }

  List<String> runNotes() {
    return IntStream.range(0, names.size())
        .boxed()
        .flatMap(f -> tallies.get(f).notes(names.get(f)).stream())
        .toList();
  }

  /** Returns a row for each filter and time: filter, t, rms_deg. */
  public Table errorOverTime() {
    requireRoom(plan.scenario.size());
    Rows rows = new Rows();
    for (StudyBridge.Errors errors : errors()) {
      for (int j = 0; j < errors.rmsDeg().length; j++) {
        rows.put(kind, errors.filter())
            .put("t", j * errors.step())
            .put("rms_deg", errors.rmsDeg()[j]);
      }
    }
    return rows.table("RMS error over time");
  }

  List<StudyBridge.Errors> errors() {
    List<StudyBridge.Errors> all = new ArrayList<>();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = tallies.get(f);
      double[] rms =
          Arrays.stream(tally.sums).map(sum -> degrees(sum / tally.finished())).toArray();
      all.add(
          new StudyBridge.Errors(
              names.get(f), plan.scenario.step(), rms, tally.diverged(), plan.runs));
    }
    return all;
  }

  /**
   * Returns a row for each filter and run: filter, run (from 0), transient_rms_deg, steady_rms_deg,
   * diverged, diverged_at (s). Loops also have transient_effort, steady_effort, settling_s and
   * least_margin.
   */
  public Table perRun() {
    requireRoom(plan.runs);
    Rows rows = new Rows();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = tallies.get(f);
      for (int run = 0; run < plan.runs; run++) {
        int row = tally.divergedAt[run];
        rows.put(kind, names.get(f)).put("run", run);
        rows.put("transient_rms_deg", degrees(tally.transients[run]));
        rows.put("steady_rms_deg", degrees(tally.steadies[run]));
        rows.put("diverged", row >= 0)
            .put("diverged_at", row >= 0 ? row * plan.scenario.step() : Double.NaN);
        for (int i = 0; i < LoopBlock.FIGURES.size() && !loops.isEmpty(); i++) {
          rows.put(LoopBlock.FIGURES.get(i), row >= 0 ? Double.NaN : tally.figures[run][i]);
        }
      }
    }
    return rows.table("RMS error of each run");
  }

  /**
   * Returns each other filter's RMS error less the baseline's, on the same noise, over the runs
   * that both finished: filter, baseline, transient_difference_deg, transient_ci_deg,
   * steady_difference_deg, steady_ci_deg, paired_runs. Negative is better than the baseline.
   *
   * @param baseline a filter's name, as the summary gives it
   */
  public Table differences(String baseline) {
    if (!names.contains(baseline) || names.size() < 2) {
      throw new IllegalArgumentException(
          "baseline = \""
              + baseline
              + "\", and this study has "
              + names
              + ": name one of two or more filters.");
    }
    Tally base = tallies.get(names.indexOf(baseline));
    Rows rows = new Rows();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = tallies.get(f);
      if (!names.get(f).equals(baseline)) {
        Interval early = Interval.difference(tally.transients, base.transients);
        Interval late = Interval.difference(tally.steadies, base.steadies);
        rows.put(kind, names.get(f)).put("baseline", baseline);
        rows.put("transient_difference_deg", early.value())
            .put("transient_ci_deg", early.halfWidth());
        rows.put("steady_difference_deg", late.value()).put("steady_ci_deg", late.halfWidth());
        IntStream runs = IntStream.range(0, plan.runs);
        rows.put(
            "paired_runs",
            (int) runs.filter(r -> tally.divergedAt[r] < 0 && base.divergedAt[r] < 0).count());
      }
    }
    return rows.table("Paired differences");
  }

  /**
   * Returns the normalised estimation error squared, averaged over runs, for each filter that has a
   * gain or reports a covariance: filter, t, nees, lower, upper. It runs the study again.
   *
   * <p>Tuned to the deviations of single samples, as a scenario tunes it, a filter's covariance is
   * P dt, so NEES is ξᵀ (P dt)⁻¹ ξ with ξ = log R̃. A reported covariance takes the place of P dt,
   * and a row in which it is not positive definite is missing. If that is the true covariance, NEES
   * is near 3, and between lower and upper (the χ² band) 95% of the time.
   */
  public Table nees() {
    return nees(
        3, () -> new Metric.Nees(plan.scenario.step()), "a gain or a covariance", "the MEKF");
  }

  /**
   * Returns the table of {@link #nees} over six states, (ξ, b − b̂), for each filter that reports
   * "bias" and a covariance that starts with those states. It should be near 6.
   */
  public Table neesWithBias() {
    return nees(
        6,
        Metric.NeesWithBias::new,
        "a reported \"bias\" and a 6×6 covariance",
        "Filters.mekfWithBias()");
  }

  private Table nees(double states, Supplier<Metric> metric, String need, String example) {
    requireFilters("NEES");
    requireRoom(plan.scenario.size());
    List<Tally> again = FilterBlock.run(plan, filters, metric);
    Rows rows = new Rows();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = again.get(f);
      int n = tally.finished();
      if (n > 0 && !Arrays.stream(tally.sums).allMatch(Double::isNaN)) {
        var chiSquared = new ChiSquaredDistribution(null, states * n);
        double lower = chiSquared.inverseCumulativeProbability(0.025) / n;
        double upper = chiSquared.inverseCumulativeProbability(0.975) / n;
        for (int j = 0; j < tally.sums.length; j++) {
          rows.put("filter", names.get(f)).put("t", j * plan.scenario.step());
          rows.put("nees", tally.sums[j] / n).put("lower", lower).put("upper", upper);
        }
      }
    }
    Table table = rows.table("NEES");
    List<String> lost =
        IntStream.range(0, names.size())
            .filter(f -> again.get(f).finished() == 0)
            .mapToObj(names::get)
            .toList();
    if (table.isEmpty() && !lost.isEmpty()) {
      List<String> why = replay(0).get(names.indexOf(lost.get(0))).notes();
      throw new IllegalStateException(
          "There is no NEES, because %s diverged in every run. %s"
              .formatted(String.join(" and ", lost), String.join(" ", why)));
    }
    if (table.isEmpty()) {
      throw new IllegalStateException(
          "NEES needs "
              + need
              + ", and none of "
              + names
              + " finished a run with one: add a filter such as "
              + example
              + ".");
    }
    return table;
  }

  /** Returns the recording, with its truth, that every filter saw in a run, numbered from 0. */
  public Recording recording(int run) {
    requireFilters("single recording");
    return plan.scenario.simulate(plan.seed, checked(run));
  }

  /** Returns each loop's flight in a run, numbered from 0. */
  public Flight[] flights(int run) {
    if (loops.isEmpty()) {
      throw new IllegalStateException(
          "A study of filters has no flights: use replay(" + run + ").");
    }
    Flight[] flights = new Flight[loops.size()];
    Arrays.setAll(
        flights,
        i ->
            ControlBridge.flight(
                loops.get(i), names.get(i), plan.scenario, plan.seed, checked(run)));
    return flights;
  }

  private int checked(int run) {
    return (int)
        Require.that(
            run >= 0 && run < plan.runs,
            "run",
            run,
            "from 0 to " + (plan.runs - 1),
            "runs are numbered from 0");
  }

  private void requireFilters(String lack) {
    if (filters.isEmpty()) {
      throw new IllegalStateException(
          "A study of loops has no %s, since each loop moves the body its own way: flights(run) has each one's recording and estimate."
              .formatted(lack));
    }
  }

  /**
   * Returns each filter's estimate in a run, numbered from 0. Where a filter diverged, its estimate
   * ends early, and its notes say why.
   */
  public List<Estimate> replay(int run) {
    Recording recording = recording(run);
    List<Estimate> estimates = new ArrayList<>();
    for (int f = 0; f < names.size(); f++) {
      Filter filter = filters.get(f);
      Track t =
          DataBridge.track(
              (filter instanceof DirectionFilter d
                  ? FilterBridge.runUntilDiverged(d, DataBridge.samples(recording))
                  : filter.run(recording)));
      estimates.add(DataBridge.estimate(t.withName(names.get(f))));
    }
    return List.copyOf(estimates);
  }

  /**
   * Returns what a reader of the figures must know: which runs diverged, each kind of note that a
   * filter's runs had, and what is missing.
   */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (int f = 0; f < names.size(); f++) {
      Tally tally = tallies.get(f);
      if (tally.diverged() > 0) {
        int first =
            IntStream.range(0, plan.runs)
                .filter(run -> tally.divergedAt[run] >= 0)
                .min()
                .orElseThrow();
        notes.add(
            names.get(f)
                + " diverged in "
                + tally.diverged()
                + " of "
                + plan.runs
                + " runs, which its figures leave out. "
                + (loops.isEmpty() ? "replay(" : "flights(")
                + first
                + ") shows one, and says why.");
      }
    }
    notes.addAll(runNotes());
    if (plan.transientRows() == plan.scenario.size()) {
      notes.add(
          "There is no steady state, because the scenario ends before the transient does, at "
              + Text.number(plan.transientEnd)
              + " s. transientUntil moves that.");
    }
    return List.copyOf(notes);
  }

  private void requireRoom(int rowsPerFilter) {
    double rows = (double) rowsPerFilter * names.size();
    Require.heap("A table of " + Text.number(rows) + " rows", 80 * rows, "use a smaller study");
  }

  private static double degrees(double meanSquare) {
    return Math.toDegrees(Math.sqrt(meanSquare));
  }

  @Override
  public String toString() {
    return (summary().printAll() + "\n" + String.join("\n", notes())).stripTrailing();
  }
}
