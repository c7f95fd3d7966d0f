package so3lab.study;

import so3lab.internal.Mat3;
import so3lab.internal.Quat;
import so3lab.internal.Sym3;
import so3lab.internal.Vec3;

/** What a study measures at each row of each run. An instance serves one thread. */
interface Metric {
  /** Returns the value, given the truth and a filter's attitude and gain, which may be null. */
  double of(Mat3 truth, Mat3 attitude, Sym3 gain);

  /** The squared geodesic angle, rad². */
  final class SquaredAngle implements Metric {
    private static final double SERIES_LIMIT = 0.04;

    private final Mat3 difference = new Mat3();

    @Override
    public double of(Mat3 truth, Mat3 attitude, Sym3 gain) {
      difference.set(truth).add(-1, attitude);
      return fromHalfSine(difference.dot(difference) / 8);
    }

    /** Returns θ² from s = sin²(θ/2), to 1e-13 of itself, without the cost of an arc sine. */
    static double fromHalfSine(double s) {
      if (s < SERIES_LIMIT) {
        return 4 * squaredArcSine(s);
      }
      double cosine = Math.sqrt(Math.max(0, 1 - s));
      cosine = Math.sqrt(0.5 + 0.5 * cosine);
      cosine = Math.sqrt(0.5 + 0.5 * cosine);
      // That is cos(θ/8), and sin²(θ/16) is within the series' range.
      return 256 * squaredArcSine(0.5 - 0.5 * cosine);
    }

    /** Returns asin²(√s) = Σ (4s)ⁿ / (2 n² C(2n,n)). */
    private static double squaredArcSine(double s) {
      double s2 = s * s;
      double low = 1 + s * (1.0 / 3) + s2 * (8.0 / 45 + s * (4.0 / 35));
      double high =
          128.0 / 1575
              + s * (128.0 / 2079)
              + s2 * (1024.0 / 21021 + s * (256.0 / 6435) + s2 * (32768.0 / 984555));
      return s * (low + s2 * s2 * high);
    }
  }

  /** The normalised estimation error squared, eᵀ (P dt)⁻¹ e with e = log R̃. */
  final class Nees implements Metric {
    private final double dt;
    private final Mat3 error = new Mat3();
    private final Quat quaternion = new Quat();
    private final Vec3 vector = new Vec3();
    private final Sym3 information = new Sym3();

    Nees(double dt) {
      this.dt = dt;
    }

    @Override
    public double of(Mat3 truth, Mat3 attitude, Sym3 gain) {
      if (gain == null || !information.set(gain).invert()) {
        return Double.NaN;
      }
      error.set(attitude).transpose().setProduct(error, truth);
      return information.quadraticForm(quaternion.set(error).log(vector)) / dt;
    }
  }
}
