package so3lab.io.unit;

import so3lab.data.Frame;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.io.clock.Clock;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/** Makes a log's truth, [n,4], unit quaternions from body to ENU, in place. */
final class TrueAttitude {
  private TrueAttitude() {}

  /** Takes quaternions from body to the given world, and blanks those far from unit length. */
  static void normalize(double[] values, Frame frame, Clock clock, Report report) {
    Quat nedToEnu = new Quat().set(0, Math.sqrt(0.5), Math.sqrt(0.5), 0);
    Quat q = new Quat();
    int first = 0;
    int count = 0;
    for (int j = 0; j < values.length / 4; j++) {
      double error = Math.abs(q.load(values, j).dot(q) - 1);
      if (error > 0.2) {
        Series.blank(values, 4, j);
        first = count++ == 0 ? j : first;
      } else if (error > 1e-12 || frame == Frame.NED) {
        (frame == Frame.NED ? q.setProduct(nedToEnu, q) : q).normalize().store(values, j);
      }
    }
    if (count > 0) {
      report.warn(
          "The truth is no unit quaternion in %s, first at %s, which count as unknown."
              .formatted(Words.count(count, "row"), clock.where(first)));
    }
  }

  /** Returns how the body sees a fixed direction that both a tilt and a yaw move, [n,3]. */
  static double[] landmark(double[] attitudes) {
    double[] seen = new double[attitudes.length / 4 * 3];
    Quat q = new Quat();
    Mat3 r = new Mat3();
    Vec3 v = new Vec3();
    for (int j = 0; j < attitudes.length / 4; j++) {
      v.setTransposedProduct(r.set(q.load(attitudes, j)), v.set(1, 1, 1)).store(seen, j);
    }
    return seen;
  }

  /** Follows a change of the body axes. */
  static void turn(double[] attitudes, AxisMap axes) {
    Quat toOld = axes.toOld();
    Quat q = new Quat();
    for (int j = 0; j < attitudes.length / 4; j++) {
      q.setProduct(q.load(attitudes, j), toOld).store(attitudes, j);
    }
  }
}
