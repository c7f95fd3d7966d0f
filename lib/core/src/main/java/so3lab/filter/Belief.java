package so3lab.filter;

import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.RunState;

/**
 * What a {@link CustomFilter} reports at a row: its attitude, and perhaps a covariance and named
 * values. It is an immutable value, and each {@code with} method returns a copy.
 */
public final class Belief {
  private final Matrix attitude;
  private final Matrix covariance;
  private final Value last;

  /** A named value, and the one given before it. */
  private record Value(String name, Matrix numbers, Value earlier) {}

  private Belief(Matrix attitude, Matrix covariance, Value last) {
    this.attitude = attitude;
    this.covariance = covariance;
    this.last = last;
  }

  /** Returns the belief in an attitude R̂, 3×3, body to world. */
  public static Belief of(Matrix attitude) {
    if (Require.present("attitude", attitude).rowCount() != 3 || attitude.columnCount() != 3) {
      throw new IllegalArgumentException(
          "attitude is %s×%s, but must be a 3×3 rotation: Rot.fromQuaternion and Rot.exp make one."
              .formatted(attitude.rowCount(), attitude.columnCount()));
    }
    return new Belief(attitude, null, null);
  }

  /**
   * Returns a copy with the covariance of the state's error, m×m with m ≥ 3. Its first 3×3 block is
   * that of ξ in R = R̂ exp(ξ×): about the <em>body's</em> axes, in rad². If yours is in the world
   * frame, give R̂ᵀ P R̂. Any other states follow; for {@code neesWithBias}, b − b̂ comes next.
   *
   * <p>It is a true covariance. The paper's gain P is this block over dt.
   */
  public Belief withCovariance(Matrix covariance) {
    return new Belief(attitude, Require.present("covariance", covariance), last);
  }

  /** Returns a copy with a number, which becomes a column of the estimate's table. */
  public Belief with(String name, double value) {
    return with(name, Matrix.vector(value));
  }

  /**
   * Returns a copy with a vector or a matrix, read row by row. Three numbers become the columns
   * name_x, name_y and name_z, and any other count name_1, name_2, ….
   */
  public Belief with(String name, Matrix value) {
    return new Belief(attitude, covariance, new Value(name, Require.present("value", value), last));
  }

  /** Makes this the run's state, or marks the run as diverged. */
  void writeTo(RunState state, String filter) {
    Mat3 r = state.attitude().load(attitude.toArray(), 0);
    if (!Double.isFinite(r.dot(r))) {
      state.failure = "its attitude is not finite; look for a division by zero";
      return;
    }
    if (!Flat.isRotation(r)) {
      throw new IllegalArgumentException(
          "The attitude from %s is not a rotation: ‖RᵀR − I‖ = %s and det R = %s, not 0 and 1. Turn it by a product with Rot.exp, or take Rot.project of it."
              .formatted(
                  filter, Text.number(r.orthogonalityError(), 3), Text.number(r.determinant(), 3)));
    }
    r.set(new Quat().set(r));
    write(last, state);
    if (covariance != null) {
      state.reportCovariance(covariance.toArray(), covariance.rowCount(), covariance.columnCount());
    }
  }

  private static void write(Value value, RunState state) {
    if (value != null) {
      write(value.earlier, state);
      double[] numbers = value.numbers.toArray();
      System.arraycopy(numbers, 0, state.report(value.name, numbers.length), 0, numbers.length);
    }
  }
}
