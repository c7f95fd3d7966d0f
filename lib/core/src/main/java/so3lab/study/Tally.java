package so3lab.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** One rival's metric, summed over runs at each row, and averaged over time in each run. */
final class Tally {
  /** A filter of a user's may say something new in every run. */
  private static final int MOST_KINDS = 10;

  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.]*([eE][-+]?\\d+)?");

  /** How a run went: the row at which it diverged or −1, its notes, and any further figures. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
  record Outcome(int divergedAt, List<String> notes, double... figures) {}

  /** A note as the first run that had it put it, and how many runs had one like it. */
  private record Remark(String text, int firstRun, int runs) {}

  /** The notes, by what is left of them without their numbers. */
  private final Map<String, Remark> remarks = new LinkedHashMap<>();

  /** The sum at each row over the runs that did not diverge. */
  final double[] sums;

  /** Each run's mean over the transient and over the steady state; NaN if it diverged. */
  final double[] transients;

  final double[] steadies;

  /** The row at which each run diverged, or −1. */
  final int[] divergedAt;

  /** Each run's further figures; null if it diverged or has none. */
  final double[][] figures;

  private final int transientRows;
  private int diverged;

  Tally(MonteCarlo plan) {
    sums = new double[plan.scenario.size()];
    transients = new double[plan.runs];
    steadies = new double[plan.runs];
    divergedAt = new int[plan.runs];
    figures = new double[plan.runs][];
    transientRows = plan.transientRows();
  }

  void add(int run, double[] values, Outcome outcome) {
    divergedAt[run] = outcome.divergedAt;
    if (outcome.divergedAt >= 0) {
      diverged++;
      transients[run] = Double.NaN;
      steadies[run] = Double.NaN;
      return;
    }
    figures[run] = outcome.figures.length == 0 ? null : outcome.figures;
    Map<String, String> kinds = new LinkedHashMap<>();
    outcome.notes.forEach(note -> kinds.putIfAbsent(NUMBER.matcher(note).replaceAll(""), note));
    kinds.forEach(
        (kind, note) -> {
          boolean room = remarks.size() < MOST_KINDS || remarks.containsKey(kind);
          remarks.merge(
              room ? kind : "",
              new Remark(room ? note : "It has more kinds of note than are shown.", run, 1),
              (old, more) -> new Remark(old.text, old.firstRun, Math.min(old.runs + 1, run + 1)));
        });
    for (int j = 0; j < sums.length; j++) {
      sums[j] += values[j];
    }
    transients[run] = mean(values, 0, transientRows);
    steadies[run] = mean(values, transientRows, values.length);
  }

  /** Returns one of the further figures, for each finished run. */
  DoubleStream figure(int index) {
    return Arrays.stream(figures).filter(Objects::nonNull).mapToDouble(each -> each[index]);
  }

  static double mean(double[] values, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += values[j];
    }
    return sum / (to - from);
  }

  /** Returns each kind of note that the finished runs had, once. */
  List<String> notes(String name) {
    return remarks.values().stream()
        .map(
            each ->
                "%s, in %s of %s runs, such as run %s: %s"
                    .formatted(name, each.runs, divergedAt.length, each.firstRun, each.text))
        .toList();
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
