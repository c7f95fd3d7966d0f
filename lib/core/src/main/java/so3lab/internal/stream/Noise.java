package so3lab.internal.stream;

import java.util.Arrays;
import so3lab.internal.Require;
import so3lab.internal.Text;

/**
 * The paper's scales of disturbance.
 *
 * @param g of the gyro, rad/s
 * @param k of each direction, or one value for all
 * @param shares the share of rows in which each direction is due, or null for all rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
public record Noise(double g, double[] k, double[] shares) {
  /** Returns checked scales, with a copy of k. */
  public static Noise of(double g, double... k) {
    Require.positive("g", g, "give the gyro's noise in rad/s");
    Require.positive(
        "The number of k", Require.present("k", k).length, "give g, then one k or more");
    for (int i = 0; i < k.length; i++) {
      Require.positive(k.length == 1 ? "k" : "k[" + i + "]", k[i], "give the direction's noise");
    }
    return new Noise(g, k.clone(), null);
  }

  /** Returns kᵢ⁻² for each of p directions. */
  public double[] weights(int p) {
    return Arrays.stream(k(p)).map(each -> 1 / (each * each)).toArray();
  }

  /** Returns a k for each of p directions. */
  public double[] k(int p) {
    if (k.length != 1 && k.length != p) {
      throw new IllegalArgumentException(
          "k = "
              + Text.numbers(k)
              + " has "
              + k.length
              + " values, but there are "
              + p
              + " directions: give withNoise one k for all, or one for each.");
    }
    double[] each = new double[p];
    Arrays.setAll(each, i -> k[i % k.length]);
    return each;
  }

  @Override
  public String toString() {
    return "g = "
        + Text.number(g, 4)
        + ", k = "
        + (k.length == 1 ? Text.number(k[0], 4) : Text.numbers(k));
  }
}
