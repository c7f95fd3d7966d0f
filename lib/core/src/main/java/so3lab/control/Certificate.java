package so3lab.control;

import so3lab.filter.chordal.Cost;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Row;

/**
 * The chordal filter's accounts for a rate-commanded loop, and the H∞ regulator that reads them. In
 * place of an estimate's error, each attitude pays for its distance c from the target and for the
 * effort u. So whatever the controller, after every row,
 *
 * <pre>
 *   γ⁻² Σ dt (c + ρ²|u|²) + qᵀMq + margin ≤ q₀ᵀM₀q₀ + ∫|δ|² + Σ dt Σᵢ|εᵢ|².
 * </pre>
 */
final class Certificate {
  /**
   * What is to be certified.
   *
   * @param prior P₀ of a start at the target, or infinite for no prior
   */
  record Terms(double gamma, double rho, double prior) {}

  final Terms terms;
  final Cost accounts;
  double margin;
  double leastMargin;

  private final Cost worst;
  private final Hysteresis sign = new Hysteresis(Hysteresis.USUAL);
  private final double g;
  private final double[] weights;
  private final double gammaWeight;

  Certificate(Terms terms, Model model, Quat target) {
    this.terms = terms;
    accounts =
        new Cost(target, Double.isFinite(terms.prior) ? new Sym3().setDiagonal(terms.prior) : null);
    worst = new Cost(target, null);
    g = model.noise().g();
    weights = model.noise().weights(model.count());
    gammaWeight = 1 / (terms.gamma * terms.gamma);
  }

  /** Books a row, over whose step the loop spent this effort. */
  void book(Row row, Quat target, double effort) {
    double payment = 4 * row.dt * gammaWeight;
    accounts.turn(row.turn);
    accounts.forget(row.dt * g * g);
    accounts.measure(row, weights);
    accounts.addOuter(payment, target);
    margin += accounts.settle(0) - payment - row.dt * gammaWeight * Math.pow(terms.rho * effort, 2);
    accounts.repair();
    leastMargin = Math.min(leastMargin, margin);
  }

  /**
   * Returns the regulator's u = −(2κ/ρ²) v. With the attitude known, 8κ (1 − |w|) is the cost still
   * to come. The law is applied to the attitude whose account would be poorest after paying that,
   * taken as κ c: the least eigenvector of M − 4κγ⁻² (I − a aᵀ), where a is the target.
   */
  Vec3 regulate(Quat target) {
    double kappa = kappa(terms.gamma, terms.rho, g);
    worst.copy(accounts);
    worst.addOuter(4 * kappa * gammaWeight, target);
    worst.settle(0);
    Quat error = new Quat().set(target).conjugate();
    return sign.pull(error.setProduct(error, worst.estimate))
        .scale(-kappa / (terms.rho * terms.rho));
  }

  private static double kappa(double gamma, double rho, double g) {
    return 1 / Math.sqrt(1 / (rho * rho) - g * g / (gamma * gamma));
  }

  /**
   * Refuses a γ that fails one of the three conditions of Doyle, Glover, Khargonekar and Francis.
   */
  static void requireFeasible(Terms terms, double g, double filterFloor) {
    double gamma = terms.gamma;
    double floor = Math.hypot(filterFloor, terms.rho * g);
    double y = g / Math.sqrt(Math.pow(filterFloor, -2) - Math.pow(gamma, -2));
    if (gamma <= floor) {
      String failed =
          gamma <= terms.rho * g
              ? "the controller's condition γ > ρ g = " + Text.number(terms.rho * g, 4)
              : gamma <= filterFloor
                  ? "the filter's condition γ > γ* = " + Text.number(filterFloor, 4)
                  : "the coupling condition X Y < γ², with X = %s and Y = %s"
                      .formatted(Text.number(kappa(gamma, terms.rho, g), 4), Text.number(y, 4));
      throw new IllegalArgumentException(
          "gamma = %s fails %s, so no controller can keep it even at small errors: raise gamma above the floor %s, lower rho, or measure more."
              .formatted(Text.number(gamma), failed, Text.number(floor, 4)));
    }
  }
}
