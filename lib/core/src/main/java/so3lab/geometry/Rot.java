package so3lab.geometry;

import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.NearestRotation;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * SO(3)'s functions on one {@link Matrix} at a time, for a filter's inner loop. {@link SO3} has
 * them for batches in ND4J, with the same conventions.
 */
public final class Rot {
  private Rot() {}

  /** Returns v×, the 3×3 matrix for which v× u = v × u. */
  public static Matrix hat(Matrix v) {
    return matrix(new Mat3().setHat(vector(v)));
  }

  /** Returns the 3-vector of a 3×3 matrix's skew part, so that vee(hat(v)) = v. */
  public static Matrix vee(Matrix m) {
    return column(square("m", m).vee(new Vec3()));
  }

  /** Returns exp(v×), the turn by |v| radians about v. */
  public static Matrix exp(Matrix v) {
    return matrix(new Mat3().set(new Quat().setExp(1, vector(v))));
  }

  /** Returns the rotation vector of R, whose length is at most π. */
  public static Matrix log(Matrix r) {
    return column(rotation(r).log(new Vec3()));
  }

  /** Returns the angle of R, from 0 to π. */
  public static double angle(Matrix r) {
    return log(r).norm();
  }

  /** Returns the rotation nearest to a 3×3 matrix. */
  public static Matrix project(Matrix m) {
    Mat3 given = square("m", m);
    if (!Dense.isFinite(m.values)) {
      throw new ArithmeticException("m is not finite: look for a division by zero.");
    }
    return matrix(new NearestRotation().solve(given, given));
  }

  /** Returns Jₗ(v), for which exp(v + d) ≈ exp(Jₗ d) exp(v) when d is small. */
  public static Matrix leftJacobian(Matrix v) {
    return matrix(Jacobians.of(vector(v), Jacobians.LEFT));
  }

  /** Returns Jᵣ(v), for which exp(v + d) ≈ exp(v) exp(Jᵣ d) when d is small. */
  public static Matrix rightJacobian(Matrix v) {
    return matrix(Jacobians.of(vector(v), Jacobians.RIGHT));
  }

  /** Returns R as a unit quaternion (w, x, y, z), with w ≥ 0. */
  public static Matrix toQuaternion(Matrix r) {
    Quat q = rotation(r);
    return new Matrix(4, 1, q.w, q.x, q.y, q.z);
  }

  /** Returns the rotation of a quaternion (w, x, y, z), which is normalised first. */
  public static Matrix fromQuaternion(Matrix q) {
    double[] unit = Require.present("q", q).normalized().elements("q", 4, 1);
    return matrix(new Mat3().set(new Quat().load(unit, 0)));
  }

  private static Vec3 vector(Matrix v) {
    return new Vec3().load(Require.present("v", v).elements("v", 3, 1), 0);
  }

  private static Mat3 square(String name, Matrix m) {
    return new Mat3().load(Require.present(name, m).elements(name, 3, 3), 0);
  }

  /** A matrix that is not finite passes, so that it ends a filter's run as diverged. */
  private static Quat rotation(Matrix r) {
    Mat3 given = square("r", r);
    return new Quat().set(Dense.isFinite(r.values) ? Flat.requireRotation("r", given) : given);
  }

  private static Matrix column(Vec3 v) {
    return new Matrix(3, 1, v.x, v.y, v.z);
  }

  private static Matrix matrix(Mat3 m) {
    return new Matrix(3, 3, m.xx, m.xy, m.xz, m.yx, m.yy, m.yz, m.zx, m.zy, m.zz);
  }
}
