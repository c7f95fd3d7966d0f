package so3lab.control;

import java.util.function.DoubleFunction;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** The attitude that a loop wants. A function is asked once for each row, whatever the runs. */
final class Target {
  private final DoubleFunction<Matrix> function;
  private final boolean moves;
  private Path path;

  /** The attitudes, [n,4], and the rates over the step after each row, [n,3]. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
  record Path(double step, double[] attitudes, double[] rates) {}

  Target(DoubleFunction<Matrix> function, boolean moves) {
    this.function = function;
    this.moves = moves;
    at(0);
  }

  synchronized Path path(int n, double step) {
    if (path == null || path.step != step || path.rates.length != 3L * n) {
      Require.heap("A target of " + n + " rows", 56.0 * n, "shorten the duration");
      Path made = new Path(step, new double[4 * n], new double[3 * n]);
      Quat first = at(0);
      for (int j = 0; j < n; j++) {
        Require.notInterrupted();
        (moves ? at(j * step) : first).store(made.attitudes, j);
        if (moves) {
          rate((Math.min(j, n - 2) + 0.5) * step, step / 100).store(made.rates, j);
        }
      }
      path = made;
    }
    return path;
  }

  /** Takes the slower of the two sides, since a target that jumps has no rate to follow. */
  private Vec3 rate(double time, double h) {
    Quat back = at(time).conjugate();
    Vec3 before = new Quat().setProduct(back, at(time - h)).log(new Vec3()).scale(-1 / h);
    Vec3 after = new Quat().setProduct(back, at(time + h)).log(new Vec3()).scale(1 / h);
    return before.norm() < after.norm() ? before : after;
  }

  private Quat at(double time) {
    return Flat.rotation("target", Require.present("target", function.apply(time)).toArray());
  }
}
