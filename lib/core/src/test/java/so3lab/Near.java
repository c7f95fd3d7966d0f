package so3lab;

import static org.assertj.core.api.Assertions.assertThat;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;

/** Comparisons of ND4J arrays, in which NaN never passes. */
public final class Near {
  private Near() {}

  /** Returns the largest absolute difference, or NaN if there is one. */
  public static double gap(INDArray a, INDArray b) {
    assertThat(a.shape()).isEqualTo(b.shape());
    double[] x = Flat.values(a);
    double[] y = Flat.values(b);
    double gap = 0;
    for (int i = 0; i < x.length; i++) {
      gap = Math.max(gap, Math.abs(x[i] - y[i]));
    }
    return gap;
  }

  public static void assertClose(INDArray actual, INDArray expected, double tolerance) {
    assertThat(gap(actual, expected)).isBetween(0.0, tolerance);
  }

  /** Returns the last item along the first axis. */
  public static INDArray last(INDArray array) {
    return array.slice(array.size(0) - 1);
  }
}
