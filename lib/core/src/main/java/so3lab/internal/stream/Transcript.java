package so3lab.internal.stream;

import java.util.Arrays;
import so3lab.internal.Require;
import so3lab.internal.algebra.Vec3;

/** Writes down the rows of a simulated run, with their truth. */
public final class Transcript {
  private final Model model;
  private final double[] time;
  private final double[] gyro;
  private final double[] directions;
  private final double[] references;
  private final double[] truth;
  private final double[] bias;
  private int rows;

  /** Makes room for n rows. */
  public Transcript(Model model, int n) {
    int p = model.count();
    Require.heap(
        "A recording of " + n + " rows",
        (144.0 + (model.moving() ? 48 : 24) * p) * n,
        "shorten the duration or lengthen the step");
    this.model = model;
    time = new double[n];
    gyro = new double[3 * n];
    directions = new double[3 * p * n];
    references = model.moving() ? new double[3 * p * n] : null;
    truth = new double[4 * n];
    bias = new double[3 * n];
  }

  /** Adds the row that the source has just made. */
  public void add(Row row, Source source) {
    time[rows] = row.time;
    row.gyro.store(gyro, rows);
    for (int i = 0, p = model.count(); i < p; i++) {
      row.directions[i].store(directions, p * rows + i);
      if (references != null) {
        Vec3 reference = new Vec3().set(row.references[i]);
        reference.scale(reference.norm() > 0 ? 1 : Double.NaN).store(references, p * rows + i);
      }
    }
    source.truth().store(truth, rows);
    source.bias().store(bias, rows++);
  }

  public Samples samples() {
    return new Samples(
        cut(time),
        cut(gyro),
        cut(directions),
        model.references(),
        model.noise(),
        model.start(),
        cut(references));
  }

  public Truth truth() {
    return new Truth(Track.withoutSignFlips(cut(truth)), null, cut(bias));
  }

  private double[] cut(double[] all) {
    return all == null || rows == time.length
        ? all
        : Arrays.copyOf(all, all.length / time.length * rows);
  }
}
