package so3lab.study;

/** One filter's metric, summed over runs at each row, and averaged over time in each run. */
final class Tally {
  /** The sum at each row over the runs that did not diverge. */
  final double[] sums;

  /** Each run's mean over the transient and over the steady state; NaN if it diverged. */
  final double[] transients;

  final double[] steadies;

  /** The row at which each run diverged, or −1. */
  final int[] divergedAt;

  private final int transientRows;
  private int diverged;

  Tally(MonteCarlo plan) {
    sums = new double[plan.scenario.size()];
    transients = new double[plan.runs];
    steadies = new double[plan.runs];
    divergedAt = new int[plan.runs];
    transientRows = plan.transientRows();
  }

  void add(int run, double[] values, int divergedRow) {
    divergedAt[run] = divergedRow;
    if (divergedRow >= 0) {
      diverged++;
      transients[run] = Double.NaN;
      steadies[run] = Double.NaN;
      return;
    }
    for (int j = 0; j < sums.length; j++) {
      sums[j] += values[j];
    }
    transients[run] = mean(values, 0, transientRows);
    steadies[run] = mean(values, transientRows, values.length);
  }

  private static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += values[j];
    }
    return sum / (to - from);
  }

  int diverged() {
    return diverged;
  }

  int finished() {
    return divergedAt.length - diverged;
  }

  /** Returns each run's mean over all rows. */
  double[] overall() {
    double share = transientRows / (double) sums.length;
    double[] means = transients.clone();
    for (int run = 0; run < means.length && share < 1; run++) {
      means[run] = share * transients[run] + (1 - share) * steadies[run];
    }
    return means;
  }
}
