package so3lab.filter.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/**
 * Keeps from any filter each direction that lies too far from its prediction, by the Mahalanobis
 * distance under the filter's own covariance. A filter that is lost would refuse every sample, so a
 * direction that has been refused too often in a row is let through until it fits again.
 */
public final class Gate implements Stepper {
  private final Stepper filter;
  private final Setup setup;
  private final double distance;
  private final int patience;
  private final Row[] passed;

  /** How often each direction has missed in a row, by run. */
  private final int[][] streaks;

  /** The samples that each run saw, left out, and let through though they missed. */
  private final long[][] counts;

  public Gate(Stepper filter, Setup setup, double distance, int patience) {
    this.filter = filter;
    this.setup = setup;
    this.distance = distance;
    this.patience = patience;
    RunState[] states = filter.states();
    if (states[0].gain(1) == null) {
      throw new IllegalArgumentException(
          setup.name() + " has no gain or covariance to judge an outlier by: leave out withGate.");
    }
    passed = new Row[states.length];
    Arrays.setAll(passed, unused -> setup.model().row());
    streaks = new int[states.length][setup.count()];
    counts = new long[states.length][3];
  }

  @Override
  public RunState[] states() {
    return filter.states();
  }

  @Override
  public void step(Row[] rows) {
    for (int run = 0; run < rows.length; run++) {
      passed[run] = passed[run].next(rows[run]);
      if (rows[run].dt > 0 && states()[run].failure == null) {
        sift(passed[run], states()[run], run);
      }
    }
    filter.step(passed);
  }

  private void sift(Row row, RunState state, int run) {
    Vec3 rate = new Vec3().set(row.gyro);
    Sym3 doubt = new Sym3().set(state.gain(row.dt)).scale(row.dt);
    double[] bias = state.reports().bias();
    if (bias != null) {
      rate.add(-1, new Vec3().load(bias, 0));
      for (int i = 3; i < 6 && state.reports().states() >= 6; i++) {
        doubt.addDiagonal(row.dt * row.dt * state.reports().at(i, i) / 3);
      }
    }
    Mat3 turn = new Mat3().set(new Quat().setExp(row.dt, rate));
    doubt.transform(turn).addDiagonal(Math.pow(row.dt * setup.g(), 2));
    Mat3 attitude = new Mat3().setProduct(state.attitude(), turn);
    for (int i = 0; i < row.directions.length; i++) {
      Vec3 miss = new Vec3().setTransposedProduct(attitude, row.references[i]);
      Sym3 weight = new Sym3().set(doubt).transform(new Mat3().setHat(miss));
      if (row.directions[i].isFinite() && weight.addDiagonal(Math.pow(setup.k(i), 2)).invert()) {
        boolean fits = weight.quadraticForm(miss.add(-1, row.directions[i])) <= distance * distance;
        streaks[run][i] = fits ? 0 : streaks[run][i] + 1;
        counts[run][0]++;
        if (streaks[run][i] > patience) {
          counts[run][2]++;
        } else if (!fits) {
          counts[run][1]++;
          row.directions[i].scale(Double.NaN);
        }
      }
    }
  }

  @Override
  public List<String> notes(int run) {
    List<String> notes = new ArrayList<>(filter.notes(run));
    if (counts[run][1] > 0) {
      notes.add("The gate left out %s of %s samples.".formatted(counts[run][1], counts[run][0]));
    }
    if (counts[run][2] > 0) {
      notes.add(
          "The gate let %s samples through, after %s misses in a row: the filter was lost, or the fault lasted longer than the gate's patience."
              .formatted(counts[run][2], patience));
    }
    return notes;
  }
}
