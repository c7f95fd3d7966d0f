package so3lab.geometry;

import static so3lab.geometry.Operand.MATRIX;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;

/**
 * The Jacobians of exp and their inverses. With v = θ e, each is I + a(θ) e× + b(θ) e× e×, and left
 * differs from right in the sign of a.
 */
final class Jacobians {
  static final int LEFT = 1;
  static final int RIGHT = -1;

  /** Below this angle, rad, b comes from its series, since the closed form cancels. */
  private static final double SMALL = 0.1;

  private Jacobians() {}

  static INDArray of(INDArray v, int side) {
    return map(v, item -> of(item, side));
  }

  /** Returns I ± (1 − cos θ)/θ e× + (1 − sin θ/θ) e× e×. */
  static Mat3 of(Vec3 v, int side) {
    return sum(
        v,
        angle -> side * 2 * Math.sin(angle / 2) * (Math.sin(angle / 2) / angle),
        angle ->
            angle < SMALL
                ? series(angle, 1 / 6.0, -1 / 120.0, 1 / 5040.0, -1 / 362_880.0)
                : 1 - Math.sin(angle) / angle);
  }

  static INDArray inverseOf(INDArray v, int side) {
    return map(v, item -> inverseOf(item, side));
  }

  /** Returns I ∓ θ/2 e× + (1 − θ/2 cot θ/2) e× e×. */
  private static Mat3 inverseOf(Vec3 v, int side) {
    return sum(
        v,
        angle -> -side * angle / 2,
        angle -> {
          if (angle < SMALL) {
            return series(angle, 1 / 12.0, 1 / 720.0, 1 / 30_240.0, 1 / 1_209_600.0);
          }
          Require.that(
              Math.abs(Math.sin(angle / 2)) > 1e-12,
              "|v|",
              angle,
              "no multiple of 2π",
              "the Jacobian has no inverse there, so use SO3.log(SO3.exp(v))");
          return 1 - angle / 2 / Math.tan(angle / 2);
        });
  }

  /** Returns c₂ θ² + c₄ θ⁴ + c₆ θ⁶ + c₈ θ⁸. */
  private static double series(double angle, double c2, double c4, double c6, double c8) {
    double s = angle * angle;
    return s * (c2 + s * (c4 + s * (c6 + s * c8)));
  }

  private static Mat3 sum(Vec3 v, DoubleUnaryOperator a, DoubleUnaryOperator b) {
    double angle = v.norm();
    if (angle == 0) {
      return Mat3.identity();
    }
    Mat3 hat = new Mat3().setHat(new Vec3().set(v).scale(1 / angle));
    return Mat3.identity()
        .add(a.applyAsDouble(angle), hat)
        .add(b.applyAsDouble(angle), new Mat3().setProduct(hat, hat));
  }

  private static INDArray map(INDArray v, Function<Vec3, Mat3> jacobian) {
    return Operand.finiteVectors("v", v)
        .map(
            MATRIX,
            (vectors, i, out) -> {
              Vec3 item = vectors.vector(i);
              Require.finite("|v|", item.norm(), "give it in radians");
              jacobian.apply(item).store(out, i);
            });
  }
}
