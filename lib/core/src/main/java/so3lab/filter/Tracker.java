package so3lab.filter;

import java.util.List;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/**
 * A {@link DirectionFilter} fed one sample at a time. After the samples of rows 0 to j, it holds
 * what {@code run} gives in row j. It is mutable, and for one thread. Its methods on {@link Matrix}
 * and {@code double[]} need no native library, and are far faster.
 */
public final class Tracker {
  private final String name;
  private final Stepper stepper;
  private final RunState state;
  private final Row[] row;
  private final boolean moving;
  private DivergenceException divergence;

  Tracker(String name, Stepper stepper, Model model) {
    this.name = name;
    this.stepper = stepper;
    this.state = stepper.states()[0];
    this.row = new Row[] {model.row()};
    this.moving = model.moving();
  }

  /**
   * Takes the next sample, and returns this tracker. A refused sample leaves it unchanged.
   *
   * @param time s, not before the last sample's
   * @param gyro [3], rad/s
   * @param directions [p,3], NaN where not measured
   * @throws DivergenceException if the filter has diverged
   */
  public Tracker step(double time, INDArray gyro, INDArray directions) {
    return take(time, Flat.values("gyro", gyro, "[3]"), rows("directions", directions), null);
  }

  /** As {@link #step(double, INDArray, INDArray)}, with three numbers for each direction. */
  public Tracker step(double time, double[] gyro, double[]... directions) {
    return take(time, gyro, rows("directions", directions), null);
  }

  /** As {@link #step(double, INDArray, INDArray)}, with a row for each direction. */
  public Tracker step(double time, Matrix gyro, Matrix directions) {
    return take(
        time, Require.present("gyro", gyro).toArray(), rows("directions", directions), null);
  }

  /**
   * Takes the next sample, for a tracker from {@link DirectionFilter#start(int)}.
   *
   * @param time s, not before the last sample's
   * @param gyro [3], rad/s
   * @param directions [p,3], NaN where not measured
   * @param references [p,3], the same directions in the world at this time, NaN where unknown
   * @throws DivergenceException if the filter has diverged
   */
  public Tracker step(double time, INDArray gyro, INDArray directions, INDArray references) {
    return take(
        time,
        Flat.values("gyro", gyro, "[3]"),
        rows("directions", directions),
        rows("references", references));
  }

  /** As {@link #step(double, INDArray, INDArray, INDArray)}, on plain arrays. */
  public Tracker step(double time, double[] gyro, double[][] directions, double[][] references) {
    return take(time, gyro, rows("directions", directions), rows("references", references));
  }

  /** As {@link #step(double, INDArray, INDArray, INDArray)}, with a row for each direction. */
  public Tracker step(double time, Matrix gyro, Matrix directions, Matrix references) {
    return take(
        time,
        Require.present("gyro", gyro).toArray(),
        rows("directions", directions),
        rows("references", references));
  }

  private double[] rows(String what, INDArray array) {
    return Flat.values(what, array, "[" + row[0].directions.length + ",3]");
  }

  private double[] rows(String what, double[][] arrays) {
    return rows(what, Matrix.of(Require.present(what, arrays)));
  }

  private double[] rows(String what, Matrix matrix) {
    return References.rows(
        what,
        Require.present(what, matrix).toArray(),
        matrix.columnCount(),
        row[0].directions.length);
  }

  private Tracker take(double time, double[] gyro, double[] directions, double[] references) {
    Row last = row[0];
    int p = last.directions.length;
    if (moving != (references != null)) {
      throw new IllegalStateException(
          moving
              ? "This tracker was started without references: give them with each sample."
              : "This tracker has fixed references: for those that change, make one with start("
                  + p
                  + ").");
    }
    requireAlive();
    Require.finite("time", time, "give it in seconds");
    if (last.index >= 0 && time < last.time) {
      throw new IllegalArgumentException(
          "time runs backwards, from %s s to %s s: give the samples in order."
              .formatted(Text.number(last.time, 15), Text.number(time, 15)));
    }
    Flat.finite("gyro", Flat.vector("gyro", gyro), 1);
    References.directions(directions, 3);
    double[] checked = moving ? References.checkMoving(references, p) : null;
    Row next = last.next(time, gyro, directions, 0);
    return take(moving ? next.withReferences(checked, 0) : next);
  }

  /** Takes a row that was made from {@link #lastRow}. */
  Tracker take(Row next) {
    row[0] = next;
    stepper.step(row);
    if (state.failure != null) {
      divergence = new DivergenceException(name, next.time, state.failure);
    }
    requireAlive();
    return this;
  }

  Row lastRow() {
    return row[0];
  }

  /** Returns R̂, [3,3], body to world. */
  public INDArray attitude() {
    return attitudeMatrix().toINDArray();
  }

  /** Returns {@link #attitude} without ND4J. */
  public Matrix attitudeMatrix() {
    requireAlive();
    return Matrix.of(3, 3, state.attitude().toArray());
  }

  /** Returns R̂ as a unit quaternion (w, x, y, z), with w ≥ 0. */
  public double[] quaternion() {
    return Rot.toQuaternion(attitudeMatrix()).toArray();
  }

  /** Returns the gain P, [3,3]. */
  public INDArray gain() {
    return gainMatrix().toINDArray();
  }

  /** Returns {@link #gain} without ND4J. */
  public Matrix gainMatrix() {
    requireAlive();
    if (state.gain() == null) {
      throw new IllegalStateException(
          name
              + " has no gain: "
              + (state.reports().states() > 0
                  ? "ask for covariance()."
                  : "use a filter that has, such as the MEKF."));
    }
    return Matrix.of(3, 3, new Mat3().set(state.gain()).toArray());
  }

  /** Returns the covariance that the filter reports, [m,m]: see {@link Belief#withCovariance}. */
  public INDArray covariance() {
    return covarianceMatrix().toINDArray();
  }

  /** Returns {@link #covariance} without ND4J. */
  public Matrix covarianceMatrix() {
    requireAlive();
    int m = state.reports().states();
    if (m == 0) {
      throw new IllegalStateException(
          name
              + " has reported no covariance: use a filter that does, such as Filters.mekfWithBias().");
    }
    return Matrix.of(m, m, state.reports().covariance()).symmetric();
  }

  /** Returns a value that the filter reports, such as "bias": [k], which is [1] for a number. */
  public INDArray value(String key) {
    return valueMatrix(key).toINDArray();
  }

  /** Returns {@link #value} without ND4J, as a column. */
  public Matrix valueMatrix(String key) {
    requireAlive();
    Map<String, double[]> values = state.reports().values();
    if (!values.containsKey(key)) {
      throw new IllegalArgumentException(
          "%s has reported no \"%s\": it has %s.".formatted(name, key, values.keySet()));
    }
    return Matrix.vector(values.get(key));
  }

  /** Returns the margin of a chordal filter: see {@link Filters#chordal(double)}. */
  public double margin() {
    return valueMatrix("margin").get(0);
  }

  /** Returns what a reader must know of the samples so far, such as that a safeguard acted. */
  public List<String> notes() {
    return List.copyOf(stepper.notes(0));
  }

  private void requireAlive() {
    if (divergence != null) {
      throw divergence;
    }
  }
}
