package so3lab.simulation;

import so3lab.filter.riccati.GammaTerm;
import so3lab.internal.Require;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Samples;

/**
 * The floor on γ along a run. In the world's axes the paper's Riccati equation is dW/dt = g² I − W
 * (Λ(t) − γ⁻² I) W, where Λ is the information of the directions that report. The floor is the
 * least γ for which W stays bounded from W = 0, the kindest start.
 */
final class GammaFloor {
  private final Samples samples;

  /** Λ in each row, [n,6]. */
  private final double[] information;

  private boolean complete;

  private GammaFloor(Samples samples) {
    this.samples = samples;
    information = new double[6 * samples.time().length];
    complete = samples.moving() == null;
    double[] weights = samples.noise().weights(samples.count());
    Row row = samples.model().row();
    for (int j = 0; j < samples.time().length; j++) {
      row = samples.next(row, j);
      Sym3 sum = new Sym3();
      for (int i = 0; i < weights.length; i++) {
        complete &= row.directions[i].isFinite();
        sum.addE(row.directions[i].isFinite() ? weights[i] : 0, row.references[i]);
      }
      sum.store(information, j);
    }
  }

  /** Returns the floor to six digits, or the closed form if Λ never changes. */
  static double along(Samples samples) {
    GammaFloor run = new GammaFloor(samples);
    if (run.complete) {
      return References.gammaFloor(samples.references(), samples.noise().k());
    }
    double low = 1e-15;
    double high = 1e15;
    while (high > low * (1 + 1e-6)) {
      double middle = Math.sqrt(low * high);
      if (run.keeps(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Steps the gain as the H∞ filter does at zero error, and returns whether every row paid. */
  private boolean keeps(double gamma) {
    Require.notInterrupted();
    GammaTerm term = new GammaTerm(1 / (gamma * gamma));
    double[] time = samples.time();
    Sym3 w = new Sym3();
    Sym3 seen = new Sym3();
    for (int j = 1; j < time.length; j++) {
      double dt = time[j] - time[j - 1];
      w.addDiagonal(dt * Math.pow(samples.noise().g(), 2)).invert();
      w.add(dt, seen.load(information, j));
      if (!term.pays(time[j], dt, w, seen) || !w.addDiagonal(-dt * term.weight).invert()) {
        return false;
      }
    }
    return true;
  }
}
