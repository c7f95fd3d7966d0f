package so3lab.internal.stream;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/** Reference directions, flat as [p,3]. */
public final class References {
  public static final String RELATIVE_HEADING =
      "Fewer than two directions were measured, so heading is relative: it starts where the filter did and drifts with the gyro, whatever the gain says.";

  private References() {}

  /** Returns the flat values of a matrix that must have a row for each of p directions. */
  public static double[] rows(String name, double[] values, int columns, int p) {
    if (columns != 3 || values.length != 3 * p) {
      throw new IllegalArgumentException(
          "%s is %s×%s, but must be %s×3: give a row of x, y and z for each direction."
              .formatted(name, values.length / columns, columns, p));
    }
    return values;
  }

  /** Returns the checked rows of a [p,3] array. */
  public static double[] of(INDArray references) {
    return of(Flat.values("references", references, "[p,3]"));
  }

  /** Returns the flat rows if each is a direction. */
  public static double[] of(double[] r) {
    Flat.finite("references", r, 3);
    Require.positive("The number of references", r.length, "give at least one direction");
    for (int i = 0; i < r.length / 3; i++) {
      Require.positive(
          "The length of references[" + i + "]",
          new Vec3().load(r, i).norm(),
          "give a direction such as (0, 0, 1)");
    }
    return r;
  }

  /**
   * Returns measured directions of the given shape, in which NaN is allowed and infinity is not.
   */
  public static double[] directions(INDArray directions, String pattern) {
    double[] y = Flat.values("directions", directions, pattern);
    return directions(y, y.length / Math.max(1, directions.size(0)));
  }

  /** Returns measured directions, in rows of this width, unless one is infinite. */
  public static double[] directions(double[] y, long width) {
    for (int i = 0; i < y.length; i++) {
      if (Double.isInfinite(y[i])) {
        throw new IllegalArgumentException(
            "directions holds "
                + y[i]
                + " in row "
                + i / width
                + ": use NaN for a direction that was not measured.");
      }
    }
    return y;
  }

  /** Returns references that change with time, flat as [n,p,3], if each is a direction or NaN. */
  public static double[] checkMoving(double[] references, int p) {
    Require.positive("The number of references", p, "give at least one direction");
    Vec3 r = new Vec3();
    for (int i = 0; i < references.length / 3; i++) {
      double length = r.load(references, i).norm();
      if (length == 0 || Double.isInfinite(length)) {
        throw new IllegalArgumentException(
            "Reference %s is %s in row %s: give a direction, or NaN where it is not measured."
                .formatted(i % p, Text.numbers(r.x, r.y, r.z), i / p));
      }
    }
    return references;
  }

  /** Returns whether some two of the references span a plane. */
  public static boolean fixAttitude(double[] references) {
    Vec3[] r = vectors(references);
    return Arrays.stream(r).anyMatch(a -> Arrays.stream(r).anyMatch(b -> spanPlane(a, b)));
  }

  /** Returns the rows as vectors. */
  public static Vec3[] vectors(double[] references) {
    Vec3[] vectors = new Vec3[references.length / 3];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = new Vec3().load(references, i);
    }
    return vectors;
  }

  /** Returns whether two vectors span a plane: both are finite, and neither is zero or parallel. */
  public static boolean spanPlane(Vec3 a, Vec3 b) {
    double dot = a.dot(b);
    return dot * dot < (1 - 1e-12) * a.dot(a) * b.dot(b);
  }

  /** Returns γ* = 1/√λ_min(Σ kᵢ⁻² (|rᵢ|² I − rᵢ rᵢᵀ)), infinite if all references are parallel. */
  public static double gammaFloor(double[] references, double[] k) {
    double[] weights = Arrays.stream(k).map(each -> 1 / (each * each)).toArray();
    return gammaFloor(information(references, weights));
  }

  /** Returns 1/√λ_min of the information. */
  public static double gammaFloor(Sym3 information) {
    Vec3 eigenvalues = information.eigenvalues(new Vec3());
    return eigenvalues.x > 1e-14 * eigenvalues.z
        ? 1 / Math.sqrt(eigenvalues.x)
        : Double.POSITIVE_INFINITY;
  }

  /** Returns Σ wᵢ (|rᵢ|² I − rᵢ rᵢᵀ), which is HᵀK⁻¹H in the world frame for wᵢ = kᵢ⁻². */
  public static Sym3 information(double[] references, double[] weights) {
    Sym3 information = new Sym3();
    for (int i = 0; i < weights.length; i++) {
      information.addE(weights[i], new Vec3().load(references, i));
    }
    return information;
  }
}
