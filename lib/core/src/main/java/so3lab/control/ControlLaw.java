package so3lab.control;

import so3lab.geometry.Matrix;

/**
 * A controller of your own, for one run.
 *
 * @see Controller#custom(String, ControlLaw)
 */
@FunctionalInterface
public interface ControlLaw {
  /**
   * Returns the command to hold until the next row, about the body's axes: a rate in rad/s for the
   * rate-commanded body, and a torque in N m for a rigid one.
   */
  Matrix command(Feedback feedback);
}
