package so3lab.data;

import java.util.Arrays;
import java.util.function.Supplier;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Columns;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Truth;
import tech.tablesaw.api.Table;

/**
 * What a filter runs on: n rows of a gyro and of p directions measured in the body frame, with the
 * same directions in the world, and perhaps the true attitude. Time never runs backwards. A
 * recording is immutable, and each array that it returns is a copy.
 */
public class Recording {
  private final double[] time;
  private final Supplier<Samples> samples;
  private final Truth truth;

  Recording(double[] time, Supplier<Samples> samples, Truth truth) {
    this.time = time;
    this.samples = samples;
    this.truth = truth;
  }

  /**
   * Returns a recording of the given arrays. It knows no noise levels, so a filter needs {@code
   * withNoise} to run on it.
   *
   * @param time [n], s, at any spacing
   * @param gyro [n,3], rad/s
   * @param directions [n,p,3], used as given, never normalised; NaN means not measured at this row
   * @param references [p,3], the same directions in the world frame; or [n,p,3] if they change with
   *     time, where NaN also means not measured
   */
  public static Recording of(
      INDArray time, INDArray gyro, INDArray directions, INDArray references) {
    double[] t = Timeline.stamps(time);
    double[] rates = Flat.finite("gyro", gyro, "[" + t.length + ",3]");
    boolean moving = Require.present("references", references).rank() == 3;
    int p = (int) (moving ? references.size(1) : references.length() / 3);
    String shape = "[" + t.length + "," + p + ",3]";
    double[] r = moving ? new double[3 * p] : References.of(references);
    double[] each =
        moving ? References.checkMoving(Flat.values("references", references, shape), p) : null;
    double[] y = References.directions(directions, shape);
    return wrap(new Samples(t, rates, y, r, null, new Quat(), each), null);
  }

  static Recording wrap(Samples samples, Truth truth) {
    return new Recording(samples.time(), () -> samples, truth);
  }

  /** Returns a copy that knows the true attitudes, [n,3,3], body to world. */
  public Recording withTruth(INDArray attitudes) {
    return new Recording(time, samples, truthOf(attitudes));
  }

  final Truth truthOf(INDArray attitudes) {
    return new Truth(
        Timeline.quaternions("attitudes", attitudes, size()),
        null,
        hasTruth() ? truth.bias() : null);
  }

  /** Returns n, the number of rows. */
  public final int size() {
    return time.length;
  }

  /** Returns the time stamps, [n], s. */
  public final INDArray time() {
    return Flat.array(time, size());
  }

  /** Returns the measured angular velocity, [n,3], rad/s. */
  public INDArray gyro() {
    return Flat.array(samples().gyro(), size(), 3);
  }

  /** Returns the measured directions, [n,p,3], NaN where not measured. */
  public final INDArray directions() {
    return Flat.array(samples().directions(), size(), samples().count(), 3);
  }

  /** Returns the directions in the world frame: [p,3], or [n,p,3] if they change with time. */
  public final INDArray references() {
    Samples all = samples();
    return all.moving() == null
        ? Flat.array(all.references(), all.count(), 3)
        : Flat.array(all.moving(), size(), all.count(), 3);
  }

  /** Returns whether the true attitude is known. */
  public final boolean hasTruth() {
    return truth != null;
  }

  /** Returns the true attitudes, [n,3,3], NaN in rows where a log lost them. */
  public final INDArray truth() {
    return Flat.matrices(rawTruth().quaternions());
  }

  /**
   * Returns what a scenario's disturbances added to the gyro, beside its white noise: [n,3], rad/s.
   */
  public final INDArray trueBias() {
    if (!hasTruth() || truth.bias() == null) {
      throw new IllegalStateException(
          "This recording's true bias is unknown: only one from Scenario.simulate has it.");
    }
    return Flat.array(truth.bias(), size(), 3);
  }

  /**
   * Returns t, gx, gy, gz, y1x, y1y, y1z, y2x, …, then r1x, … if the references change with time,
   * and the truth as qw, qx, qy, qz if it is known.
   */
  public Table table() {
    Samples all = samples();
    Table table = Columns.add(gyroTable(all.gyro()), all.directions(), names("y", all.count()));
    if (all.moving() != null) {
      Columns.add(table, all.moving(), names("r", all.count()));
    }
    return withTruthColumns(table);
  }

  private static String[] names(String letter, int p) {
    String[] names = new String[3 * p];
    Arrays.setAll(names, i -> letter + (i / 3 + 1) + "xyz".charAt(i % 3));
    return names;
  }

  final Table gyroTable(double[] gyro) {
    return Columns.add(Columns.add(Table.create("Recording"), time, "t"), gyro, "gx", "gy", "gz");
  }

  final Table withTruthColumns(Table table) {
    return hasTruth() ? Columns.add(table, truth.quaternions(), "qw", "qx", "qy", "qz") : table;
  }

  final Samples samples() {
    return samples.get();
  }

  final double[] rawTime() {
    return time;
  }

  final Truth rawTruth() {
    if (truth == null) {
      throw new IllegalStateException(
          "This recording has no true attitude: add one with withTruth, or read a log that has the"
              + " columns qw, qx, qy, qz.");
    }
    return truth;
  }

  @Override
  public String toString() {
    return "Recording of "
        + size()
        + " rows over "
        + Text.number(time[size() - 1] - time[0])
        + " s";
  }
}
