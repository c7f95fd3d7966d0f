package so3lab.filter.riccati;

import so3lab.internal.algebra.Sym3;

/** When {@code Scheme.SPLIT} leaves a term out of a step. Each test holds in any one frame. */
public final class Safeguards {
  private Safeguards() {}

  /**
   * Returns whether GAME's second-order term B may be added to this P⁻¹. It is indefinite at large
   * errors, so it is left out of a step in which it would double P.
   */
  static boolean admitsSecondOrder(Sym3 inverseGain, double dt, Sym3 secondOrder) {
    return new Sym3().set(inverseGain).add(2 * dt, secondOrder).isPositiveDefinite();
  }

  /**
   * Returns whether a correction with this P⁻¹ would take more than 1.5 times the error away. Only
   * the γ term can cause that, and past 2 the error would grow, so R̂ is then corrected without it.
   */
  public static boolean overshoots(Sym3 inverseGain, double dt, Sym3 information) {
    return !new Sym3().set(inverseGain).add(-dt / 1.5, information).isPositiveDefinite();
  }
}
