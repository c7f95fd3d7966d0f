package so3lab.filter.core;

import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/** What one row's directions say about an attitude: the slope and the curvature of their cost. */
public final class Innovation {
  /** l = Σ kᵢ⁻² ŷᵢ × yᵢ, as in the paper's (34). */
  public final Vec3 slope = new Vec3();

  /** HᵀK⁻¹H = −Σ kᵢ⁻² ŷᵢ× ŷᵢ×, from its (22) and (27). */
  public final Sym3 information = new Sym3();

  /**
   * What GAME adds to the information: −E(Σ kᵢ⁻² ℙs((ŷᵢ − yᵢ) ŷᵢᵀ)), or its form as (38) prints it.
   */
  public final Sym3 secondOrder = new Sym3();

  /** Whether the row has every direction, and the references against which γ was checked. */
  public boolean complete;

  private final boolean moving;
  private final double[] weights;
  private final Curvature curvature;
  private final Vec3 predicted = new Vec3();
  private final Vec3 scratch = new Vec3();

  public Innovation(Setup setup, Curvature curvature) {
    this.moving = setup.moving();
    this.weights = setup.weights();
    this.curvature = curvature;
  }

  public void measure(Mat3 attitude, Row row) {
    slope.set(0, 0, 0);
    information.setDiagonal(0);
    secondOrder.setDiagonal(0);
    complete = !moving;
    Vec3[] references = row.references;
    for (int i = 0; i < references.length; i++) {
      Vec3 measured = row.directions[i];
      if (!measured.isFinite()) {
        complete = false;
        continue;
      }
      predicted.setTransposedProduct(attitude, references[i]);
      slope.add(weights[i], scratch.setCross(predicted, measured));
      information.addE(weights[i], predicted);
      if (curvature != Curvature.NONE) {
        scratch.set(measured).add(-1, predicted);
        secondOrder.addE(
            weights[i], scratch, curvature == Curvature.CORRECTED ? predicted : measured);
      }
    }
  }
}
