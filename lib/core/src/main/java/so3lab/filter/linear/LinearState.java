package so3lab.filter.linear;

import java.util.Arrays;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;

/**
 * A small linear state x with its gain P, moved by one scalar operation at a time. Each operation
 * acts on a linear form h·x that has been built with {@link #term}, and clears that form. P stays
 * exactly symmetric, and no matrix is ever inverted.
 */
public final class LinearState {
  public final double[] x;
  public final double[][] p;

  /** 1 − γ⁻²: the share of a measurement's information that the γ term leaves in P⁻¹. */
  private final double kept;

  public final Tape tape;
  private final int[] indices;
  private final double[] weights;
  private final double[] ph;
  private final Vec3 vector = new Vec3();
  private int terms;

  /** Starts at x = 0 and P = 0. The tape, if not null, records every operation for a smoother. */
  public LinearState(int size, double gamma, Tape tape) {
    x = new double[size];
    p = new double[size][size];
    kept = 1 - 1 / (gamma * gamma);
    this.tape = tape;
    indices = new int[size];
    weights = new double[size];
    ph = new double[size];
  }

  /** Becomes a copy of another, with the same past. */
  public void set(LinearState other) {
    System.arraycopy(other.x, 0, x, 0, x.length);
    for (int i = 0; i < x.length; i++) {
      System.arraycopy(other.p[i], 0, p[i], 0, x.length);
    }
    if (tape != null) {
      tape.set(other.tape);
    }
  }

  /** Adds weight · x[index] to the form. */
  public LinearState term(int index, double weight) {
    indices[terms] = index;
    weights[terms++] = weight;
    return this;
  }

  /** Adds v · x[first … first + 2] to the form. */
  public LinearState terms(int first, Vec3 v) {
    return term(first, v.x).term(first + 1, v.y).term(first + 2, v.z);
  }

  /** Adds s (row i of M) · x[first … first + 2] to the form. */
  public LinearState row(int first, double s, Mat3 m, int i) {
    return terms(first, row(m, i, vector).scale(s));
  }

  /** Writes column i of M. */
  public static Vec3 column(Mat3 m, int i, Vec3 out) {
    return out.setProduct(m, out.set(i == 0 ? 1 : 0, i == 1 ? 1 : 0, i == 2 ? 1 : 0));
  }

  /** Writes row i of M. */
  public static Vec3 row(Mat3 m, int i, Vec3 out) {
    return switch (i) {
      case 0 -> out.set(m.xx, m.xy, m.xz);
      case 1 -> out.set(m.yx, m.yy, m.yz);
      default -> out.set(m.zx, m.zy, m.zz);
    };
  }

  /** Returns h·x, and keeps the form. */
  public double value() {
    return dot(x);
  }

  /** Writes x[first … first + 2]. */
  public Vec3 vector(int first, Vec3 out) {
    return out.set(x[first], x[first + 1], x[first + 2]);
  }

  public double variance(int state) {
    return p[state][state];
  }

  /** Returns hᵀ P h. */
  public double variance() {
    double variance = 0;
    for (int k = 0; k < terms; k++) {
      variance += weights[k] * dot(p[indices[k]]);
    }
    terms = 0;
    return variance;
  }

  /** Sets x[i] to the form's value: one row of the transition x ← F x, P ← F P Fᵀ. */
  public void assignTo(int i) {
    double variance = project();
    x[i] = value();
    ph[i] = variance;
    System.arraycopy(ph, 0, p[i], 0, ph.length);
    for (int j = 0; j < ph.length; j++) {
      p[j][i] = ph[j];
    }
    if (tape != null) {
      tape.assignment(indices, weights, terms, i);
    }
    terms = 0;
  }

  /** Adds process noise to x[i]. */
  public void disturb(int i, double variance) {
    p[i][i] += variance;
  }

  /** Adds process noise along the form: P ← P + variance · h hᵀ. */
  public void disturb(double variance) {
    for (int i = 0; i < terms; i++) {
      for (int j = 0; j < terms; j++) {
        p[indices[i]][indices[j]] += weights[i] * weights[j] * variance;
      }
    }
    terms = 0;
  }

  /** Starts x[i] afresh, unrelated to the past and to the other states. */
  public void restart(int i, double value, double variance) {
    assignTo(i);
    x[i] = value;
    p[i][i] = variance;
  }

  /**
   * Takes in a measurement of the form: P⁻¹ ← P⁻¹ + (1 − γ⁻²) h hᵀ / noise, which is the exact step
   * of the paper's −P HᵀK⁻¹H P + γ⁻² P² with the penalty weighted as the sensor weighs it.
   *
   * @return the innovation's variance
   */
  public double measure(double measured, double noise) {
    double variance = project();
    double step = (measured - value()) / (variance + noise);
    double shrink = 1 / (variance + noise / kept);
    if (tape != null) {
      tape.measurement(indices, weights, terms, ph, 1 / (variance + noise), step);
    }
    double root = Math.sqrt(shrink);
    for (int i = 0; i < ph.length; i++) {
      x[i] += step * ph[i];
      ph[i] *= root;
    }
    for (int i = 0; i < ph.length; i++) {
      addScaled(p[i], -ph[i], ph);
    }
    terms = 0;
    return variance + noise;
  }

  /** Writes P h to {@link #ph}, and returns hᵀ P h. */
  private double project() {
    Arrays.fill(ph, 0);
    for (int k = 0; k < terms; k++) {
      addScaled(ph, weights[k], p[indices[k]]);
    }
    return dot(ph);
  }

  private double dot(double[] v) {
    double sum = 0;
    for (int k = 0; k < terms; k++) {
      sum += weights[k] * v[indices[k]];
    }
    return sum;
  }

  static void addScaled(double[] sum, double s, double[] v) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += s * v[j];
    }
  }
}
