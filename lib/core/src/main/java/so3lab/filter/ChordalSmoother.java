package so3lab.filter;

import java.util.List;
import java.util.Set;
import so3lab.filter.chordal.Cost;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.filter.core.Smoother;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Track;

/**
 * The chordal filter with γ = ∞, run forwards and backwards. At each row the forward cost, which
 * has that row's directions, is added to the backward one, which does not have them yet.
 */
final class ChordalSmoother implements Smoother {
  @Override
  public Set<Option> options() {
    return Set.of(Option.INITIAL_GAIN, Option.MOVING_REFERENCES);
  }

  @Override
  public Track smooth(Setup setup, Samples samples) {
    int n = samples.time().length;
    Require.heap(setup.name() + " on " + n + " rows", 80.0 * n, "use a shorter recording");
    double[] weights = setup.weights();
    double processNoise = setup.g() * setup.g();
    // These hold the forward costs, until the backward pass writes the results over them.
    double[] quaternions = new double[4 * n];
    double[] gains = new double[6 * n];

    Cost cost = new Cost(setup.start(), setup.initialGain());
    Row row = samples.model().row();
    for (int j = 0; j < n; j++) {
      row = samples.next(row, j);
      cost.turn(row.turn);
      cost.forget(row.dt * processNoise);
      cost.measure(row, weights);
      settle(cost, setup, row);
      cost.store(quaternions, gains, j);
    }

    Cost later = new Cost(cost.estimate, null);
    Sym3 gain = new Sym3();
    for (int j = n - 1; j >= 0; j--) {
      // A row's step and turn are measured from the row before it.
      row = samples.next(samples.next(row, Math.max(0, j - 1)), j);
      cost.load(quaternions, gains, j);
      cost.add(later);
      settle(cost, setup, row);
      cost.estimate.store(quaternions, j);
      cost.gain(gain).store(gains, j);

      later.measure(row, weights);
      settle(later, setup, row);
      later.forget(row.dt * processNoise);
      later.turn(new Quat().set(row.turn).conjugate());
    }
    return new Track(
        setup.name(),
        samples.time(),
        Track.withoutSignFlips(quaternions),
        gains,
        List::of,
        List.of());
  }

  private static void settle(Cost cost, Setup setup, Row row) {
    Require.notInterrupted();
    if (!Double.isFinite(cost.settle(0))) {
      throw new DivergenceException(setup.name(), row.time, Kernel.NOT_FINITE);
    }
    cost.repair();
  }
}
