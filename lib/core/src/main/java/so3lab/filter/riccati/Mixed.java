package so3lab.filter.riccati;

import java.util.Set;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Innovation;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Stepper;

/**
 * The mixed H₂/H∞ design: an MEKF that doubts the gyro more, but only about the world's axes on
 * which its worst-case gain would exceed γ, and only as much as it must.
 *
 * <p>On an axis with the information λ, a steady gain P has the worst-case gain √(g²/(Pλ)² + 1/λ).
 * The RMS error is least at P = g/√λ, and rises from there. So the best P is the larger of that and
 * the one whose worst case is γ. The MEKF settles on it if g² is divided by min(1, γ²λ − 1).
 */
public record Mixed(double gamma) implements Estimator {
  @Override
  public Set<Option> options() {
    return Set.of(Option.INITIAL_GAIN);
  }

  /** Returns what takes the place of g² on an axis with the information λ. */
  private double processNoise(double g, double lambda) {
    return Double.isFinite(gamma) ? g * g / Math.min(1, gamma * gamma * lambda - 1) : g * g;
  }

  @Override
  public double settledGain(double g, double lambda) {
    return Math.sqrt(processNoise(g, lambda) / lambda);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    Sym3 information =
        References.information(setup.flatReferences(), setup.model().averaged(setup.weights()));
    double floor = References.gammaFloor(information);
    Require.that(
        gamma > floor * (1 + 1e-12) || Double.isInfinite(gamma),
        "gamma",
        gamma,
        "above the floor γ* = " + Text.number(floor, 8) + " of these references and k",
        "no gain has a smaller worst case, so raise gamma or add a direction");
    Sym3 doubt = new PrincipalAxes(information).map(lambda -> processNoise(setup.g(), lambda));
    return Kernel.each(runs, () -> new MixedKernel(setup, doubt));
  }

  /** The MEKF's split step, with a process noise that is fixed in the world's axes. */
  private static final class MixedKernel extends Kernel {
    private final Innovation innovation;
    private final Sym3 doubt;

    MixedKernel(Setup setup, Sym3 doubt) {
      super(setup.start(), setup.gainOrDefault());
      innovation = new Innovation(setup, Curvature.NONE);
      this.doubt = doubt;
    }

    @Override
    public void step(Row row) {
      turn(row.turn, row.turnMatrix());
      gain.transform(row.turnMatrix()).add(row.dt, new Sym3().set(doubt).transform(attitude));
      innovation.measure(attitude, row);
      if (!(gain.invert() && gain.add(row.dt, innovation.information).invert())) {
        failure = NOT_FINITE;
      }
      Quat correction = new Quat().setExp(-row.dt, new Vec3().setProduct(gain, innovation.slope));
      turn(correction, new Mat3().set(correction));
    }
  }
}
