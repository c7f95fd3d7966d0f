package so3lab.filter;

import so3lab.internal.Mat3;
import so3lab.internal.Row;
import so3lab.internal.Sym3;
import so3lab.internal.Vec3;

/** What one row's directions say about an attitude: the slope and the curvature of their cost. */
final class Innovation {
  /** l = Σ kᵢ⁻² ŷᵢ × yᵢ. */
  final Vec3 slope = new Vec3();

  /** HᵀK⁻¹H = −Σ kᵢ⁻² ŷᵢ× ŷᵢ×. */
  final Sym3 information = new Sym3();

  /** What GAME adds to the information: −E(Σ kᵢ⁻² ℙs((ŷᵢ − yᵢ) ŷᵢᵀ)), or its printed form. */
  final Sym3 bend = new Sym3();

  /** Whether the row has every direction. */
  boolean complete;

  private final Vec3[] references;
  private final double[] weights;
  private final Curvature curvature;

  Innovation(Setup setup, Curvature curvature) {
    this.references = setup.references();
    this.weights = setup.weights();
    this.curvature = curvature;
  }

  void measure(Mat3 attitude, Row row) {
    Vec3 l = new Vec3();
    Sym3 h = new Sym3();
    Sym3 b = new Sym3();
    complete = true;
    for (int i = 0; i < references.length; i++) {
      Vec3 measured = row.directions[i];
      if (!measured.isFinite()) {
        complete = false;
        continue;
      }
      Vec3 predicted = new Vec3().setTransposedProduct(attitude, references[i]);
      l.add(weights[i], new Vec3().setCross(predicted, measured));
      h.addE(weights[i], predicted);
      if (curvature == Curvature.CORRECTED) {
        b.addE(weights[i], new Vec3().set(measured).add(-1, predicted), predicted);
      } else if (curvature != Curvature.NONE) {
        b.addE(weights[i], new Vec3().set(measured).add(-1, predicted), measured);
      }
    }
    slope.set(l);
    information.set(h);
    bend.set(b);
  }

  /** Returns whether this row's directions hold P against a γ term of weight γ⁻². */
  boolean outweighs(double gammaWeight, Sym3 scratchMatrix) {
    return complete
        || scratchMatrix.set(information).addDiagonal(-gammaWeight).isPositiveDefinite();
  }
}
