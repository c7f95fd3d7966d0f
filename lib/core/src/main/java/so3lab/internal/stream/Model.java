package so3lab.internal.stream;

import java.util.Arrays;
import so3lab.internal.algebra.Quat;

/**
 * What a filter knows of its data before the first row.
 *
 * @param references [p,3]; zeros if they change with time
 * @param moving whether they do, so that only each {@link Row} knows them
 * @param noise the data's own g and k, or null if unknown
 * @param start where a filter starts unless told otherwise
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
public record Model(double[] references, boolean moving, Noise noise, Quat start) {
  /** Returns the place before row 0. */
  public Row row() {
    return new Row(references);
  }

  /** Returns weights that count each direction only for the share of rows in which it is due. */
  public double[] averaged(double[] weights) {
    double[] averaged = weights.clone();
    Arrays.setAll(
        averaged,
        i -> weights[i] * (noise == null || noise.shares() == null ? 1 : noise.shares()[i]));
    return averaged;
  }

  /** Returns γ* of the data's own mean information. The references must be fixed. */
  public double gammaFloor() {
    return References.gammaFloor(
        References.information(references, averaged(noise.weights(count()))));
  }

  /** Returns p, the number of directions. */
  public int count() {
    return references.length / 3;
  }
}
