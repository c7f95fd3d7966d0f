package so3lab.filter;

import so3lab.internal.Text;

/** Says when and why a single run of a filter diverged. */
public final class DivergenceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The time of the first row without an estimate, s. */
  private final double time;

  DivergenceException(String filter, double time, String reason) {
    super(filter + " diverged at t = " + Text.number(time) + " s: " + reason + ".");
    this.time = time;
  }

  /** Returns the time of the first row without an estimate, s. */
  public double time() {
    return time;
  }
}
