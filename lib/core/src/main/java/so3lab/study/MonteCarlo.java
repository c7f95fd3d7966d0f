package so3lab.study;

import java.util.List;
import so3lab.control.Loop;
import so3lab.filter.Filter;
import so3lab.internal.Require;
import so3lab.simulation.Scenario;

/**
 * The plan of a study: a scenario, run many times with fresh noise. It is an immutable value.
 *
 * <p>A run's noise depends on the seed and the run's number alone, and all filters see the same
 * noise. So a study gives the same bits on any number of threads.
 */
public final class MonteCarlo {
  private static final int MOST_RUNS = 1_000_000;
  private static final double MOST_STEPS = 1e11;

  final Scenario scenario;
  final int runs;
  final long seed;
  final int threads;
  final double transientEnd;

  private MonteCarlo(Scenario scenario, int runs, long seed, int threads, double transientEnd) {
    this.scenario = scenario;
    this.runs = runs;
    this.seed = seed;
    this.threads = threads;
    this.transientEnd = transientEnd;
  }

  /** Returns a plan of 50 runs with seed 1 on all cores, whose transient is the first 10 s. */
  public static MonteCarlo of(Scenario scenario) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new MonteCarlo(Require.present("scenario", scenario), 50, 1, cores, 10);
  }

  /** Returns a copy with this many runs, a million at most. */
  public MonteCarlo runs(int runs) {
    Require.that(
        runs >= 1 && runs <= MOST_RUNS,
        "runs",
        runs,
        "from 1 to " + MOST_RUNS,
        "the paper takes 50");
    return new MonteCarlo(scenario, runs, seed, threads, transientEnd);
  }

  /** Returns a copy with this seed. */
  public MonteCarlo seed(long seed) {
    return new MonteCarlo(scenario, runs, seed, threads, transientEnd);
  }

  /** Returns a copy that uses this many threads at most. */
  public MonteCarlo threads(int threads) {
    Require.that(
        threads >= 1 && threads <= 1024,
        "threads",
        threads,
        "from 1 to 1024",
        "leave it out to use all cores");
    return new MonteCarlo(scenario, runs, seed, threads, transientEnd);
  }

  /**
   * Returns a copy whose transient is t &lt; end, in seconds, and whose steady state is the rest.
   */
  public MonteCarlo transientUntil(double end) {
    Require.positive("end", end, "give it in seconds; the paper takes 10");
    return new MonteCarlo(scenario, runs, seed, threads, end);
  }

  /**
   * Runs the study.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Study compare(Filter... filters) {
    return new Study(this, checked("filter", filters, "Filters.mekf()"), List.of());
  }

  /**
   * Runs a study of closed loops, in which the error is the body's from its target.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Study fly(Loop... loops) {
    return new Study(this, List.of(), checked("loop", loops, "Loop.hInfinity(1.5, 1)"));
  }

  private <T> List<T> checked(String kind, T[] rivals, String example) {
    Require.positive(
        "The number of " + kind + "s",
        Require.present(kind + "s", rivals).length,
        "give one, such as " + example);
    for (T rival : rivals) {
      Require.present("A " + kind, rival);
    }
    double steps = (double) runs * scenario.size() * rivals.length;
    Require.that(
        steps <= MOST_STEPS,
        "runs × rows × " + kind + "s",
        steps,
        "at most 10¹¹",
        "take fewer runs or a shorter scenario");
    return List.of(rivals);
  }

  /** Returns the number of rows in the transient. */
  int transientRows() {
    return (int) Math.min(scenario.size(), Math.ceil(transientEnd / scenario.step() * (1 - 1e-12)));
  }

  @Override
  public String toString() {
    return runs + " runs with seed " + seed + ". " + scenario + ".";
  }
}
