package so3lab.study;

import java.util.List;

/**
 * A few runs that one thread works through, for every rival in a study. A block is used again for
 * later runs, so a study's memory is a few blocks.
 */
abstract class Block {
  final MonteCarlo plan;
  final int rows;

  /** The metric, by rival, run and row. */
  final double[][][] values;

  /** How each run went, by rival. */
  final Tally.Outcome[][] outcomes;

  int first;
  int count;

  /** The rows done so far, summed over the runs. */
  volatile long rowsDone;

  Block(MonteCarlo plan, int rivals, int width) {
    this.plan = plan;
    rows = plan.scenario.size();
    values = new double[rivals][width][rows];
    outcomes = new Tally.Outcome[rivals][width];
  }

  /** Assigns the runs from {@code firstRun} on, as many as fit. */
  final void assign(int firstRun) {
    first = firstRun;
    count = Math.min(outcomes[0].length, plan.runs - firstRun);
    rowsDone = 0;
  }

  /** Fills in the values and the outcomes of the runs assigned. */
  abstract void compute();

  /** Adds the runs, in order, to each rival's tally. */
  final void addTo(List<Tally> tallies) {
    for (int f = 0; f < values.length; f++) {
      for (int run = 0; run < count; run++) {
        tallies.get(f).add(first + run, values[f][run], outcomes[f][run]);
      }
    }
  }
}
