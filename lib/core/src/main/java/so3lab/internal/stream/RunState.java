package so3lab.internal.stream;

import java.util.List;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;

/** The state of one filter in one run. */
public class RunState {
  protected final Mat3 attitude = new Mat3();
  protected final Sym3 gain;
  private final Reports reports = new Reports();

  /** Why the run diverged, or null. Once it is set, attitude and gain mean nothing. */
  public String failure;

  public RunState(Quat start, Sym3 initialGain) {
    attitude.set(start);
    gain = initialGain == null ? null : new Sym3().set(initialGain);
  }

  /** Returns R̂. The next step overwrites it. */
  public Mat3 attitude() {
    return attitude;
  }

  /** Writes R̂ to {@code out}, with either sign. */
  public Quat quaternion(Quat out) {
    return out.set(attitude);
  }

  /** Returns sin²(θ/2), for the angle θ between R̂ and another attitude. */
  public double separation(Quat other) {
    Mat3 difference = new Mat3().set(other).add(-1, attitude);
    return difference.dot(difference) / 8;
  }

  /**
   * Returns P in the body frame, or null for a filter that has none. The next step overwrites it.
   */
  public Sym3 gain() {
    return gain;
  }

  /**
   * Returns P, or else the gain that a reported covariance stands for at steps of dt, or else null.
   */
  public final Sym3 gain(double dt) {
    return gain() != null || reports().states() == 0
        ? gain()
        : reports().attitudeCovariance(new Sym3()).scale(1 / dt);
  }

  /** Returns the named values and the covariance. The next step overwrites them. */
  public Reports reports() {
    return reports;
  }

  /** Returns the array to which the filter writes a named value, for the estimate's table. */
  public final double[] report(String name, int size) {
    return reports().slot(name, size);
  }

  /** Keeps this flat matrix as the covariance. One that has broken down ends the run. */
  public final void reportCovariance(double[] matrix, int rows, int columns) {
    reports().setCovariance(matrix, rows, columns);
    failure = failure == null ? reports().fault() : failure;
  }

  /** Returns what a reader of the rows so far must know. */
  public List<String> notes() {
    return List.of();
  }
}
