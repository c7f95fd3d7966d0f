package so3lab.study.audit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import so3lab.geometry.Matrix;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;

/**
 * How a small error x moves under a steady gain K, in the world's axes: dx/dt = −A x + B (δ, ε).
 * With three states, A = K Λ and BBᵀ = g² I + K Λ′ Kᵀ. Λ is the information that the filter
 * believes in. Λ′ is the same with each direction's weight times (its true k / the filter's k)².
 * With six, the bias's error also drives the attitude's, and its walk is a third disturbance.
 */
public final class SmallErrors {
  /** The frequencies that are tried in a decade. A's poles are well damped, so no peak is sharp. */
  private static final int PER_DECADE = 8;

  private final Matrix decay;
  private final Matrix drive;

  /**
   * Takes a gain K of 3×3, or of 6×3 with the bias's rows below.
   *
   * @param drift the bias's rate of change for each unit of its disturbance
   */
  public SmallErrors(Matrix gain, Sym3 information, Sym3 admitted, double g, double drift) {
    Matrix eye = Matrix.identity(3);
    Matrix pull = gain.times(matrix(information));
    boolean six = gain.rowCount() == 6;
    decay = six ? Matrix.blocks(1, 2, pull, Matrix.identity(6).columns(0, 3)) : pull;
    Matrix own =
        six ? Matrix.blockDiagonal(eye.times(g * g), eye.times(drift * drift)) : eye.times(g * g);
    drive = gain.times(matrix(admitted)).times(gain.transpose()).plus(own);
  }

  static Matrix matrix(Sym3 symmetric) {
    return Matrix.of(3, 3, new Mat3().set(symmetric).toArray());
  }

  /** Returns the mean square of ξ under white noise of density 1, from A Σ + Σ Aᵀ = BBᵀ. */
  public double meanSquare() {
    int n = decay.rowCount();
    double[] lyapunov = new double[n * n * n * n];
    for (int at = 0; at < lyapunov.length; at++) {
      int row = at / (n * n);
      int column = at % (n * n);
      lyapunov[at] =
          (row % n == column % n ? decay.get(row / n, column / n) : 0)
              + (row / n == column / n ? decay.get(row % n, column % n) : 0);
    }
    Matrix sigma = Matrix.of(n * n, n * n, lyapunov).solve(Matrix.vector(drive.toArray()));
    return Matrix.of(n, n, sigma.toArray()).block(0, 0, 3, 3).trace();
  }

  /** Returns the largest gain from (δ, ε) to ξ at any frequency: the H∞ norm. */
  public double worstCaseGain() {
    if (decay.minus(decay.transpose()).norm() <= 1e-12 * decay.norm()) {
      return gainAt(0); // The gain is then the largest x in BBᵀ ⋠ x² (ω² + A²), which falls with ω.
    }
    double slowest = 0.01 / decay.inverse().norm();
    int count = (int) (PER_DECADE * Math.log10(10 * decay.norm() / slowest));
    double[] omega = new double[count];
    Arrays.setAll(omega, i -> i == 0 ? 0 : slowest * Math.pow(10, (double) i / PER_DECADE));
    double[] gains = Arrays.stream(omega).map(this::gainAt).toArray();
    int top = IntStream.range(0, count - 1).reduce(0, (a, b) -> gains[b] > gains[a] ? b : a);
    double polished =
        new BrentOptimizer(1e-8, 1e-6 * slowest)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(this::gainAt),
                GoalType.MAXIMIZE,
                new SearchInterval(omega[Math.max(0, top - 1)], omega[top + 1]))
            .getValue();
    return Math.max(polished, gains[top]);
  }

  /**
   * Returns the largest singular value of ξ's rows of (iω + A)⁻¹B, with complex numbers as 2×2
   * blocks.
   */
  private double gainAt(double omega) {
    int n = decay.rowCount();
    Matrix spin = Matrix.identity(n).times(omega);
    Matrix all = Matrix.blocks(2, 2, decay, spin.times(-1), spin, decay).inverse();
    Matrix response = Matrix.blocks(2, 1, all.rows(0, 3), all.rows(n, n + 3));
    Matrix power = response.times(Matrix.blockDiagonal(drive, drive)).times(response.transpose());
    return Math.sqrt(power.eigenvalues().get(5));
  }
}
