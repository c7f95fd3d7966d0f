package so3lab.internal.algebra;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Finds the rotation R that maximises tr(FᵀR), which is U Vᵀ of F's proper SVD.
 *
 * <p>The usual case needs no SVD: F. L. Markley's closed form (FOAM, 1993) gives R from the sum λ
 * of the proper singular values, a root of a quartic. It loses digits as the maximiser stops being
 * unique, and there an SVD takes over. An instance holds scratch space for one thread.
 */
public final class NearestRotation {
  private static final double WELL_POSED = 1e-3;

  private final Mat3 unit = new Mat3();
  private final Mat3 cofactors = new Mat3();
  private final Mat3 cube = new Mat3();

  /** Writes the rotation nearest to the finite matrix f to {@code out}, which may be f. */
  public Mat3 solve(Mat3 f, Mat3 out) {
    unit.set(f).scale(1 / Math.sqrt(f.dot(f)));
    cofactors.setCofactors(unit);
    double determinant = unit.determinant();
    double constant = 4 * cofactors.dot(cofactors);
    // Newton's method falls monotonically to the largest root from this upper bound.
    double lambda = Math.sqrt(1 + Math.sqrt(3 * constant));
    double kappa = 0;
    double zeta = 0;
    double step = 1;
    for (int i = 0; i < 30; i++) {
      kappa = 0.5 * (lambda * lambda - 1);
      zeta = kappa * lambda - determinant;
      if (!(zeta > WELL_POSED && step > 1e-11)) {
        break;
      }
      step = (4 * kappa * kappa - 8 * lambda * determinant - constant) / (8 * zeta);
      lambda -= step;
    }
    if (!(zeta > WELL_POSED)) {
      return bySvd(f, out);
    }
    cube.set(unit).transpose().setProduct(unit, cube).setProduct(cube, unit);
    return out.set(unit).scale(kappa + 1).add(lambda, cofactors).add(-1, cube).scale(1 / zeta);
  }

  /** Returns whether f has rank 2 or more. Below that, a whole circle of rotations is nearest. */
  public boolean spansPlane(Mat3 f) {
    double size = f.dot(f);
    return cofactors.setCofactors(f).dot(cofactors) > 1e-14 * size * size;
  }

  private Mat3 bySvd(Mat3 f, Mat3 out) {
    DMatrixRMaj a = new DMatrixRMaj(3, 3);
    f.store(a.data, 0);
    var svd = DecompositionFactory_DDRM.svd(3, 3, true, true, false);
    svd.decompose(a);
    DMatrixRMaj u = svd.getU(null, true);
    DMatrixRMaj v = svd.getV(null, true);
    SingularOps_DDRM.descendingOrder(u, true, svd.getW(null), v, true);
    return out.setProduct(proper(u, unit), proper(v, cube).transpose());
  }

  /** Completes the two leading singular vectors to a right-handed frame. */
  private static Mat3 proper(DMatrixRMaj rows, Mat3 out) {
    Vec3 first = new Vec3().load(rows.data, 0);
    Vec3 second = new Vec3().load(rows.data, 1);
    return out.setColumns(first, second, new Vec3().setCross(first, second));
  }
}
