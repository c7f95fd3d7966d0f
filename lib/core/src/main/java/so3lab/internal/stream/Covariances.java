package so3lab.internal.stream;

import java.util.Arrays;

/**
 * A covariance for each row of an estimate.
 *
 * @param states m, the size of each
 * @param triangles [n, m (m + 1) / 2], the lower triangles row by row; NaN before the first report
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record Covariances(int states, double[] triangles) {
  /** Returns the numbers kept for each row. */
  public static int width(int states) {
    return states * (states + 1) / 2;
  }

  /** Writes row j from what a filter reports. */
  public void store(int j, Reports reports) {
    int at = j * width(states);
    for (int row = 0; row < states; row++) {
      for (int column = 0; column <= row; column++) {
        triangles[at++] = reports.at(row, column);
      }
    }
  }

  /** Returns an element of row j's covariance. */
  public double get(int j, int row, int column) {
    return triangles[j * width(states) + width(Math.max(row, column)) + Math.min(row, column)];
  }

  /** Returns the whole matrices of the rows from {@code from} up to {@code to}, flat. */
  public double[] matrices(int from, int to) {
    int size = states * states;
    double[] full = new double[(to - from) * size];
    Arrays.setAll(full, i -> get(from + i / size, i % size / states, i % states));
    return full;
  }
}
