package so3lab.filter.core;

import java.util.List;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.References;

/**
 * A filter's settings, completed from the data that it is about to run on.
 *
 * @param noise null if neither the filter nor the data gives it
 * @param starts the first attitude: one for all runs, or one for each
 * @param initialGain null for the estimator's own default
 * @param euler whether to step by the explicit Euler scheme, and not the split one
 * @param equations whether to run the equations in ND4J, and not the fused kernel
 */
public record Setup(
    String name,
    Model model,
    Noise noise,
    List<Quat> starts,
    Sym3 initialGain,
    BiasPrior prior,
    boolean euler,
    boolean equations,
    boolean escapeAllowed) {

  public int count() {
    return model.count();
  }

  /**
   * Returns the first attitude. A batch whose runs may differ in it must ask {@link #run} first.
   */
  public Quat start() {
    if (starts.size() > 1) {
      throw new IllegalStateException(name + " has a start for each run.");
    }
    return starts.get(0);
  }

  /** Returns the setup of one run of a batch. */
  public Setup run(int run) {
    return starts.size() == 1 ? this : withStarts(List.of(starts.get(run)));
  }

  public Setup withStarts(List<Quat> others) {
    return new Setup(
        name, model, noise, others, initialGain, prior, euler, equations, escapeAllowed);
  }

  /** Returns whether the references change with time. Only each row knows them then. */
  public boolean moving() {
    return model.moving();
  }

  /** Returns the references as [p,3], which are zeros if they are {@link #moving}. */
  public double[] flatReferences() {
    return model.references();
  }

  public Vec3[] references() {
    return References.vectors(flatReferences());
  }

  public double g() {
    return tuning().g();
  }

  /** Returns kᵢ for one direction. */
  public double k(int i) {
    double[] k = tuning().k();
    return k.length == 1 ? k[0] : k.length == count() ? k[i] : tuning().k(count())[i];
  }

  /** Returns kᵢ⁻² for each direction. */
  public double[] weights() {
    return tuning().weights(count());
  }

  /** Returns P₀, which is the paper's ½I unless one was given. */
  public Sym3 gainOrDefault() {
    return initialGain == null ? new Sym3().setDiagonal(0.5) : initialGain;
  }

  double gammaFloor() {
    return References.gammaFloor(flatReferences(), tuning().k(count()));
  }

  /**
   * Returns γ⁻², after refusing a γ at or below the floor unless the escape is wanted. References
   * that move have no one floor.
   */
  public double gammaWeight(double gamma) {
    if (Double.isFinite(gamma) && !escapeAllowed && !moving()) {
      double floor = gammaFloor();
      Require.that(
          gamma > floor,
          "gamma",
          gamma,
          "above the floor γ* = "
              + Text.number(floor, 3)
              + " ("
              + Text.number(floor, 8)
              + ") of these references and k, or the gain P escapes to infinity",
          (Double.isFinite(floor)
                  ? "raise gamma"
                  : "no gamma bounds a turn that nothing measures, so add a direction or use"
                      + " Filters.mekf(), or Filters.imu() on a log")
              + ", or call withEscapeAllowed() to watch it escape");
    }
    return 1 / (gamma * gamma);
  }

  private Noise tuning() {
    if (noise == null) {
      throw new IllegalArgumentException(
          name
              + " needs noise levels, and this data has none of its own: call withNoise(g, k) with"
              + " the gyro's noise in rad/s and the directions' noise.");
    }
    return noise;
  }
}
