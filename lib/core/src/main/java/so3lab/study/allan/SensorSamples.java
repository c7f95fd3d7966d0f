package so3lab.study.allan;

import java.util.stream.IntStream;
import so3lab.internal.algebra.Vec3;

/** The rows in which one three-axis sensor measured something. */
public final class SensorSamples {
  /** A pause of this many mean intervals is a gap. Stamps that come in bursts pause for less. */
  private static final int GAP = 100;

  private final double[] time;
  private final double[] values;
  private final int[] rows;

  /** Takes time, [n], and values, [n,3], which are NaN where nothing was measured. */
  public SensorSamples(double[] time, double[] values) {
    this(time, values, measured(values));
  }

  private SensorSamples(double[] time, double[] values, int[] rows) {
    this.time = time;
    this.values = values;
    this.rows = rows;
  }

  private static int[] measured(double[] values) {
    Vec3 v = new Vec3();
    return IntStream.range(0, values.length / 3)
        .filter(j -> v.load(values, j).isFinite())
        .toArray();
  }

  /** Returns the samples from one time to another, both included. */
  public SensorSamples between(double from, double to) {
    return new SensorSamples(
        time, values, IntStream.of(rows).filter(j -> time[j] >= from && time[j] <= to).toArray());
  }

  public int size() {
    return rows.length;
  }

  public double time(int i) {
    return time[rows[i]];
  }

  double value(int i, int axis) {
    return values[3 * rows[i] + axis];
  }

  /** Returns the time from the first sample to the last, s. */
  public double span() {
    return size() < 2 ? 0 : time(size() - 1) - time(0);
  }

  /** Returns the mean time between samples outside the gaps, s. */
  public double interval() {
    return (span() - gaps()) / (size() - 1);
  }

  /** Returns the total length of the gaps, s. */
  public double gaps() {
    double longest = GAP * span() / size();
    return IntStream.range(1, size())
        .mapToDouble(i -> time(i) - time(i - 1))
        .filter(pause -> pause > longest)
        .sum();
  }

  /** Returns the mean of all samples. */
  public Vec3 mean() {
    return mean(0, size());
  }

  Vec3 mean(int from, int to) {
    Vec3 sum = new Vec3();
    Vec3 v = new Vec3();
    for (int i = from; i < to; i++) {
      sum.add(1, v.load(values, rows[i]));
    }
    return sum.scale(1.0 / (to - from));
  }

  /** Returns the RMS length of the change from one sample to the next. */
  double jitter(int from, int to) {
    double sum = 0;
    Vec3 v = new Vec3();
    Vec3 last = new Vec3();
    for (int i = from + 1; i < to; i++) {
      v.load(values, rows[i]).add(-1, last.load(values, rows[i - 1]));
      sum += v.dot(v);
    }
    return Math.sqrt(sum / (to - from - 1));
  }
}
