package so3lab.geometry;

import static so3lab.geometry.Operand.MATRIX;
import static so3lab.geometry.Operand.QUATERNION;
import static so3lab.geometry.Operand.SCALAR;
import static so3lab.geometry.Operand.VECTOR;

import java.util.SplittableRandom;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.NearestRotation;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * The rotation group SO(3): matrices with RᵀR = I and det R = 1, mapping body to world.
 *
 * <p>In a shape, … stands for any batch axes, or none. Two batches broadcast as in NumPy. Angles
 * are in radians, quaternions are Hamilton (w,x,y,z), and Euler angles are Z-Y-X (yaw, pitch,
 * roll). Every result is a new array of doubles.
 */
public final class SO3 {
  private SO3() {}

  /** Returns I, [3,3]. */
  public static INDArray identity() {
    return Batch.matrix(1, 0, 0, 0, 1, 0, 0, 0, 1);
  }

  /** Returns v×, the matrix with v× u = v × u, the paper's (1): […,3] to […,3,3]. */
  public static INDArray hat(INDArray v) {
    Mat3 m = new Mat3();
    return Operand.vectors("v", v).map(MATRIX, (a, i, out) -> m.setHat(a.vector(i)).store(out, i));
  }

  /** Returns ½ (M − Mᵀ)∨, which undoes {@link #hat}: […,3,3] to […,3]. */
  public static INDArray vee(INDArray m) {
    Vec3 v = new Vec3();
    return Operand.matrices("m", m).map(VECTOR, (a, i, out) -> a.matrix(i).vee(v).store(out, i));
  }

  /** Returns exp(v×), the turn by |v| about v: […,3] to […,3,3]. */
  public static INDArray exp(INDArray v) {
    Quat q = new Quat();
    Mat3 r = new Mat3();
    return Operand.finiteVectors("v", v)
        .map(MATRIX, (a, i, out) -> r.set(q.setExp(1, a.vector(i))).store(out, i));
  }

  /** Returns the v with exp(v×) = R and |v| ≤ π, accurate at 0 and at π: […,3,3] to […,3]. */
  public static INDArray log(INDArray r) {
    Vec3 v = new Vec3();
    return Operand.rotations("r", r).map(VECTOR, (a, i, out) -> a.rotation(i).log(v).store(out, i));
  }

  /**
   * Returns the adjoint Ad(R), with R exp(v×) = exp((Ad(R) v)×) R: […,3,3] to […,3,3]. It takes a
   * turn about the body's axes to the same turn about the world's. On SO(3) it is R itself.
   */
  public static INDArray adjoint(INDArray r) {
    return Operand.rotations("r", r).map(MATRIX, (a, i, out) -> a.matrix(i).store(out, i));
  }

  /**
   * Returns the right Jacobian of exp, with exp((v + d)×) ≈ exp(v×) exp((Jᵣ(v) d)×) for a small d:
   * […,3] to […,3,3].
   */
  public static INDArray rightJacobian(INDArray v) {
    return Jacobians.of(v, Jacobians.RIGHT);
  }

  /**
   * Returns the left Jacobian of exp, with exp((v + d)×) ≈ exp((Jₗ(v) d)×) exp(v×) for a small d:
   * […,3] to […,3,3]. It is the transpose of the right one.
   */
  public static INDArray leftJacobian(INDArray v) {
    return Jacobians.of(v, Jacobians.LEFT);
  }

  /**
   * Returns Jᵣ(v)⁻¹, with log(exp(v×) exp(d×)) ≈ v + Jᵣ(v)⁻¹ d for a small d: […,3] to […,3,3]. It
   * exists at π, but not at a whole turn, which is refused.
   */
  public static INDArray rightJacobianInverse(INDArray v) {
    return Jacobians.inverseOf(v, Jacobians.RIGHT);
  }

  /**
   * Returns Jₗ(v)⁻¹, with log(exp(d×) exp(v×)) ≈ v + Jₗ(v)⁻¹ d for a small d: […,3] to […,3,3]. It
   * exists at π, but not at a whole turn, which is refused.
   */
  public static INDArray leftJacobianInverse(INDArray v) {
    return Jacobians.inverseOf(v, Jacobians.LEFT);
  }

  /** Returns the rotation nearest to M in the Frobenius norm, or one of them in a tie: […,3,3]. */
  public static INDArray project(INDArray m) {
    NearestRotation nearest = new NearestRotation();
    Mat3 r = new Mat3();
    Quat q = new Quat();
    return Operand.finiteMatrices("m", m)
        .map(MATRIX, (a, i, out) -> r.set(q.set(nearest.solve(a.matrix(i), r))).store(out, i));
  }

  /** Returns the paper's ℙs(M) = ½ (M + Mᵀ), its (2): […,3,3]. */
  public static INDArray sym(INDArray m) {
    Sym3 s = new Sym3();
    Mat3 full = new Mat3();
    return Operand.matrices("m", m)
        .map(MATRIX, (a, i, out) -> full.set(s.set(a.matrix(i))).store(out, i));
  }

  /** Returns the paper's E(M) = tr(M) I − Mᵀ, its (14): […,3,3]. */
  public static INDArray mapE(INDArray m) {
    return Operand.matrices("m", m).map(MATRIX, (a, i, out) -> a.matrix(i).applyE().store(out, i));
  }

  /**
   * Returns the penalty variable z = e sin θ of the error R̃ = R̂ᵀR, the paper's (6), (8) and (9):
   * […,3,3] to […,3].
   */
  public static INDArray penalty(INDArray error) {
    Vec3 z = new Vec3();
    return Operand.rotations("error", error)
        .map(VECTOR, (a, i, out) -> a.matrix(i).vee(z).store(out, i));
  }

  /** Returns the angle of R, in [0, π]: […,3,3] to […]. */
  public static INDArray angle(INDArray r) {
    Vec3 v = new Vec3();
    return Operand.rotations("r", r)
        .map(SCALAR, (a, i, out) -> out[i] = a.rotation(i).log(v).norm());
  }

  /** Returns the unit axis of R, and (1,0,0) for the identity: […,3,3] to […,3]. */
  public static INDArray axis(INDArray r) {
    Vec3 v = new Vec3();
    return Operand.rotations("r", r)
        .map(
            VECTOR,
            (a, i, out) -> {
              double angle = a.rotation(i).log(v).norm();
              (angle > 0 ? v.scale(1 / angle) : v.set(1, 0, 0)).store(out, i);
            });
  }

  /** Returns the turn by an angle about an axis of any length but zero: […,3] to […,3,3]. */
  public static INDArray fromAxisAngle(INDArray axis, double angle) {
    return fromAxisAngle(axis, Flat.array(new double[] {angle}));
  }

  /** Returns the turns by angles […] about axes […,3] of any length but zero: […,3,3]. */
  public static INDArray fromAxisAngle(INDArray axis, INDArray angle) {
    Quat q = new Quat();
    Mat3 r = new Mat3();
    return Operand.finiteVectors("axis", axis)
        .zip(
            Operand.scalars("angle", angle),
            MATRIX,
            (a, i, b, j, out, k) -> {
              Vec3 v = a.vector(i);
              double length = Require.positive("|axis|", v.norm(), "give the axis a direction");
              double turn = Require.finite("angle", b.scalar(j), "give it in radians");
              r.set(q.setExp(turn / length, v)).store(out, k);
            });
  }

  /** Returns the geodesic distance, which is the angle of AᵀB: two […,3,3] to […]. */
  public static INDArray geodesic(INDArray a, INDArray b) {
    Quat q = new Quat();
    Vec3 v = new Vec3();
    return Operand.rotations("a", a)
        .zip(
            Operand.rotations("b", b),
            SCALAR,
            (x, i, y, j, out, k) ->
                out[k] = q.setProduct(x.rotation(i).conjugate(), y.rotation(j)).log(v).norm());
  }

  /** Returns the chordal distance ‖A − B‖, which is 2√2 sin(θ/2): two […,3,3] to […]. */
  public static INDArray chordal(INDArray a, INDArray b) {
    return Operand.rotations("a", a)
        .zip(
            Operand.rotations("b", b),
            SCALAR,
            (x, i, y, j, out, k) -> {
              Mat3 difference = x.matrix(i).add(-1, y.matrix(j));
              out[k] = Math.sqrt(difference.dot(difference));
            });
  }

  /** Returns the unit quaternion with w ≥ 0: […,3,3] to […,4]. */
  public static INDArray toQuaternion(INDArray r) {
    return Operand.rotations("r", r).map(QUATERNION, (a, i, out) -> a.rotation(i).store(out, i));
  }

  /** Returns the rotation of a quaternion, which is normalised first: […,4] to […,3,3]. */
  public static INDArray fromQuaternion(INDArray q) {
    Mat3 r = new Mat3();
    return Operand.quaternions("q", q)
        .map(
            MATRIX,
            (a, i, out) -> {
              Quat item = a.quaternion(i);
              Require.positive("|q|²", item.dot(item), "the identity is (1, 0, 0, 0)");
              r.set(item.normalize()).store(out, i);
            });
  }

  /**
   * Returns (yaw, pitch, roll): […,3,3] to […,3]. In gimbal lock, at a pitch of ±π/2, only yaw ∓
   * roll is defined, and roll is given as 0.
   */
  public static INDArray toEuler(INDArray r) {
    Vec3 v = new Vec3();
    return Operand.rotations("r", r)
        .map(VECTOR, (a, i, out) -> a.rotation(i).euler(v).store(out, i));
  }

  /** Returns Rz(yaw) Ry(pitch) Rx(roll), [3,3]. */
  public static INDArray fromEuler(double yaw, double pitch, double roll) {
    return fromEuler(Batch.vector(yaw, pitch, roll));
  }

  /** Returns Rz(yaw) Ry(pitch) Rx(roll) for each (yaw, pitch, roll): […,3] to […,3,3]. */
  public static INDArray fromEuler(INDArray angles) {
    Quat q = new Quat();
    Mat3 r = new Mat3();
    return Operand.finiteVectors("angles", angles)
        .map(
            MATRIX,
            (a, i, out) -> {
              Vec3 v = a.vector(i);
              r.set(q.setEuler(v.x, v.y, v.z)).store(out, i);
            });
  }

  /** Returns one rotation drawn uniformly, [3,3]; the same for the same seed. */
  public static INDArray random(long seed) {
    return random(1, seed).reshape(3, 3);
  }

  /** Returns n rotations drawn uniformly, [n,3,3]; the same for the same seed. */
  public static INDArray random(int n, long seed) {
    Require.positive("n", n, "ask for at least one rotation");
    Require.heap("Drawing " + n + " rotations", 104.0 * n, "draw fewer");
    Gaussian random = new Gaussian(new SplittableRandom(seed));
    double[] quaternions = new double[4 * n];
    Quat q = new Quat();
    for (int i = 0; i < n; i++) {
      random.rotation(q).store(quaternions, i);
    }
    return Flat.matrices(quaternions);
  }
}
