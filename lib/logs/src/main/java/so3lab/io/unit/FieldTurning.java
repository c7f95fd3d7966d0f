package so3lab.io.unit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.io.clock.Clock;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Series;

/**
 * Tests a scale of the gyro, or axes of the magnetometer, against a field with an unknown offset c.
 * Carried along by the right gyro, R (m − c) stands still. So c is fitted to make it vary least
 * within windows of the log, and what is left is compared with how much m itself varies there.
 */
public final class FieldTurning {
  /** A window long enough for a slow turn to show, and short enough for a gyro's bias not to, s. */
  public static final double LONG = 2;

  /** A window within which even a disturbed field changes little, s. */
  static final double SHORT = 0.4;

  private static final int MOST_WINDOWS = 40;
  private static final int FEWEST_WINDOWS = 3;
  private static final int FEWEST_SAMPLES = 4;

  /** A right gyro leaves at most this share of the field's variance unexplained. */
  private static final double UNEXPLAINED = 0.5;

  /**
   * The price of the field's own square. Without it, a gyro that is far too slow would fit, by
   * turning a field that is far too strong about a distant offset.
   */
  private static final double RIDGE = 1e-4;

  /** A variance below this share of the reading's square is noise. */
  private static final double FLOOR = 1e-4;

  /** No offset is so large that the Earth's field is less than this share of the reading. */
  private static final double WEAKEST_SHARE = 0.03;

  private static final double[] BASIS = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  /** Means over one window: of R, of R times each component of m, of m, and of |m|². */
  private record Means(Mat3 turn, List<Mat3> weighted, Vec3 field, double square) {}

  private final double[] t;
  private final double[] gyro;
  private final double[] field;
  private final int rows;
  private final int[] starts;
  private final Map<Double, List<Means>> means = new HashMap<>();

  /** Takes the gyro in any unit, and the field, [n,3], with NaN where not measured. */
  public FieldTurning(Clock clock, double[] gyro, double[] field, double span) {
    t = clock.time();
    this.gyro = gyro;
    this.field = field;
    rows =
        Math.max(FEWEST_SAMPLES, Math.min((int) (span / clock.step()), t.length / FEWEST_WINDOWS));
    double[] turned = new double[t.length / rows];
    Arrays.setAll(turned, w -> turned(w * rows, 3 * clock.longestStep()));
    // The windows in which the gyro turns most, and no others that add only noise.
    double top = Math.min(1, (FEWEST_WINDOWS - 1.0) / Math.max(1, turned.length - 1));
    double least = 0.2 * Series.quantile(Series.finite(turned), 1 - top);
    int[] lively = Series.where(turned.length, w -> turned[w] >= least);
    starts = IntStream.of(Series.spread(lively, MOST_WINDOWS)).map(w -> w * rows).toArray();
  }

  /** Returns the gyro's summed size over a window, or NaN if that has a gap or too few samples. */
  private double turned(int from, double longestStep) {
    double sum = 0;
    int samples = 0;
    for (int j = from; j < from + rows; j++) {
      if (j > from && t[j] - t[j - 1] > longestStep) {
        return Double.NaN;
      }
      sum += Math.abs(gyro[3 * j]) + Math.abs(gyro[3 * j + 1]) + Math.abs(gyro[3 * j + 2]);
      samples += Series.isMeasured(field, 3, j) ? 1 : 0;
    }
    return samples < FEWEST_SAMPLES ? Double.NaN : sum;
  }

  /** Returns whether the gyro, times this scale, is in rad/s by clear evidence. */
  boolean confirms(double scale) {
    double left = unexplained(scale, AxisMap.SAME);
    return left < UNEXPLAINED
        && DoubleStream.of(4, 16, 32, 64)
            .allMatch(faster -> unexplained(faster * scale, AxisMap.SAME) > 0.7 * left);
  }

  /** Returns whether the field turns with the gyro, in rad/s, as it is and not in other axes. */
  boolean refutes(AxisMap axes) {
    return unexplained(1, AxisMap.SAME) < Math.min(UNEXPLAINED, unexplained(1, axes) / 4);
  }

  /**
   * Returns the axes in which the field turns with the gyro, in rad/s, far better than in its own;
   * several if the motion does not tell them apart. The opposite of each fits equally well.
   */
  public List<AxisMap> betterAxes() {
    double own = unexplained(1, AxisMap.SAME);
    if (own < UNEXPLAINED) {
      return List.of();
    }
    double least =
        AxisMap.rotations().stream().mapToDouble(axes -> unexplained(1, axes)).min().orElse(1);
    return least < Math.min(UNEXPLAINED, own / 4)
        ? AxisMap.rotations().stream().filter(axes -> unexplained(1, axes) < 2 * least).toList()
        : List.of();
  }

  /** Returns the share of the field's variance that is left at the best offset; 1 if none fits. */
  private double unexplained(double scale, AxisMap axes) {
    if (starts.length < FEWEST_WINDOWS) {
      return 1;
    }
    // With A the mean of R and h that of R m, a window leaves (1 + RIDGE) |m − c|² − |h − A c|².
    Mat3 normal = new Mat3().clear();
    Vec3 right = new Vec3();
    Vec3 fields = new Vec3();
    Vec3 v = new Vec3();
    double left = 0;
    double squares = 0;
    double weights = 0;
    double variance = 0;
    means.computeIfAbsent(scale, s -> IntStream.of(starts).mapToObj(j -> carry(j, s)).toList());
    for (Means window : means.get(scale)) {
      Vec3 h = new Vec3();
      for (int k = 0; k < 3; k++) {
        h.add(1, v.setProduct(window.weighted.get(k), axes.map(BASIS, k, new Vec3())));
      }
      Vec3 m =
          axes.map(new double[] {window.field.x, window.field.y, window.field.z}, 0, new Vec3());
      // Each window counts alike, so that a few with a disturbance do not outweigh the rest.
      double weight = 1 / Math.max(window.square - m.dot(m), FLOOR * window.square);
      Mat3 square = new Mat3().setProduct(new Mat3().set(window.turn).transpose(), window.turn);
      normal.add(weight * (1 + RIDGE), Mat3.identity()).add(-weight, square);
      right.add(weight * (1 + RIDGE), m).add(-weight, v.setTransposedProduct(window.turn, h));
      fields.add(weight, m);
      left += weight * ((1 + RIDGE) * window.square - h.dot(h));
      squares += weight * window.square;
      weights += weight;
      variance += weight * (window.square - m.dot(m));
    }
    Vec3 offset = new Vec3().setProduct(new Mat3().setCofactors(normal), right);
    offset.scale(1 / normal.determinant());
    double earth = squares - 2 * offset.dot(fields) + weights * offset.dot(offset);
    double share = (left - offset.dot(right)) / variance;
    return earth > WEAKEST_SHARE * WEAKEST_SHARE * squares && share >= 0 ? share : 1;
  }

  private Means carry(int start, double scale) {
    Mat3 sum = new Mat3().clear();
    List<Mat3> weighted = Stream.generate(() -> new Mat3().clear()).limit(3).toList();
    Vec3 mean = new Vec3();
    double square = 0;
    double weight = 1.0 / Series.where(rows, j -> Series.isMeasured(field, 3, start + j)).length;
    Quat q = new Quat();
    Quat turn = new Quat();
    Mat3 r = new Mat3();
    Vec3 v = new Vec3();
    Vec3 before = new Vec3();
    for (int j = start; j < start + rows; j++) {
      if (j > start) {
        v.load(gyro, j).add(1, before.load(gyro, j - 1));
        q.setProduct(q, turn.setExp(0.5 * scale * (t[j] - t[j - 1]), v));
      }
      if (v.load(field, j).isFinite()) {
        sum.add(weight, r.set(q));
        for (int k = 0; k < 3; k++) {
          weighted.get(k).add(weight * field[3 * j + k], r);
        }
        mean.add(weight, v);
        square += weight * v.dot(v);
      }
    }
    return new Means(sum, weighted, mean, square);
  }
}
