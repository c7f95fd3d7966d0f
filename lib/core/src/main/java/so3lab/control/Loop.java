package so3lab.control;

import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import so3lab.filter.DirectionFilter;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.stream.Model;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulationBridge;

/**
 * A plant, a filter and a controller, which a scenario's sensors join into a closed loop. It is an
 * immutable value: each {@code with} method returns a copy. The scenario gives the first attitude,
 * the sensors, their noise and disturbances, and the rows. Its own motion plays no part.
 *
 * <pre>{@code
 * var loop = Loop.of(Plant.rateCommanded(), Filters.mekf(), Controller.pd(1, 0));
 * Flight flight = loop.fly(Scenario.caseA(), 1);
 * Study study = MonteCarlo.of(Scenario.caseA()).fly(loop, Loop.hInfinity(1.5, 1));
 * }</pre>
 */
public final class Loop {
  final Plant plant;

  /** Both null in the H∞ regulator, which is its own filter. */
  final DirectionFilter filter;

  final Controller controller;

  // Written only while a copy is being made.
  private String name;
  Target target = new Target(unused -> Matrix.identity(3), false);
  Certificate.Terms terms;
  double settlingAngle = Math.toRadians(20);

  private Loop(Plant plant, DirectionFilter filter, Controller controller) {
    this.plant = plant;
    this.filter = filter;
    this.controller = controller;
  }

  private Loop with(Consumer<Loop> change) {
    Loop copy = new Loop(plant, filter, controller);
    copy.name = name;
    copy.target = target;
    copy.terms = terms;
    copy.settlingAngle = settlingAngle;
    change.accept(copy);
    return copy;
  }

  /** Returns a loop that steers to I. The filter may be any that has a tracker. */
  public static Loop of(Plant plant, DirectionFilter filter, Controller controller) {
    return new Loop(
        Require.present("plant", plant),
        Require.present("filter", filter),
        Require.present("controller", controller));
  }

  /**
   * Returns the H∞ regulator on the rate-commanded body: a filter and a controller designed
   * together for ∫ (c + ρ²|u|²) ≤ γ² × the disturbances' energy, where c = 4 sin²(θ/2) is the
   * chordal distance from the target. That is proved for the linearised loop. At any error, its
   * {@code margin} says whether the bound has held.
   *
   * @param gamma above {@link #gammaFloor}, or it is refused when it is flown on fixed references
   * @param rho the price of effort, s: a rate of 1/ρ costs as much as an error of 1 rad
   */
  public static Loop hInfinity(double gamma, double rho) {
    return new Loop(Plant.rateCommanded(), null, null).withCertificate(gamma, rho);
  }

  /**
   * Returns √(γ*² + ρ² g²), the least γ that any controller of the rate-commanded body can keep at
   * small errors. γ* is that of the sensors' mean information. If the references move, it is {@link
   * Scenario#gammaFloor}, and the result is only a guide.
   */
  public static double gammaFloor(Scenario scenario, double rho) {
    return Math.hypot(
        filterFloor(Require.present("scenario", scenario)), checked(rho) * scenario.g());
  }

  private static double filterFloor(Scenario scenario) {
    Model model = SimulationBridge.model(scenario);
    return model.moving() ? scenario.gammaFloor() : model.gammaFloor();
  }

  private static double checked(double rho) {
    return Require.positive("rho", rho, "give the price of effort, such as 1");
  }

  /**
   * Returns a copy of a rate-commanded loop that reports the {@code margin} of this bound, from its
   * commands and readings alone. While the margin is above −m, the bound of {@link #hInfinity}
   * holds with γ² m added. A margin that sinks proves nothing.
   */
  public Loop withCertificate(double gamma, double rho) {
    if (plant.inertia != null) {
      throw new IllegalArgumentException(
          "The certificate is for the rate-commanded body: use Plant.rateCommanded(), or leave it out.");
    }
    Require.positive("gamma", gamma, "give the bound, such as 1.5");
    double prior = terms == null ? Double.POSITIVE_INFINITY : terms.prior();
    return with(copy -> copy.terms = new Certificate.Terms(gamma, checked(rho), prior));
  }

  /**
   * Returns a copy whose certificate, and so whose regulator, believes that the body starts on
   * target, with the gain P₀ = p0 I. By default it believes nothing.
   */
  public Loop withPrior(double p0) {
    if (terms == null) {
      throw new IllegalArgumentException(
          "This loop has no certificate: call withCertificate first, or give its filter withInitialGain.");
    }
    Require.positive("p0", p0, "the paper starts from 0.5");
    return with(copy -> copy.terms = new Certificate.Terms(terms.gamma(), terms.rho(), p0));
  }

  /** Returns a copy that steers to this attitude, 3×3. */
  public Loop withTarget(Matrix attitude) {
    return with(copy -> copy.target = new Target(unused -> attitude, false));
  }

  /** Returns a copy that follows a target: from t in s to an attitude, 3×3. It may jump. */
  public Loop withMovingTarget(DoubleFunction<Matrix> attitude) {
    return with(copy -> copy.target = new Target(Require.present("attitude", attitude), true));
  }

  /** Returns a copy that has settled once it stays within this angle, rad. The default is 20°. */
  public Loop withSettlingAngle(double angle) {
    Require.that(
        angle > 0 && angle < Math.PI, "angle", angle, "between 0 and π", "give it in radians");
    return with(copy -> copy.settlingAngle = angle);
  }

  /** Returns a copy with this name in tables and legends. */
  public Loop withName(String name) {
    return with(copy -> copy.name = Require.name(name));
  }

  /** Returns the name that tables and legends show. */
  public String name() {
    return name != null
        ? name
        : filter == null ? "H∞ regulator" : filter.name() + " + " + controller.name();
  }

  /** Flies once: run 0 of a study with this seed. */
  public Flight fly(Scenario scenario, long seed) {
    return new Flight(start(scenario, seed, 0), name());
  }

  LoopRun start(Scenario scenario, long seed, int run) {
    Model model = SimulationBridge.model(Require.present("scenario", scenario));
    if (filter == null) {
      // References that move have no one floor, so only the controller's condition is tested.
      Certificate.requireFeasible(terms, scenario.g(), model.moving() ? 0 : model.gammaFloor());
    }
    return new LoopRun(this, scenario, SimulationBridge.source(scenario, seed, run));
  }

  /** Returns the name, with the settings. */
  @Override
  public String toString() {
    String bound =
        terms == null
            ? ""
            : " (γ = %s, ρ = %s)"
                .formatted(Text.number(terms.gamma(), 4), Text.number(terms.rho(), 4));
    return (name != null || filter == null ? name() : filter + " + " + controller) + bound;
  }
}
