package so3lab.filter.chordal;

import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * The matrix M of {@code ChordalEquations} and its six steps, fused. M is kept as seen from its
 * cheapest attitude, the lead. With q = (w, v) ⊗ lead,
 *
 * <pre>
 *   qᵀMq = w² level + 2 w slopeᵀv + vᵀ curvature v.
 * </pre>
 *
 * <p>Between rows, level and slope are zero. So the turn moves the lead alone, and forgetting is a
 * 3×3 job. The curvature is 4 P⁻¹ in the world's axes.
 */
public final class Cost {
  /**
   * The least eigenvalue of P⁻¹ when the gain is reported, so that "nothing known" reads as P =
   * 10⁶.
   */
  static final double LEAST_INFORMATION = 1e-6;

  /** q̂. It is the lead too, except after a row that hedged. */
  public final Quat estimate = new Quat();

  /** Whether the last payment handed the lead to another attitude. */
  public boolean hedged;

  private final Quat lead = new Quat();
  private final Sym3 curvature = new Sym3();
  private final Vec3 slope = new Vec3();
  private double level;
  private Spectrum spectrum;

  /** Starts at this attitude, with P₀ in its body's axes, or null for no prior. */
  public Cost(Quat start, Sym3 initialGain) {
    estimate.set(lead.set(start));
    if (initialGain != null) {
      curvature.set(initialGain).invert();
      curvature.scale(4).transform(new Mat3().set(start).transpose());
    }
  }

  /** Step 1. */
  public void turn(Quat turn) {
    lead.setProduct(lead, turn);
    estimate.setProduct(estimate, turn);
  }

  /** Step 2, for a spread of dt g². */
  public void forget(double spread) {
    Sym3 shrink = new Sym3().set(curvature).scale(spread / 4).addDiagonal(1);
    shrink.invert();
    Mat3 product = new Mat3().set(curvature);
    curvature.set(product.setProduct(product, new Mat3().set(shrink)));
  }

  /** Step 3, for directions of weights kᵢ⁻². */
  public void measure(Row row, double[] weights) {
    Mat3 attitude = new Mat3().set(lead);
    for (int i = 0; i < weights.length; i++) {
      if (row.directions[i].isFinite()) {
        double weight = row.dt * weights[i];
        Vec3 reference = row.references[i];
        Vec3 seen = new Vec3().setProduct(attitude, row.directions[i]);
        Vec3 miss = new Vec3().set(seen).add(-1, reference);
        double misfit = weight * miss.dot(miss);
        level += misfit;
        slope.add(2 * weight, new Vec3().setCross(reference, seen));
        curvature.addE(4 * weight, reference, seen).addDiagonal(misfit);
      }
    }
  }

  /** Adds s a aᵀ, which takes s (I − a aᵀ) away but for a constant. */
  public void addOuter(double s, Quat a) {
    Quat seen = seenFromLead(a);
    Vec3 v = new Vec3().set(seen.x, seen.y, seen.z);
    level += s * seen.w * seen.w;
    slope.add(s * seen.w, v);
    curvature.addDiagonal(s * v.dot(v)).addE(-s, v);
  }

  /** Returns qᵀMq, between rows. */
  public double of(Quat q) {
    Quat seen = seenFromLead(q);
    return curvature.quadraticForm(new Vec3().set(seen.x, seen.y, seen.z));
  }

  private Quat seenFromLead(Quat q) {
    Quat back = new Quat().set(lead).conjugate();
    return back.setProduct(q, back);
  }

  /** Becomes another cost that is between rows, but keeps its own estimate for a tie. */
  public void copy(Cost other) {
    lead.set(other.lead);
    curvature.set(other.curvature);
  }

  /** Adds a cost that is between rows, as the smoother does. */
  public void add(Cost other) {
    Quat gap = new Quat().set(other.lead).conjugate();
    gap.setProduct(lead, gap);
    Vec3 axis = new Vec3().set(gap.x, gap.y, gap.z);
    Mat3 map = new Mat3().setHat(axis).scale(-1).add(gap.w, Mat3.identity());
    Vec3 pull = new Vec3().setProduct(other.curvature, axis);
    level += axis.dot(pull);
    slope.add(1, pull.setTransposedProduct(map, pull));
    curvature.add(1, new Sym3().set(other.curvature).transform(map));
  }

  /**
   * Steps 4 to 6, for a payment of 4 dt γ⁻². Returns what the margin gains, or NaN if M is not
   * finite.
   */
  public double settle(double payment) {
    double booked = settleNearby(payment);
    if (Double.isNaN(booked)) {
      booked = settleAnywhere(payment);
    }
    level = 0;
    slope.set(0, 0, 0);
    return booked;
  }

  /**
   * The usual case, in which the lead moves a little and keeps its place. The least eigenvalue is
   * level + λ, where λ = slopeᵀv and v = −(curvature − level − λ)⁻¹ slope, and Newton's method
   * falls to it from λ = 0 in two or three turns. Returns NaN, with nothing changed, in any other
   * case.
   */
  private double settleNearby(double payment) {
    double tie = Spectrum.TIE * (level + curvature.trace());
    if (!new Sym3().set(curvature).addDiagonal(-level - tie).isPositiveDefinite()) {
      return Double.NaN;
    }
    Vec3 v = new Vec3();
    Sym3 inverse = new Sym3();
    double lambda = 0;
    for (int turn = 0; ; turn++) {
      inverse.set(curvature).addDiagonal(-level - lambda).invert();
      v.setProduct(inverse, slope).scale(-1);
      if (turn == 8 || !(v.dot(v) < 1)) {
        return Double.NaN;
      }
      double change = (lambda - slope.dot(v)) / (1 + v.dot(v));
      lambda -= change;
      if (change * inverse.trace() < 1e-13) {
        break;
      }
    }
    // The new lead's axes, less the multiples of it that take their w away. It costs nothing.
    double w = 1 / Math.sqrt(1 + v.dot(v));
    Mat3 axes = new Mat3().set(1, v.z, -v.y, -v.z, 1, v.x, v.y, -v.x, 1).addOuter(1, v, v);
    Sym3 paid = new Sym3().set(curvature).addDiagonal(-level - lambda);
    paid.transform(axes).scale(w * w).addDiagonal(-payment);
    if (!paid.isPositiveDefinite()) {
      return Double.NaN;
    }
    curvature.set(paid);
    estimate.set(lead.setProduct(new Quat().set(1, v.x, v.y, v.z).scale(w), lead));
    hedged = false;
    return Math.max(0, level + lambda);
  }

  private double settleAnywhere(double payment) {
    spectrum = spectrum == null ? new Spectrum() : spectrum;
    Quat near = new Quat().set(lead).conjugate();
    double[] matrix = {
      level,
      slope.x,
      slope.y,
      slope.z,
      slope.x,
      curvature.xx,
      curvature.xy,
      curvature.xz,
      slope.y,
      curvature.xy,
      curvature.yy,
      curvature.yz,
      slope.z,
      curvature.xz,
      curvature.yz,
      curvature.zz
    };
    if (!spectrum.solve(matrix, 0, near.setProduct(estimate, near))) {
      return Double.NaN;
    }
    for (int i = 0; i < 4; i++) {
      spectrum.vectors[i].setProduct(spectrum.vectors[i], lead).normalize();
      spectrum.values[i] = Math.max(0, spectrum.values[i]) - (i == 0 ? 0 : payment);
    }
    estimate.set(spectrum.vectors[0]);
    hedged = spectrum.values[1] < spectrum.values[0];
    return set(spectrum, hedged ? 1 : 0);
  }

  /** Sets M from its spectrum, less the least eigenvalue, which has this index and is returned. */
  public double set(Spectrum of, int least) {
    lead.set(of.vectors[least]);
    curvature.setDiagonal(0);
    Quat back = new Quat().set(lead).conjugate();
    for (int i = 0; i < 4; i++) {
      Quat half = new Quat().setProduct(of.vectors[i], back);
      double rise = of.values[i] - of.values[least];
      curvature.addDiagonal(rise).addE(-rise, new Vec3().set(half.x, half.y, half.z));
    }
    return of.values[least];
  }

  /** Writes row j of flat arrays [n,4] and [n,6], between rows. */
  public void store(double[] leads, double[] curvatures, int j) {
    lead.store(leads, j);
    curvature.store(curvatures, j);
  }

  public void load(double[] leads, double[] curvatures, int j) {
    estimate.set(lead.load(leads, j));
    curvature.load(curvatures, j);
  }

  /** Writes P, in the body's axes, to {@code out}. */
  public Sym3 gain(Sym3 out) {
    double least = LEAST_INFORMATION + 1e-14 * curvature.trace();
    if (out.set(curvature).scale(0.25).addDiagonal(-least).isPositiveDefinite()) {
      out.set(curvature).scale(0.25).invert();
    } else {
      out.set(new PrincipalAxes(curvature).map(value -> 1 / Math.max(value / 4, least)));
    }
    return out.transform(new Mat3().set(lead));
  }

  /** Removes the rounding that has built up in the quaternions. */
  public void repair() {
    lead.normalize();
    estimate.normalize();
  }
}
