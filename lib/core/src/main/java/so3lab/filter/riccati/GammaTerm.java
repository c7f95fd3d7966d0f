package so3lab.filter.riccati;

import java.util.List;
import so3lab.internal.Text;
import so3lab.internal.algebra.Sym3;

/**
 * The γ term of one run: it takes dt γ⁻² I from P⁻¹ in every row, whichever sensors reported. Where
 * P⁻¹ cannot afford that, the Riccati equation is about to escape. The term is then left out, and
 * counted. Such a row keeps P fixed in the world's axes, as the invariant EKF does: P is huge about
 * an unmeasured axis, and turning it with R̂ would let noise pass for a measurement of that axis.
 */
public final class GammaTerm {
  /** γ⁻². */
  public final double weight;

  private long unpaid;
  private double firstUnpaid;
  private double lastUnpaid;

  public GammaTerm(double weight) {
    this.weight = weight;
  }

  /**
   * Returns whether a row pays: if its own information covers the term, or the term would not
   * double P.
   *
   * @param inverseGain P⁻¹, with the row's information added. The two share any one frame.
   */
  public boolean pays(double time, double dt, Sym3 inverseGain, Sym3 information) {
    boolean affordable =
        weight == 0
            || new Sym3().set(inverseGain).addDiagonal(-2 * dt * weight).isPositiveDefinite()
            || new Sym3().set(information).addDiagonal(-weight).isPositiveDefinite();
    if (!affordable) {
      firstUnpaid = unpaid++ == 0 ? time : firstUnpaid;
      lastUnpaid = time;
    }
    return affordable;
  }

  /** Returns a note if any row did not pay. */
  public List<String> notes() {
    return unpaid == 0
        ? List.of()
        : List.of(
            "γ could not be kept: its term was left out of %s rows from t = %s s to %s s, where too little had been measured to hold the gain. If that was at the start, begin with less doubt. Otherwise raise γ: scenario.gammaFloor() is the least, and a bias state or a larger g needs more."
                .formatted(unpaid, Text.number(firstUnpaid), Text.number(lastUnpaid)));
  }
}
