package so3lab.filter;

import so3lab.filter.core.BiasPrior;
import so3lab.filter.riccati.GammaTerm;
import so3lab.filter.riccati.Safeguards;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;

/**
 * The paper's (34) with three bias states. Only the attitude's error is charged, so the γ term
 * takes information from the attitude alone. The covariance is the gain P times dt, which makes the
 * term γ⁻² in each row.
 */
final class HInfinityWithBias extends SixStateMekf {
  final GammaTerm gammaTerm;

  HInfinityWithBias(Matrix start, BiasPrior prior, double gammaWeight) {
    super(start, prior);
    gammaTerm = new GammaTerm(gammaWeight);
  }

  @Override
  Correction correct(Sample sample, Matrix known) {
    Matrix information = information(sample);
    Matrix before = known.plus(information);
    boolean pays =
        sample.dt() > 0 && gammaTerm.pays(sample.time(), 1, sym(before), sym(information));
    Matrix after = before.minus(I.times(pays ? gammaTerm.weight : 0));
    Matrix covariance = after.inverse();
    Matrix gain =
        Safeguards.overshoots(sym(after), 1, sym(information)) ? before.inverse() : covariance;
    Matrix turn = gain.times(slope(sample)).times(-1);
    return new Correction(turn, covariance, pays ? I : Rot.exp(turn).transpose());
  }

  private static Sym3 sym(Matrix m) {
    return new Sym3().set(new Mat3().load(m.toArray(), 0));
  }
}
