package so3lab.internal.stream;

import java.util.Arrays;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * One row of a recording on its way through filters. Rows come in pairs that take turns, so the row
 * before stays readable and nothing is allocated.
 */
public final class Row {
  public final Vec3 gyro = new Vec3();

  /** NaN where not measured. */
  public final Vec3[] directions;

  /**
   * The same directions in the world at this row. One that is unknown is zero, and not measured.
   */
  public final Vec3[] references;

  /** The gyro's turn since the row before, exp(dt ω×), which every filter shares. */
  public final Quat turn = new Quat();

  public final Row previous;

  /** The row's number, from 0. */
  public long index = -1;

  public double time;

  /** The time since the row before; 0 in row 0. */
  public double dt;

  private final Mat3 turnMatrix = new Mat3();

  /** Returns the place before row 0, for references that are flat as [p,3]. */
  public Row(double[] references) {
    this(references, null);
  }

  private Row(double[] flatReferences, Row partner) {
    references = References.vectors(flatReferences);
    directions = new Vec3[references.length];
    Arrays.setAll(directions, unused -> new Vec3());
    previous = partner == null ? new Row(flatReferences, this) : partner;
  }

  /** Returns the row after this one. The caller fills in its samples, then calls {@link #seal}. */
  public Row next(double nextTime) {
    Row next = previous;
    next.index = index + 1;
    next.dt = index < 0 ? 0 : nextTime - time;
    next.time = nextTime;
    return next;
  }

  /** Returns the row after this one, filled from row j of flat arrays [n,3] and [n,p,3]. */
  public Row next(double nextTime, double[] rates, double[] measured, int j) {
    Row next = next(nextTime);
    next.gyro.load(rates, j);
    for (int i = 0; i < directions.length; i++) {
      next.directions[i].load(measured, directions.length * j + i);
    }
    return next.seal();
  }

  /** Takes references that change from row j of a flat [n,p,3] array, after the directions. */
  public Row withReferences(double[] moving, int j) {
    for (int i = 0; i < references.length; i++) {
      if (!references[i].load(moving, references.length * j + i).isFinite()) {
        references[i].set(0, 0, 0);
        directions[i].scale(Double.NaN);
      }
    }
    return this;
  }

  /** Returns the row after this one, with the time and the samples of another. */
  public Row next(Row other) {
    Row next = next(other.time);
    next.gyro.set(other.gyro);
    for (int i = 0; i < references.length; i++) {
      next.directions[i].set(other.directions[i]);
      next.references[i].set(other.references[i]);
    }
    return next.seal();
  }

  /** Returns a copy that is row 0, for a filter that starts here. */
  public Row asFirst() {
    return new Row(new double[3 * references.length]).next(this);
  }

  /** Derives the turn from the gyro. */
  public Row seal() {
    turn.setExp(dt, gyro);
    return this;
  }

  /** Returns the turn as a matrix. */
  public Mat3 turnMatrix() {
    return turnMatrix.set(turn);
  }
}
