package so3lab.study;

import java.util.Arrays;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Reports;
import so3lab.internal.stream.RunState;

/** What a study measures at each row of each run. An instance serves one thread. */
interface Metric {
  /**
   * Takes a row with its true attitude and bias, and returns its value, or a number from which
   * {@link #finish} gets it.
   */
  double of(Quat truth, Vec3 bias, RunState state);

  /** Completes a run's values. Work is quicker in this tight loop than between the filters. */
  default void finish(double[] values) {}

  /** The squared geodesic angle, rad². */
  final class SquaredAngle implements Metric {
    @Override
    public double of(Quat truth, Vec3 bias, RunState state) {
      return state.separation(truth);
    }

    @Override
    public void finish(double[] values) {
      for (int j = 0; j < values.length; j++) {
        values[j] = fromHalfSine(values[j]);
      }
    }

    /** Returns θ² from s = sin²(θ/2), to 1e-13 of itself, without the cost of an arc sine. */
    static double fromHalfSine(double s) {
      // The cosines of θ/2, θ/4 and θ/8. With no branch, the JIT can take several rows at once.
      double half = Math.sqrt(Math.abs(1 - s));
      double quarter = Math.sqrt(0.5 + 0.5 * half);
      double eighth = Math.sqrt(0.5 + 0.5 * quarter);
      return 256 * squaredArcSine(s / (8 * (1 + half) * (1 + quarter) * (1 + eighth)));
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

  /**
   * The normalised estimation error squared, ξᵀ Σ⁻¹ ξ with ξ = log R̃. Σ is the reported
   * covariance, or else P dt.
   */
  final class Nees implements Metric {
    private final double dt;
    private final Sym3 information = new Sym3();

    Nees(double dt) {
      this.dt = dt;
    }

    @Override
    public double of(Quat truth, Vec3 bias, RunState state) {
      boolean reported = state.reports().states() > 0;
      Sym3 matrix = reported ? state.reports().attitudeCovariance(information) : state.gain();
      if (matrix == null || !information.set(matrix).invert()) {
        return Double.NaN;
      }
      return information.quadraticForm(error(truth, state)) / (reported ? 1 : dt);
    }
  }

  /** The same over (ξ, b − b̂), for a filter that reports "bias" and their covariance. */
  final class NeesWithBias implements Metric {
    @Override
    public double of(Quat truth, Vec3 bias, RunState state) {
      Reports reports = state.reports();
      double[] estimate = reports.bias();
      if (reports.states() < 6 || estimate == null) {
        return Double.NaN;
      }
      double[] x = new double[6];
      error(truth, state).store(x, 0);
      new Vec3().load(estimate, 0).scale(-1).add(1, bias).store(x, 1);
      double[] covariance = new double[36];
      Arrays.setAll(covariance, i -> reports.at(i / 6, i % 6));
      try {
        double[] whitened = Dense.solve(Dense.cholesky(covariance, 6), x, 6);
        return Dense.product(whitened, whitened, 1, 6, 1)[0];
      } catch (ArithmeticException indefinite) {
        return Double.NaN;
      }
    }
  }

  private static Vec3 error(Quat truth, RunState state) {
    Quat error = state.quaternion(new Quat()).conjugate();
    return error.setProduct(error, truth).log(new Vec3());
  }
}
