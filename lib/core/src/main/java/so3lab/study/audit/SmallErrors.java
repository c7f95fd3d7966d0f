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
 * How a small error moves under a steady gain W, in the world's axes: dξ/dt = −A ξ + B (δ, ε), with
 * A = W Λ and BBᵀ = g² I + W Λ′ W. Λ is the information that the filter believes in. Λ′ is the same
 * with each direction's weight times (its true k / the filter's k)².
 */
public final class SmallErrors {
  /** The frequencies that are tried in a decade. A's poles are real, so no peak is sharp. */
  private static final int PER_DECADE = 8;

  private final Matrix decay;
  private final Matrix drive;

  public SmallErrors(Sym3 gain, Sym3 information, Sym3 admitted, double g) {
    Matrix w = matrix(gain);
    decay = w.times(matrix(information));
    drive = w.times(matrix(admitted)).times(w).plus(Matrix.identity(3).times(g * g));
  }

  private static Matrix matrix(Sym3 symmetric) {
    return Matrix.of(3, 3, new Mat3().set(symmetric).toArray());
  }

  /** Returns tr Σ, where A Σ + Σ Aᵀ = BBᵀ: the mean square of ξ under white noise of density 1. */
  public double meanSquare() {
    double[] lyapunov = new double[81];
    for (int at = 0; at < 81; at++) {
      int row = at / 9;
      int column = at % 9;
      lyapunov[at] =
          (row % 3 == column % 3 ? decay.get(row / 3, column / 3) : 0)
              + (row / 3 == column / 3 ? decay.get(row % 3, column % 3) : 0);
    }
    Matrix sigma = Matrix.of(9, 9, lyapunov).solve(Matrix.vector(drive.toArray()));
    return Matrix.of(3, 3, sigma.toArray()).trace();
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

  /** Returns the largest singular value of (iω + A)⁻¹B, with complex numbers as 2×2 blocks. */
  private double gainAt(double omega) {
    Matrix spin = Matrix.identity(3).times(omega);
    Matrix response = Matrix.blocks(2, 2, decay, spin.times(-1), spin, decay).inverse();
    Matrix power = response.times(Matrix.blockDiagonal(drive, drive)).times(response.transpose());
    return Math.sqrt(power.eigenvalues().get(5));
  }
}
