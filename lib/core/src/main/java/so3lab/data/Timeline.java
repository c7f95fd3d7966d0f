package so3lab.data;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.Track;

/** Checks of the arrays that recordings and estimates have in common. */
final class Timeline {
  private Timeline() {}

  /** Returns time stamps, [n], that never run backwards. */
  static double[] stamps(INDArray time) {
    double[] t = Flat.finite("time", time, "[n]");
    Require.positive("The number of rows", t.length, "give at least one sample");
    for (int j = 1; j < t.length; j++) {
      if (t[j] < t[j - 1]) {
        throw new IllegalArgumentException(
            "time runs backwards at row "
                + j
                + ", from "
                + t[j - 1]
                + " s to "
                + t[j]
                + " s: sort the rows by time, or read the log with ImuLog, which repairs clocks.");
      }
    }
    return t;
  }

  /** Returns rotations, [n,3,3], as a flat track of quaternions. */
  static double[] quaternions(String name, INDArray attitudes, int n) {
    double[] matrices = Flat.rotations(name, attitudes, "[" + n + ",3,3]");
    double[] quaternions = new double[4 * n];
    Mat3 r = new Mat3();
    Quat q = new Quat();
    for (int j = 0; j < n; j++) {
      q.set(r.load(matrices, j)).store(quaternions, j);
    }
    return Track.withoutSignFlips(quaternions);
  }
}
