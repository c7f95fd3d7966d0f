package so3lab.internal.stream;

/**
 * The true attitude of each row of a recording.
 *
 * @param quaternions [n,4], unit, body to world, NaN where unknown
 * @param scored [n], the rows that count in a score, or null for all
 * @param bias [n,3], the gyro's error beside its white noise, rad/s, or null if unknown
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record Truth(double[] quaternions, boolean[] scored, double[] bias) {
  /** Takes a truth that knows nothing of the gyro. */
  public Truth(double[] quaternions, boolean[] scored) {
    this(quaternions, scored, null);
  }
}
