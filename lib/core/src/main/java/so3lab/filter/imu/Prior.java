package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;

import java.util.List;
import so3lab.filter.linear.LinearState;

/**
 * A prior with narrow and wide parts, for constant errors that share one size: a gyro is calibrated
 * or it is not, and one that is good on two axes is usually good on the third.
 *
 * <p>The filter runs with a single Gaussian prior. The posterior over that prior is the likelihood,
 * which gives the probability of every part (the Savage–Dickey ratio). The Gaussian is then
 * exchanged for one of the mean size. For constants that is exact, as if it had held from the first
 * row: the attitude that the old prior led to is corrected too.
 */
final class Prior {
  /** Each part is about this many times wider than the last. */
  private static final double STEP = 3.5;

  /** A change of the size by less than this share is not worth its cost. */
  private static final double LEAST_CHANGE = 0.2;

  /** The standard deviation of each state in the Gaussian that now holds. */
  double size;

  private final int first;
  private final double[] parts;
  private final double odds;
  private final LinearState trial;

  /**
   * Covers these states, which begin with the narrowest part.
   *
   * @param odds the probability of each part over that of the next narrower
   */
  Prior(int first, int count, double narrowest, double widest, double odds) {
    this.first = first;
    this.odds = odds;
    size = narrowest;
    double range = narrowest > 0 ? Math.max(1, widest / narrowest) : 1;
    int steps = (int) Math.round(Math.log(range) / Math.log(STEP));
    parts = new double[steps + 1];
    for (int k = 0; k <= steps; k++) {
      parts[k] = narrowest * Math.pow(range, k == 0 ? 1 : 1 - (double) k / steps);
    }
    trial = new LinearState(count, Double.POSITIVE_INFINITY, false);
  }

  /**
   * Gives all the models the size that the first one's evidence suggests.
   *
   * @param origin what must be added to each state to give the error itself
   */
  void review(List<ErrorModel> models, double[] origin) {
    trial.setPart(models.get(0).riccati, first);
    double tried = size;
    double evidence = 0;
    double total = 0;
    double sum = 0;
    for (int k = 0; k < parts.length; k++) {
      for (int i = 0; i < trial.x.length; i++) {
        evidence += trial.constrain(i, -origin[i], 1 / square(parts[k]) - 1 / square(tried));
      }
      evidence += trial.x.length * Math.log(tried / parts[k]) - Math.log(odds);
      evidence = k == 0 ? 0 : evidence;
      tried = parts[k];
      total += Math.exp(evidence);
      sum += Math.exp(evidence) * tried;
    }
    resize(models, origin, sum / total);
  }

  /** Gives the models a Gaussian of this size, unless these states are off. */
  void resize(List<ErrorModel> models, double[] origin, double next) {
    if (size > 0 && Math.abs(Math.log(next / size)) > LEAST_CHANGE) {
      for (ErrorModel model : models) {
        for (int i = 0; i < trial.x.length; i++) {
          model.riccati.constrain(first + i, -origin[i], 1 / square(next) - 1 / square(size));
        }
      }
      size = next;
    }
  }
}
