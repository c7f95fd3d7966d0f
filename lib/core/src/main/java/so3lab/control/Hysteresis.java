package so3lab.control;

import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * Chooses between q and −q, which are one attitude, and so which way round to turn. It follows the
 * last choice until the long way exceeds half a turn by a margin, so that noise cannot hold the
 * body there (Mayhew, Sanfelice and Teel, 2011).
 */
final class Hysteresis {
  /** It changes its mind at an error of 203°. */
  static final double USUAL = 0.2;

  private final double width;
  private final Quat last = new Quat();

  Hysteresis(double width) {
    this.width = width;
  }

  /** Returns 2v, for the chosen sign of the error (w, v): the error's vector while it is small. */
  Vec3 pull(Quat error) {
    last.set(error.scale(error.dot(last) < 0 ? -1 : 1)).scale(last.w < -width ? -1 : 1);
    return new Vec3().set(last.x, last.y, last.z).scale(2);
  }
}
