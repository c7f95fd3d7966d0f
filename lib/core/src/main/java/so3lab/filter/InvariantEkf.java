package so3lab.filter;

import so3lab.filter.core.BiasPrior;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The right-invariant EKF of Bonnabel, and of Barrau and Bonnabel, with a gyro bias. Its doubt is
 * fixed in the world's axes, so a correction turns the covariance back by as much as it turns R̂.
 * An axis that no direction measures then stays unmeasured, where the MEKF comes to trust it.
 */
final class InvariantEkf extends SixStateMekf {
  InvariantEkf(Matrix start, BiasPrior prior) {
    super(start, prior);
  }

  @Override
  Correction correct(Sample sample, Matrix known) {
    Correction usual = super.correct(sample, known);
    return new Correction(usual.turn(), usual.covariance(), Rot.exp(usual.turn()).transpose());
  }
}
