package so3lab.simulation;

import java.util.function.DoubleFunction;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.stream.References;

/** References that change with time. The function is asked once for each row, whatever the runs. */
final class MovingReferences {
  final int count;
  private final DoubleFunction<Matrix> function;
  private double step;
  private double[] rows = {};

  MovingReferences(DoubleFunction<Matrix> function) {
    this.function = function;
    count = at(0).length / 3;
  }

  /** Returns the references at n rows this far apart, flat as [n,p,3]. Nobody may write to them. */
  synchronized double[] rows(int n, double dt) {
    int width = 3 * count;
    if (dt != step || rows.length != (long) n * width) {
      Require.heap("The references of " + n + " rows", 8.0 * n * width, "shorten the duration");
      double[] all = new double[Math.multiplyExact(n, width)];
      for (int j = 0; j < n; j++) {
        Require.notInterrupted();
        double[] row = at(j * dt);
        if (row.length != width) {
          throw refusal(j * dt, row.length / 3 + " rows, after " + count + " at first");
        }
        System.arraycopy(row, 0, all, j * width, width);
      }
      rows = References.checkMoving(all, count);
      step = dt;
    }
    return rows;
  }

  private double[] at(double t) {
    Matrix given = function.apply(t);
    if (given == null) {
      throw refusal(t, "null");
    }
    if (given.columnCount() != 3 && (given.columnCount() != 1 || given.rowCount() != 3)) {
      throw refusal(t, "a " + given.rowCount() + "×" + given.columnCount() + " matrix");
    }
    return given.toArray();
  }

  private static IllegalArgumentException refusal(double t, String given) {
    return new IllegalArgumentException(
        "references gave "
            + given
            + " at t = "
            + Text.number(t)
            + " s: return a row (x, y, z) for each direction, with NaN in one that is not measured.");
  }
}
