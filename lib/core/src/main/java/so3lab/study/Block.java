package so3lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import so3lab.data.DataBridge;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.DivergenceException;
import so3lab.filter.Filter;
import so3lab.filter.FilterBridge;
import so3lab.filter.core.Smoother;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Covariances;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Stepper;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;
import so3lab.simulation.SimulationBridge;

/**
 * A few runs that one thread steps side by side through every filter. Each row is simulated once
 * and shown to all filters. A block is used again for later runs, so a study's memory is a few
 * blocks.
 */
final class Block {
  private final MonteCarlo plan;
  private final List<Filter> filters;
  private final Metric metric;
  private final int rows;

  /** The metric, by filter, run and row. */
  private final double[][][] values;

  /** The row at which each filter diverged in each run, or −1. */
  private final int[][] divergedAt;

  private int first;
  private int count;
  private volatile long rowsDone;

  Block(MonteCarlo plan, List<Filter> filters, Metric metric, int width) {
    this.plan = plan;
    this.filters = filters;
    this.metric = metric;
    rows = plan.scenario.size();
    values = new double[filters.size()][width][rows];
    divergedAt = new int[filters.size()][width];
  }

  /** Assigns the runs from {@code firstRun} on, as many as fit. */
  void assign(int firstRun) {
    first = firstRun;
    count = Math.min(divergedAt[0].length, plan.runs - firstRun);
    rowsDone = 0;
  }

  /** Returns the rows done so far, summed over the runs. */
  long rowsDone() {
    return rowsDone;
  }

  void compute() {
    Stepper[] steppers = new Stepper[filters.size()];
    List<Integer> others = new ArrayList<>();
    for (int f = 0; f < steppers.length; f++) {
      Arrays.fill(divergedAt[f], -1);
      if (filters.get(f) instanceof DirectionFilter stepped
          && !(FilterBridge.estimator(stepped) instanceof Smoother)) {
        steppers[f] = FilterBridge.stepper(stepped, SimulationBridge.model(plan.scenario), count);
      } else {
        others.add(f);
      }
    }
    stepAll(steppers);
    for (int run = 0; run < count && !others.isEmpty(); run++) {
      Recording recording = plan.scenario.simulate(plan.seed, first + run);
      for (int f : others) {
        Require.notInterrupted();
        runWhole(f, run, recording);
      }
    }
    for (double[][] runs : values) {
      Arrays.stream(runs, 0, count).forEach(metric::finish);
    }
  }

  private void stepAll(Stepper[] steppers) {
    Source[] sources = new Source[count];
    Arrays.setAll(sources, run -> SimulationBridge.source(plan.scenario, plan.seed, first + run));
    Row[] current = new Row[count];
    for (int j = 0; j < rows; j++) {
      if (j % 16 == 0) {
        Require.notInterrupted();
        rowsDone = (long) j * count;
      }
      stepRow(steppers, sources, current, j);
    }
  }

  private void stepRow(Stepper[] steppers, Source[] sources, Row[] current, int j) {
    for (int run = 0; run < count; run++) {
      current[run] = sources[run].next();
    }
    for (int f = 0; f < steppers.length; f++) {
      if (steppers[f] != null) {
        steppers[f].step(current);
        RunState[] states = steppers[f].states();
        for (int run = 0; run < count; run++) {
          if (states[run].failure == null) {
            values[f][run][j] = metric.of(sources[run].truth(), sources[run].bias(), states[run]);
          } else if (divergedAt[f][run] < 0) {
            divergedAt[f][run] = j;
          }
        }
      }
    }
  }

  /** Measures a filter that only takes whole recordings. */
  private void runWhole(int f, int run, Recording recording) {
    Track track;
    try {
      track = Accuracy.matching(recording, filters.get(f).run(recording));
    } catch (DivergenceException divergence) {
      divergedAt[f][run] = (int) Math.round(divergence.time() / plan.scenario.step());
      return;
    }
    Quat q = new Quat();
    Truth truth = DataBridge.rawTruth(recording);
    Covariances covariances = track.covariances();
    double[] biases = covariances == null ? null : track.values().get("bias");
    RunState state = new RunState(q, track.gains() == null ? null : new Sym3());
    for (int j = 0; j < track.time().length; j++) {

      state.attitude().set(q.load(track.quaternions(), j));
      if (track.gains() != null) {
        state.gain().load(track.gains(), j);
      }
      if (covariances != null) {
        state.reportCovariance(
            covariances.matrices(j, j + 1), covariances.states(), covariances.states());
      }
      if (biases != null && biases.length == 3 * track.time().length) {
        System.arraycopy(biases, 3 * j, state.report("bias", 3), 0, 3);
      }
      values[f][run][j] =
          metric.of(q.load(truth.quaternions(), j), new Vec3().load(truth.bias(), j), state);
    }
    divergedAt[f][run] = track.time().length < rows ? track.time().length : -1;
  }

  /** Adds the runs, in order, to each filter's tally. */
  void addTo(List<Tally> tallies) {
    for (int f = 0; f < values.length; f++) {
      for (int run = 0; run < count; run++) {
        tallies.get(f).add(first + run, values[f][run], divergedAt[f][run]);
      }
    }
  }
}
