package so3lab.study;

import java.util.List;
import so3lab.control.ControlBridge;
import so3lab.control.Loop;

/** Flies one run of every loop. Each loop's sensors draw the same noise. */
final class LoopBlock extends Block {
  /** What each run gives beside its pointing error. */
  static final List<String> FIGURES =
      List.of("transient_effort", "steady_effort", "settling_s", "least_margin");

  private final List<Loop> loops;
  private final double[] efforts;

  private LoopBlock(MonteCarlo plan, List<Loop> loops) {
    super(plan, loops.size(), 1);
    this.loops = loops;
    efforts = new double[rows];
  }

  /** Returns a tally of the squared pointing error for each loop. */
  static List<Tally> run(MonteCarlo plan, List<Loop> loops) {
    return Engine.run(plan, loops.size(), 1, unused -> new LoopBlock(plan, loops));
  }

  @Override
  void compute() {
    for (int i = 0; i < loops.size(); i++) {
      var flown =
          ControlBridge.fly(loops.get(i), plan.scenario, plan.seed, first, values[i][0], efforts);
      new Metric.SquaredAngle().finish(values[i][0]);
      double early = Math.sqrt(Tally.mean(efforts, 0, plan.transientRows()));
      double late = Math.sqrt(Tally.mean(efforts, plan.transientRows(), rows));
      outcomes[i][0] =
          new Tally.Outcome(
              flown.rows() < rows ? flown.rows() : -1,
              flown.notes(),
              early,
              late,
              flown.settlingTime(),
              flown.leastMargin());
      rowsDone = (long) rows * (i + 1) / loops.size();
    }
  }

  /** Adds a loop's figures to its row of the summary, over the runs that it finished. */
  static void summarise(Tally tally, Rows row) {
    for (int i = 0; i < 2; i++) {
      row.put(
          FIGURES.get(i), Math.sqrt(tally.figure(i).map(x -> x * x).average().orElse(Double.NaN)));
    }
    double[] times =
        tally.figure(2).sorted().toArray(); // A run that never settles is NaN, and last.
    row.put(FIGURES.get(2), times.length == 0 ? Double.NaN : times[times.length / 2]);
    row.put("settled_runs", (int) tally.figure(2).filter(Double::isFinite).count());
    row.put(FIGURES.get(3), tally.figure(3).min().orElse(Double.NaN));
  }
}
