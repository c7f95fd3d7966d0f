package so3lab.filter;

import so3lab.filter.core.BiasPrior;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/**
 * The q-method EKF of Ainscough, Zanetti, Christian and Spanos (2015). It predicts as the MEKF
 * does, but corrects without linearising: the prediction joins the directions in Wahba's problem.
 * The covariance is the inverse of that cost's curvature at its minimum.
 */
final class QMethodEkf extends SixStateMekf {
  QMethodEkf(Matrix start, BiasPrior prior) {
    super(start, prior);
  }

  @Override
  Correction correct(Sample sample, Matrix known) {
    if (sample.directions().isEmpty()) {
      return super.correct(sample, known);
    }
    // The cost of R̂ C is −tr(profileᵀ C). Its curvature at C = I starts as what is known.
    Matrix profile = I.times(known.trace() / 2).minus(known);
    for (Sample.Direction d : sample.directions()) {
      Matrix predicted = attitude.transpose().times(d.reference());
      profile = profile.plus(predicted.times(d.measured().transpose()).times(1 / (d.k() * d.k())));
    }
    Matrix turn = Rot.project(profile);
    Matrix atBest = turn.transpose().times(profile).symmetric();
    Matrix curvature = I.times(atBest.trace()).minus(atBest);
    // The regression is on the error in the axes before the turn.
    Matrix covariance = turn.times(curvature.inverse()).times(turn.transpose());
    return new Correction(Rot.log(turn), covariance, turn.transpose());
  }
}
