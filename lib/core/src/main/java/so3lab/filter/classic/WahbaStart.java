package so3lab.filter.classic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import so3lab.filter.core.Setup;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Reports;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Stepper;

/**
 * Starts any estimator afresh, from Wahba's solution, at the first row that fixes an attitude.
 * Until then it runs from its usual start, so that no row uses a later sample.
 *
 * <p>Runs that are stepped side by side come from one scenario, and so reach that row together.
 */
public final class WahbaStart implements Stepper {
  private final BiFunction<Setup, Integer, Stepper> factory;
  private final boolean batched;
  private final Setup setup;
  private final Snapshot[] solvers;
  private final Relay[] relays;

  /** One for all runs, or one for each. */
  private Stepper[] steppers;

  private boolean started;
  private List<String> notes =
      List.of("No row fixed an attitude, so there was no solution of Wahba's to start from.");

  /** Takes what starts so many runs of the filter, and whether those should share a stepper. */
  public WahbaStart(
      BiFunction<Setup, Integer, Stepper> factory, boolean batched, Setup setup, int runs) {
    this.factory = factory;
    this.batched = batched;
    this.setup = setup;
    solvers = new Snapshot[runs];
    relays = new Relay[runs];
    Arrays.setAll(solvers, unused -> Wahba.solver(setup));
    Arrays.setAll(relays, unused -> new Relay());
    connect(factory.apply(setup, runs));
  }

  /** Returns a smoother's setup, whose start is that solution carried back to row 0 by the gyro. */
  public static Setup lookingAhead(Setup setup, Samples samples) {
    Snapshot solver = Wahba.solver(setup);
    Quat turned = new Quat();
    Row row = samples.model().row();
    for (int j = 0; j < samples.time().length; j++) {
      row = samples.next(row, j);
      turned.setProduct(turned, row.turn);
      if (solver.take(row)) {
        Quat start = solver.quaternion(new Quat());
        return setup.withStarts(List.of(start.setProduct(start, turned.conjugate()).normalize()));
      }
    }
    return setup;
  }

  @Override
  public RunState[] states() {
    return relays;
  }

  @Override
  public void step(Row[] rows) {
    Row[] given = started || !solves(rows) ? rows : restart(rows);
    for (int i = 0; i < steppers.length; i++) {
      steppers[i].step(steppers.length == 1 ? given : new Row[] {given[i]});
    }
    for (Relay relay : relays) {
      relay.failure = relay.failure == null ? relay.source.failure : relay.failure;
    }
  }

  @Override
  public List<String> notes(int run) {
    List<String> both = new ArrayList<>(notes);
    both.addAll(steppers.length == 1 ? steppers[0].notes(run) : steppers[run].notes(0));
    return both;
  }

  private boolean solves(Row[] rows) {
    boolean all = true;
    for (int run = 0; run < rows.length; run++) {
      all &= solvers[run].take(rows[run]);
    }
    return all;
  }

  /** Makes new steppers, and returns the rows as their row 0. */
  private Row[] restart(Row[] rows) {
    started = true;
    notes =
        rows[0].index == 0
            ? List.of()
            : List.of(
                "It started afresh from Wahba's solution at t = "
                    + Text.number(rows[0].time)
                    + " s, the first row that fixed an attitude.");
    Setup each =
        setup.withStarts(Arrays.stream(solvers).map(s -> s.quaternion(new Quat())).toList());
    if (batched) {
      connect(factory.apply(each, rows.length));
    } else {
      Stepper[] separate = new Stepper[rows.length];
      Arrays.setAll(separate, run -> factory.apply(each.run(run), 1));
      connect(separate);
    }
    return Arrays.stream(rows).map(Row::asFirst).toArray(Row[]::new);
  }

  private void connect(Stepper... sources) {
    steppers = sources;
    for (int run = 0; run < relays.length; run++) {
      relays[run].source =
          sources.length == 1 ? sources[0].states()[run] : sources[run].states()[0];
    }
  }

  /** Shows a run's state, whichever stepper holds it now. */
  private static final class Relay extends RunState {
    private RunState source;

    Relay() {
      super(new Quat(), null);
    }

    @Override
    public Mat3 attitude() {
      return source.attitude();
    }

    @Override
    public Quat quaternion(Quat out) {
      return source.quaternion(out);
    }

    @Override
    public double separation(Quat other) {
      return source.separation(other);
    }

    @Override
    public Sym3 gain() {
      return source.gain();
    }

    @Override
    public Reports reports() {
      return source.reports();
    }
  }
}
