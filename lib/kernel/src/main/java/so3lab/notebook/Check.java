package so3lab.notebook;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.notebook.display.ArrayView;

/**
 * Claims that a notebook checks as it runs. Each prints one line that starts with ✓ if the claim
 * holds, and throws an {@link AssertionError} if it is false or meets a NaN. Unlike {@code assert},
 * they are never switched off.
 *
 * <p>Where two arrays are compared, the second has the shape of the first, or only its last axes:
 * one [3,3] matrix stands for every matrix of an [n,3,3] batch.
 */
public final class Check {
  private Check() {}

  /** Checks that the claim holds. */
  public static void that(String label, boolean holds) {
    report(label, holds, "");
  }

  /** Checks that |actual − expected| ≤ tolerance. */
  public static void close(String label, double actual, double expected, double tolerance) {
    boolean holds = Math.abs(actual - expected) <= tolerance(tolerance);
    String relation = holds ? " is within " : " is not within ";
    int digits = digitsToTell(actual, expected, holds);
    String claim = Text.number(actual, digits) + relation + brief(tolerance);
    report(label, holds, claim + " of " + Text.number(expected, digits));
  }

  /** Checks that every element is within the tolerance of one number. */
  public static void close(String label, INDArray actual, double expected, double tolerance) {
    close(label, Pairs.of(actual, expected), tolerance);
  }

  /** Checks that every element is within the tolerance of its counterpart. */
  public static void close(String label, INDArray actual, INDArray expected, double tolerance) {
    close(label, Pairs.of(label, actual, expected), tolerance);
  }

  /** Checks that actual ≤ limit. */
  public static void atMost(String label, double actual, double limit) {
    boolean holds = actual <= limit;
    int digits = digitsToTell(actual, limit, holds);
    String relation = holds ? " ≤ " : " is not at most ";
    report(label, holds, Text.number(actual, digits) + relation + Text.number(limit, digits));
  }

  /** Checks that no element is above the limit. */
  public static void atMost(String label, INDArray actual, double limit) {
    atMost(label, Pairs.of(actual, limit));
  }

  /** Checks that no element is above its counterpart. */
  public static void atMost(String label, INDArray actual, INDArray limit) {
    atMost(label, Pairs.of(label, actual, limit));
  }

  private static void close(String label, Pairs pairs, double tolerance) {
    int worst = pairs.worst((a, b) -> Math.abs(a - b));
    double error = Math.abs(pairs.left[worst] - pairs.right(worst));
    boolean holds = error <= tolerance(tolerance);
    String fault = pairs.describe(worst, " is not within " + brief(tolerance) + " of ");
    report(label, holds, holds ? "largest error " + brief(error) + pairs.count() : fault);
  }

  private static void atMost(String label, Pairs pairs) {
    int worst = pairs.worst((a, b) -> a - b);
    double margin = pairs.right(worst) - pairs.left[worst];
    boolean holds = margin >= 0;
    String fault = pairs.describe(worst, " is not at most ");
    report(label, holds, holds ? "smallest margin " + brief(margin) + pairs.count() : fault);
  }

  private static double tolerance(double tolerance) {
    return Require.nonNegative("tolerance", tolerance, "give the largest error to accept");
  }

  /** Returns enough digits that two numbers which fail a check do not print alike. */
  private static int digitsToTell(double a, double b, boolean holds) {
    return holds ? 4 : Text.number(a).equals(Text.number(b)) ? 17 : 6;
  }

  private static String brief(double value) {
    return Text.number(value, 2).replace('E', 'e');
  }

  private static void report(String label, boolean holds, String detail) {
    Require.present("label", label);
    if (!holds) {
      throw new AssertionError("Check failed: " + label + (detail.isEmpty() ? "" : ": " + detail));
    }
    System.out.println("✓ " + label + (detail.isEmpty() ? "" : "   (" + detail + ")"));
  }

  /** The elements of an array, each with the number that it is compared to. */
  private static final class Pairs {
    private final long[] shape;
    private final double[] left;
    private final double[] right;

    private Pairs(INDArray actual, double[] right) {
      this.shape = actual.shape();
      this.left = Flat.values(actual);
      this.right = right;
      Require.positive(
          "The number of elements in actual", left.length, "an empty array proves nothing");
    }

    static Pairs of(INDArray actual, double other) {
      return new Pairs(Require.present("actual", actual), new double[] {other});
    }

    static Pairs of(String label, INDArray actual, INDArray other) {
      long[] shape = Require.present("actual", actual).shape();
      long[] tail = Require.present("The second array", other).shape();
      int from = shape.length - tail.length;
      if (from < 0
          || other.isEmpty()
          || !Arrays.equals(shape, from, shape.length, tail, 0, tail.length)) {
        report(label, false, "the shape " + Text.shape(shape) + " is not " + Text.shape(tail));
      }
      return new Pairs(actual, Flat.values(other));
    }

    double right(int i) {
      return right[i % right.length];
    }

    /** Returns the index of the largest fault, where a NaN is larger than any number. */
    int worst(DoubleBinaryOperator fault) {
      int worst = 0;
      double largest = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < left.length; i++) {
        double value = fault.applyAsDouble(left[i], right(i));
        if (Double.compare(value, largest) > 0) {
          worst = i;
          largest = value;
        }
      }
      return worst;
    }

    String count() {
      return left.length == 1 ? "" : " in " + left.length + " numbers";
    }

    String describe(int i, String relation) {
      int digits = digitsToTell(left[i], right(i), false);
      String place =
          shape.length == 0 ? "" : " at " + Text.shape(ArrayView.unravel(i, shape, shape.length));
      return Text.number(left[i], digits) + place + relation + Text.number(right(i), digits);
    }
  }
}
