package so3lab.filter.core;

import java.util.Set;
import so3lab.internal.stream.Stepper;

/** The algorithm inside a {@code DirectionFilter}. */
public interface Estimator {
  /** A setting that only some estimators have. */
  enum Option {
    INITIAL_GAIN,
    EULER,
    EQUATIONS,
    /** It reads each row's own references, so that they may change with time. */
    MOVING_REFERENCES,
    /** It reads {@link Setup#prior}. */
    BIAS_PRIOR,
    /** It keeps the chordal bound, which is a sum over rows and no integral. */
    CHORDAL_BOUND
  }

  /** Returns the optional settings that this estimator has. */
  Set<Option> options();

  /** Returns the estimator at its start in so many runs. */
  Stepper start(Setup setup, int runs);

  /** Returns whether it makes ND4J calls at each row, whose cost many runs should share. */
  default boolean isBatched(boolean equations) {
    return false;
  }

  /**
   * Returns where P settles on an axis with the information λ, at zero error and as dt → 0, or NaN
   * if no formula is known.
   */
  default double settledGain(double g, double lambda) {
    return Double.NaN;
  }

  /** Returns its γ, infinite if it has none. */
  default double gamma() {
    return Double.POSITIVE_INFINITY;
  }
}
