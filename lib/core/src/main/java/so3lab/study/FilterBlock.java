package so3lab.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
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
import so3lab.internal.stream.Model;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Stepper;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;
import so3lab.simulation.SimulationBridge;

/** Steps a few runs side by side. Each row is simulated once, and shown to all filters. */
final class FilterBlock extends Block {
  /** Kernels gain little from company, and small blocks let the threads end together. */
  private static final int KERNEL_WIDTH = 2;

  /** An ND4J call costs about the same for one run as for this many. */
  private static final int BATCH_WIDTH = 250;

  private final List<Filter> filters;
  private final Metric metric;

  /** The row at which each filter diverged in each run, or −1. */
  private final int[][] divergedAt;

  private FilterBlock(MonteCarlo plan, List<Filter> filters, Metric metric, int width) {
    super(plan, filters.size(), width);
    this.filters = filters;
    this.metric = metric;
    divergedAt = new int[filters.size()][width];
  }

  /** Returns a tally of the metric for each filter. */
  static List<Tally> run(MonteCarlo plan, List<Filter> filters, Supplier<Metric> metric) {
    boolean batched =
        filters.stream().anyMatch(f -> f instanceof DirectionFilter d && FilterBridge.isBatched(d));
    int widest =
        !SimulationBridge.sharesReferences(plan.scenario)
            ? 1
            : batched ? BATCH_WIDTH : KERNEL_WIDTH;
    return Engine.run(
        plan, filters.size(), widest, width -> new FilterBlock(plan, filters, metric.get(), width));
  }

  @Override
  void compute() {
    Stepper[] steppers = new Stepper[filters.size()];
    Model model = SimulationBridge.model(plan.scenario);
    List<String> heading =
        model.moving() || References.fixAttitude(model.references())
            ? List.of()
            : List.of(References.RELATIVE_HEADING);
    List<Integer> others = new ArrayList<>();
    for (int f = 0; f < steppers.length; f++) {
      Arrays.fill(divergedAt[f], -1);
      if (filters.get(f) instanceof DirectionFilter stepped
          && !(FilterBridge.estimator(stepped) instanceof Smoother)) {
        steppers[f] = FilterBridge.stepper(stepped, model, count);
      } else {
        others.add(f);
      }
    }
    stepAll(steppers);
    for (int f = 0; f < steppers.length; f++) {
      for (int run = 0; run < count && steppers[f] != null; run++) {
        List<String> notes = new ArrayList<>(heading);
        notes.addAll(steppers[f].notes(run));
        outcomes[f][run] = new Tally.Outcome(divergedAt[f][run], notes);
      }
    }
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
      outcomes[f][run] =
          new Tally.Outcome((int) Math.round(divergence.time() / plan.scenario.step()), List.of());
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
    outcomes[f][run] =
        new Tally.Outcome(track.time().length < rows ? track.time().length : -1, track.notes());
  }
}
