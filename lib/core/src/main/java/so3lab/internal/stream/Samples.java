package so3lab.internal.stream;

import so3lab.internal.algebra.Quat;

/**
 * The flat arrays behind a recording of directions. Nobody writes to them once they are here.
 *
 * @param time [n], s, not decreasing
 * @param gyro [n,3], rad/s, finite
 * @param directions [n,p,3], NaN where not measured
 * @param references [p,3]; zeros if they change with time
 * @param noise the recording's own g and k, or null if unknown
 * @param start where a filter starts unless told otherwise
 * @param moving [n,p,3], the references of each row, NaN where unknown; null if they are fixed
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record Samples(
    double[] time,
    double[] gyro,
    double[] directions,
    double[] references,
    Noise noise,
    Quat start,
    double[] moving) {
  /** Takes references that are fixed. */
  public Samples(
      double[] time,
      double[] gyro,
      double[] directions,
      double[] references,
      Noise noise,
      Quat start) {
    this(time, gyro, directions, references, noise, start, null);
  }

  /** Returns row j, which follows the given one. {@link Model#row} comes before row 0. */
  public Row next(Row row, int j) {
    Row next = row.next(time[j], gyro, directions, j);
    return moving == null ? next : next.withReferences(moving, j);
  }

  public Model model() {
    return new Model(references, moving != null, noise, start);
  }

  /** Returns p, the number of directions. */
  public int count() {
    return references.length / 3;
  }
}
