package so3lab.internal;

import java.util.Arrays;

/**
 * The paper's scales of disturbance.
 *
 * @param g of the gyro, rad/s
 * @param k of each direction, or one value for all
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
public record Noise(double g, double[] k) {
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
}
