package so3lab.plot.scene;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * The 2σ ellipsoid of an error's rotation vector.
 *
 * @param semiAxes in its columns, in radians, the longest first
 */
public record Doubt(Mat3 semiAxes) {
  /** Returns one for each covariance of an array […,m,m], from its first three rows and columns. */
  static List<Doubt> of(INDArray covariances) {
    double[] flat = Flat.finite("covariances", covariances, "[…,m,m]");
    int m = (int) covariances.size(-1);
    String cure = "give the covariance of the attitude's error, in rad²";
    String rule = "at least 3, and equal to its height";
    Require.that(m >= 3 && m == covariances.size(-2), "The width of a covariance", m, rule, cure);
    List<Doubt> doubts = new ArrayList<>();
    for (int first = 0; first < flat.length; first += m * m) {
      Matrix whole = Matrix.of(m, m, Arrays.copyOfRange(flat, first, first + m * m));
      doubts.add(of(whole.block(0, 0, 3, 3)));
    }
    return doubts;
  }

  private static Doubt of(Matrix covariance) {
    double size = covariance.norm();
    double skew = covariance.minus(covariance.transpose()).norm();
    Require.that(
        skew <= 1e-4 * size, "The asymmetry of a covariance", skew, "0", "give (P + Pᵀ)/2");
    var axes = new PrincipalAxes(new Sym3().set(new Mat3().load(covariance.toArray(), 0)));
    Vec3[] columns = new Vec3[3];
    for (int i = 0; i < 3; i++) {
      double variance = axes.value(2 - i);
      if (variance < -1e-6 * size) {
        Require.nonNegative(
            "An eigenvalue of a covariance", variance, "check the signs in its update");
      }
      columns[i] = axes.axis(2 - i).scale(2 * Math.sqrt(Math.max(0, variance)));
    }
    return new Doubt(new Mat3().setColumns(columns[0], columns[1], columns[2]));
  }

  double length(int axis, AngleUnit unit) {
    return unit.perRadian()
        * new Vec3().load(new Mat3().set(semiAxes).transpose().toArray(), axis).norm();
  }

  String sizes(AngleUnit unit) {
    return IntStream.range(0, 3)
        .mapToObj(axis -> Text.number(length(axis, unit), 3) + unit.symbol())
        .collect(Collectors.joining(", ", "2σ: ", ""));
  }
}
