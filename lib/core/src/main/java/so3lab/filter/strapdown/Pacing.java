package so3lab.filter.strapdown;

/**
 * Turns time stamps into steps. Samples that share a stamp are spread at the usual step, on credit
 * against the next stamp, and a clock that runs backwards is taken to have been reset.
 */
public final class Pacing {
  /** The longest time, s, for which a gyro that is not heard is taken to have kept its rate. */
  static final double LONGEST_HOLD = 0.3;

  /** A step is a gap if it is longer than this many usual steps and seconds: more than jitter. */
  private static final double GAP_STEPS = 3.5;

  private static final double SHORTEST_GAP = 0.02;

  /** The longest step, s, that is ever integrated, and the shortest that is not rounding. */
  static final double LONGEST_STEP = 2;

  private static final double SHORTEST_STEP = 1e-9;

  /** The last row's step, s, which may be 0. */
  public double step;

  /** The time, s, that may or may not have passed with it: a gap, or credit never paid back. */
  double doubtful;

  private double lastTime = Double.NaN;
  private double usualStep;
  private double credit;
  private int repeats;

  /**
   * Takes a row's stamp, and returns false if nothing links it to the row before.
   *
   * @param copy whether the row's samples are those of the row before
   */
  boolean tick(double time, boolean copy) {
    double elapsed = time < lastTime ? usualStep : time - lastTime;
    lastTime = time;
    step = 0;
    doubtful = 0;
    if (Double.isNaN(elapsed)) {
      return false;
    }
    if (elapsed < SHORTEST_STEP) {
      step = copy ? 0 : usualStep;
      credit += step;
      repeats += copy ? 0 : 1;
      return true;
    }
    step = elapsed - credit < SHORTEST_STEP ? 0 : elapsed - credit;
    credit = Math.max(0, credit - elapsed);
    if (credit > LONGEST_HOLD) {
      doubtful = credit;
      credit = 0;
    }
    double mean = Math.min(elapsed / (repeats + 1), Math.max(GAP_STEPS * usualStep, 0.1));
    usualStep = usualStep == 0 ? mean : usualStep;
    if (step > Math.max(GAP_STEPS * usualStep, SHORTEST_GAP)) {
      doubtful = step - usualStep;
    }
    usualStep += 0.05 * (mean - usualStep);
    repeats = 0;
    return step <= LONGEST_STEP && doubtful <= LONGEST_HOLD;
  }
}
