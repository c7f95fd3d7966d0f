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

  /** Starts at x = 0 and P = 0. A tape records every operation for a smoother. */
  public LinearState(int size, double gamma, boolean taped) {
    x = new double[size];
    int padded = size + size % 2;
    p = new double[padded][padded];
    kept = 1 - 1 / (gamma * gamma);
    tape = taped ? new Tape(size) : null;
    indices = new int[size + 2];
    weights = new double[size + 2];
    ph = new double[padded];
  }

  /** Becomes a copy of another, with the same past. */
  public void set(LinearState other) {
    setPart(other, 0);
    if (tape != null) {
      tape.set(other.tape);
    }
  }

  /** Becomes a copy of the states of a larger one that begin at this index. */
  public void setPart(LinearState other, int first) {
    System.arraycopy(other.x, first, x, 0, x.length);
    for (int i = 0; i < x.length; i++) {
      System.arraycopy(other.p[first + i], first, p[i], 0, x.length);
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

  /** Returns the sum of the variances of x[first … first + 2]. */
  public double trace(int first) {
    return variance(first) + variance(first + 1) + variance(first + 2);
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
    update(measured - value(), 1 / (variance + noise), 1 / (variance + noise / kept));
    return variance + noise;
  }

  /**
   * Multiplies the density by exp(−information · (x[i] − value)² / 2), with no γ term. A negative
   * information takes back part of a prior.
   *
   * @return the logarithm of that factor's mean
   */
  public double constrain(int i, double value, double information) {
    double ratio = 1 + information * term(i, 1).project();
    double innovation = value - x[i];
    update(innovation, information / ratio, information / ratio);
    return -(Math.log(ratio) + information / ratio * innovation * innovation) / 2;
  }

  private void update(double innovation, double precision, double shrink) {
    if (tape != null) {
      tape.measurement(indices, weights, terms, ph, precision, precision * innovation);
    }
    double root = Math.sqrt(Math.abs(shrink));
    for (int i = 0; i < x.length; i++) {
      x[i] += precision * innovation * ph[i];
      ph[i] *= root;
    }
    for (int i = 0; i < ph.length; i += 2) {
      addToRows(p[i], shrink > 0 ? -ph[i] : ph[i], p[i + 1], shrink > 0 ? -ph[i + 1] : ph[i + 1]);
    }
    terms = 0;
  }

  /** Writes P h to {@link #ph}, and returns hᵀ P h. */
  private double project() {
    Arrays.fill(ph, 0);
    double[] w = weights;
    Arrays.fill(w, terms, terms + 2, 0);
    for (int k = 0; k < terms; k += 3) {
      addRows(w[k], p[indices[k]], w[k + 1], p[indices[k + 1]], w[k + 2], p[indices[k + 2]]);
    }
    return dot(ph);
  }

  /** Adds multiples of three rows of P to P h. */
  private void addRows(double s, double[] a, double t, double[] b, double u, double[] c) {
    for (int j = 0; j < ph.length; j++) {
      ph[j] += s * a[j] + t * b[j] + u * c[j];
    }
  }

  /** Adds multiples of P h to two rows of P. A loop over one short row is mostly overhead. */
  private void addToRows(double[] a, double s, double[] b, double t) {
    for (int j = 0; j < ph.length; j++) {
      a[j] += s * ph[j];
      b[j] += t * ph[j];
    }
  }

  private double dot(double[] v) {
    double sum = 0;
    for (int k = 0; k < terms; k++) {
      sum += weights[k] * v[indices[k]];
    }
    return sum;
  }
}
