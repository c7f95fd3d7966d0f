package so3lab.data;

import java.util.List;
import so3lab.geometry.Matrix;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * The points p at which shape · (p − centre) is a unit vector.
 *
 * @param shape symmetric and positive definite
 * @param elongation the longest axis over the shortest
 */
record Ellipsoid(Vec3 centre, Mat3 shape, double elongation) {
  /**
   * Returns the least-squares quadric pᵀA p + 2 bᵀp + c = 0 with tr A = 3, a constraint that no
   * rotation or shift alters, or null if that is no ellipsoid.
   */
  static Ellipsoid fit(List<Vec3> points) {
    double[][] terms = new double[points.size()][];
    double[] squares = new double[points.size()];
    for (int i = 0; i < terms.length; i++) {
      Vec3 p = points.get(i);
      double zz = p.z * p.z;
      terms[i] =
          new double[] {
            p.x * p.x - zz, p.y * p.y - zz, p.x * p.y, p.x * p.z, p.y * p.z, p.x, p.y, p.z, 1
          };
      squares[i] = -p.dot(p);
    }
    double[] u = Dense.leastSquares(terms, squares, 1e-9);
    if (u == null) {
      return null;
    }
    PrincipalAxes axes =
        new PrincipalAxes(
            new Sym3().set(1 + u[0], u[2] / 2, u[3] / 2, 1 + u[1], u[4] / 2, 1 - u[0] - u[1]));
    Vec3 b = new Vec3().set(u[5], u[6], u[7]).scale(0.5);
    Vec3 centre = new Vec3().setProduct(axes.map(value -> -1 / value), b);
    double radiusSquared = -centre.dot(b) - u[8];
    if (!(axes.value(0) > 1e-6 && radiusSquared > 0)) {
      return null;
    }
    return new Ellipsoid(
        centre,
        new Mat3().set(axes.map(value -> Math.sqrt(value / radiusSquared))),
        Math.sqrt(axes.value(2) / axes.value(0)));
  }

  /** Returns where the point lies when the ellipsoid is made the unit sphere. */
  Vec3 toSphere(Vec3 p) {
    Vec3 v = new Vec3().set(p).add(-1, centre);
    return v.setProduct(shape, v);
  }

  /** Returns how far the point is from the surface, as a share of the radius. */
  double miss(Vec3 p) {
    return Math.abs(toSphere(p).norm() - 1);
  }

  /** Returns the misses' standard deviation, from their median, so that outliers do not count. */
  double scatter(List<Vec3> points) {
    return 1.4826 * points.stream().mapToDouble(this::miss).sorted().toArray()[points.size() / 2];
  }

  /**
   * Returns how well the points' directions pin the nine parameters: 1 if they are spread evenly,
   * and 0 if a second ellipsoid fits them too. A change of the parameters changes the radius by a
   * spherical harmonic of degree 2 at most, and this is the least RMS that one of unit RMS has
   * here.
   */
  double coverage(List<Vec3> points) {
    double[][] harmonics = new double[points.size()][];
    double one = Math.sqrt(3);
    double two = Math.sqrt(15);
    for (int i = 0; i < harmonics.length; i++) {
      Vec3 d = toSphere(points.get(i));
      d.scale(1 / d.norm());
      harmonics[i] =
          new double[] {
            1,
            one * d.x,
            one * d.y,
            one * d.z,
            two * d.x * d.y,
            two * d.x * d.z,
            two * d.y * d.z,
            two / 2 * (d.x * d.x - d.y * d.y),
            Math.sqrt(5) / 2 * (3 * d.z * d.z - 1)
          };
    }
    Matrix h = Matrix.of(harmonics);
    return Math.sqrt(Math.max(0, h.transpose().times(h).eigenvalues().get(0)) / points.size());
  }
}
