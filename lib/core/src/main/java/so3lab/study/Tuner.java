package so3lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import so3lab.filter.Filter;
import so3lab.internal.Progress;
import so3lab.internal.Require;
import so3lab.internal.Text;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.Table;

/**
 * Finds a filter's best settings on one seed, and reports how they do on another. It is an
 * immutable value.
 *
 * <p>It scans the ranges coarsely, then refines the best point with Brent's method for one setting,
 * or Powell's BOBYQA for more. A range above zero is searched on a logarithmic scale. Settings
 * under which any run diverges lose to all under which none does.
 */
public final class Tuner {
  private static final List<String> OBJECTIVES =
      List.of("transient_rms_deg", "steady_rms_deg", "overall_rms_deg");
  private static final int SCAN = 8;
  private static final int REFINEMENTS = 40;

  private record Range(String name, double low, double high) {
    double at(double share) {
      double value = low > 0 ? low * StrictMath.pow(high / low, share) : low + share * (high - low);
      return Math.max(low, Math.min(high, value));
    }
  }

  private final MonteCarlo plan;
  private final List<Range> ranges;

  private Tuner(MonteCarlo plan, List<Range> ranges) {
    this.plan = plan;
    this.ranges = ranges;
  }

  /** Returns a tuner that scores each trial by this plan. */
  public static Tuner of(MonteCarlo plan) {
    return new Tuner(Require.present("plan", plan), List.of());
  }

  /** Returns a copy that also varies a setting, which names a column, between two bounds. */
  public Tuner vary(String name, double low, double high) {
    Require.finite("low", low, "give the smallest value to try");
    Require.that(
        high > low && Double.isFinite(high),
        "high",
        high,
        "finite and above low = " + Text.number(low),
        "give the lower bound first");
    List<Range> more = new ArrayList<>(ranges);
    more.add(new Range(Require.name(name), low, high));
    return new Tuner(plan, List.copyOf(more));
  }

  /**
   * Tunes, and returns one row: the best value of each setting; the {@link Study#summary} of those
   * settings on runs that were not tuned on; held_out_seed, the seed of those runs; and
   * tuned_on_deg, the objective on the runs that were.
   *
   * @param objective transient_rms_deg, steady_rms_deg or overall_rms_deg
   * @param filter makes the filter from the settings, in the order of the calls to {@link #vary}
   */
  public Table minimize(String objective, Function<double[], ? extends Filter> filter) {
    if (!OBJECTIVES.contains(Require.present("objective", objective))) {
      throw new IllegalArgumentException(
          "objective = \"" + objective + "\": choose one of " + OBJECTIVES + ".");
    }
    Require.positive("The number of settings", ranges.size(), "call vary first");
    Search search;
    try (Progress progress = Progress.start("Tuning")) {
      search = new Search(objective, Require.present("filter", filter), progress);
      search.scan();
      search.refine();
    }
    double[] best = settings(search.best);
    long heldOutSeed = plan.seed + 1;
    Table result = plan.seed(heldOutSeed).compare(filter.apply(best.clone())).summary();
    result.addColumns(
        LongColumn.create("held_out_seed", heldOutSeed),
        DoubleColumn.create("tuned_on_deg", new double[] {search.bestFigure}));
    String[] names = ranges.stream().map(Range::name).toArray(String[]::new);
    return Sweep.withSettings(result, names, best).setName("Tuned settings, on runs not tuned on");
  }

  private double[] settings(double[] shares) {
    double[] values = new double[shares.length];
    Arrays.setAll(values, i -> ranges.get(i).at(shares[i]));
    return values;
  }

  /** One search of the unit cube, which remembers the best point that it has seen. */
  private final class Search {
    private final String objective;
    private final Function<double[], ? extends Filter> filter;
    private final Progress progress;
    private final int dimension = ranges.size();
    private double[] best;
    private double bestScore = Double.POSITIVE_INFINITY;
    private double bestFigure;
    private int trials;

    Search(String objective, Function<double[], ? extends Filter> filter, Progress progress) {
      this.objective = objective;
      this.filter = filter;
      this.progress = progress;
    }

    void scan() {
      HaltonSequenceGenerator points = new HaltonSequenceGenerator(dimension);
      for (int i = 0; i < SCAN * dimension; i++) {
        score(points.nextVector());
      }
      double[] corner = new double[dimension];
      Arrays.fill(corner, 1);
      score(corner);
      if (Double.isNaN(bestFigure)) {
        throw new IllegalArgumentException(
            objective
                + " was missing at every point tried: choose ranges in which runs do not diverge,"
                + " and a scenario that outlasts its transient.");
      }
    }

    void refine() {
      MaxEval budget = new MaxEval(REFINEMENTS * dimension);
      try {
        if (dimension == 1) {
          SearchInterval near =
              new SearchInterval(
                  Math.max(0, best[0] - 1.0 / SCAN), Math.min(1, best[0] + 1.0 / SCAN));
          new BrentOptimizer(1e-6, 1e-3)
              .optimize(
                  budget,
                  new UnivariateObjectiveFunction(x -> score(new double[] {x})),
                  GoalType.MINIMIZE,
                  near);
        } else {
          double[] ones = new double[dimension];
          Arrays.fill(ones, 1);
          new BOBYQAOptimizer(2 * dimension + 1, 0.15, 1e-3)
              .optimize(
                  budget,
                  new ObjectiveFunction(this::score),
                  GoalType.MINIMIZE,
                  new InitialGuess(best),
                  new SimpleBounds(new double[dimension], ones));
        }
      } catch (TooManyEvaluationsException spent) {
        // The best point so far stands; the held-out runs say how good it is.
      }
    }

    private double score(double[] shares) {
      progress.update(trials++, (long) (SCAN + REFINEMENTS) * dimension + 1);
      Table summary = plan.compare(filter.apply(settings(shares))).summary();
      double figure = summary.doubleColumn(objective).getDouble(0);
      int diverged = summary.intColumn("diverged_runs").getInt(0);
      double score =
          diverged > 0 || Double.isNaN(figure) ? 181 + diverged / (double) plan.runs : figure;
      if (score < bestScore) {
        best = shares.clone();
        bestScore = score;
        bestFigure = figure;
      }
      return score;
    }
  }
}
