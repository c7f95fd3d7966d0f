package so3lab.io.unit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.io.clock.Clock;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Series;

/**
 * Tests a scale of the gyro against a direction that is fixed in the world. Carried along by a gyro
 * of the right scale, gravity stands still. So each window of the log is cut in two, and the means
 * of the carried vector in the halves are compared.
 */
public final class Turning {
  /** Half-windows, s: short ones bear a biased gyro, and long ones average acceleration away. */
  private static final double[] SPANS = {0.06, 0.25, 1};

  private static final int ROWS_PER_SPAN = 12_000;
  private static final int MOST_WINDOWS = 120;
  private static final int FEWEST_WINDOWS = 5;

  /** The direction must turn by this much between halves, rad, to be evidence. */
  private static final double LEAST_TURN = 0.015;

  /** A right scale leaves at most this share of the turning unexplained. */
  private static final double UNEXPLAINED = 0.65;

  /** More than any gyro's bias, rad/s. */
  private static final double LARGEST_BIAS = 0.15;

  /** The mean angle between the halves, and the mean length of their means. */
  private record Halves(double angle, double length) {}

  private final double[] t;
  private final double[] gyro;
  private final double[] vectors;
  private final double step;
  private final double longestStep;
  private final List<Windows> levels = new ArrayList<>();

  /** Takes the gyro in any unit, and the vectors, [n,3], with NaN where not measured. */
  public Turning(Clock clock, double[] gyro, double[] vectors) {
    t = clock.time();
    step = clock.step();
    longestStep = Math.max(6 * step, clock.longestStep());
    this.gyro = gyro;
    this.vectors = vectors;
    // A log too short for these, perhaps because its time is in another unit, is cut up as it is.
    int piece = t.length / (5 * FEWEST_WINDOWS);
    if (piece >= 4 && piece < SPANS[0] / step) {
      levels.add(new Windows(piece));
    }
    for (double span : SPANS) {
      double half = Math.max(1, Math.rint(span / step));
      if (2 * half <= t.length && levels.stream().noneMatch(level -> level.half == half)) {
        levels.add(new Windows((int) half));
      }
    }
  }

  /** Returns whether the gyro, times this scale, is in rad/s by clear evidence. */
  boolean confirms(double scale) {
    return levels.stream().anyMatch(level -> level.confirms(scale, UNEXPLAINED, FEWEST_WINDOWS));
  }

  /** Does the same for one of many scales tried, which needs more evidence than an expected one. */
  public boolean proves(double scale) {
    return levels.stream().anyMatch(level -> level.confirms(scale, 0.45, 3 * FEWEST_WINDOWS))
        && levels.stream()
            .noneMatch(l -> l.starts.length > 0 && l.fit(scale).angle > 1.1 * l.fit(0).angle);
  }

  /** Returns whether the direction is so many times stiller than the scaled gyro has it. */
  boolean refutes(double scale, double times) {
    return levels.stream().anyMatch(level -> level.refutes(scale, times));
  }

  /**
   * Returns the other axes of the vector in which it turns with the gyro times this sign: several
   * if the motion does not tell them apart. The gyro must be in rad/s.
   */
  public List<AxisMap> betterAxes(int sign) {
    Windows level =
        levels.stream().filter(l -> l.half * step > 2 * SPANS[0]).findFirst().orElse(null);
    if (level == null
        || level.starts.length < 3 * FEWEST_WINDOWS
        || confirms(1)
        || level.fit(0).angle < LEAST_TURN) {
      return List.of();
    }
    List<AxisMap> all = AxisMap.rotations();
    double[] angles = all.stream().mapToDouble(axes -> level.measure(sign, axes).angle).toArray();
    double least = Series.quantile(angles, 0);
    return least < 0.3 * Math.min(level.fit(0).angle, level.fit(1).angle)
        ? IntStream.of(Series.where(angles.length, i -> angles[i] <= 1.5 * least))
            .mapToObj(all::get)
            .toList()
        : List.of();
  }

  /** Returns the lengths of the carried vector's means over the longest windows there are. */
  public double[] strengths(double scale) {
    Windows level =
        levels.stream().filter(l -> l.starts.length > 0).reduce((a, b) -> b).orElse(null);
    return level == null
        ? Series.norms(vectors)
        : IntStream.of(level.starts)
            .mapToObj(start -> level.carry(start, scale, AxisMap.SAME))
            .mapToDouble(halves -> halves[0].add(1, halves[1]).norm() / 2)
            .toArray();
  }

  /** Windows of one length, spread over the parts of the log in which the gyro moves. */
  private final class Windows {
    private final int half;
    private final int[] starts;
    private final Map<Double, Halves> fits = new HashMap<>();

    Windows(int half) {
      this.half = half;
      double[] activity = new double[t.length / half];
      Arrays.setAll(activity, block -> activity(block * half));
      double[] pairs = new double[activity.length - 1];
      Arrays.setAll(pairs, b -> activity[b] + activity[b + 1]);
      double[] whole = Series.finite(pairs);
      double lively =
          Math.min(
              0.15 * Series.quantile(whole, 0.99),
              Series.quantile(whole, Math.max(0, 1 - 2.0 * FEWEST_WINDOWS / whole.length)));
      int[] usable = Series.where(pairs.length, b -> pairs[b] >= lively);
      int wanted = Math.max(8, Math.min(MOST_WINDOWS, ROWS_PER_SPAN / (2 * half)));
      starts = IntStream.of(Series.spread(usable, wanted)).map(block -> block * half).toArray();
    }

    /** Returns the gyro's summed size over a half, or NaN if it has a gap or no vector. */
    private double activity(int from) {
      double sum = 0;
      boolean seen = false;
      for (int j = from; j < from + half; j++) {
        if (j > 0 && t[j] - t[j - 1] > longestStep) {
          return Double.NaN;
        }
        sum += Math.abs(gyro[3 * j]) + Math.abs(gyro[3 * j + 1]) + Math.abs(gyro[3 * j + 2]);
        seen = seen || Series.isMeasured(vectors, 3, j);
      }
      return seen ? sum : Double.NaN;
    }

    boolean confirms(double scale, double unexplained, int fewest) {
      if (starts.length < fewest || fit(0).angle < LEAST_TURN) {
        return false;
      }
      // Far too large a scale spins the vector, whose mean then points steadily but is short.
      Halves fit = fit(scale);
      return fit.angle < unexplained * fit(0).angle
          && fit.length > 0.98 * fit(0).length
          && fit.angle <= fit(scale / 2).angle
          && fit.angle <= fit(scale * 2).angle;
    }

    boolean refutes(double scale, double times) {
      return starts.length > 0
          && fit(scale).angle > times * fit(0).angle + LARGEST_BIAS * half * step;
    }

    private Halves fit(double scale) {
      return fits.computeIfAbsent(scale, s -> measure(s, AxisMap.SAME));
    }

    private Halves measure(double scale, AxisMap axes) {
      double angle = 0;
      double length = 0;
      for (int start : starts) {
        Vec3[] halves = carry(start, scale, axes);
        angle +=
            Math.atan2(new Vec3().setCross(halves[0], halves[1]).norm(), halves[0].dot(halves[1]));
        length += halves[0].norm() + halves[1].norm();
      }
      return new Halves(angle / starts.length, length / starts.length);
    }

    /** Returns the means of the vector over the two halves, in the body frame of the start. */
    Vec3[] carry(int start, double scale, AxisMap axes) {
      Vec3[] means = {new Vec3(), new Vec3()};
      int[] counts = new int[2];
      Quat q = new Quat();
      Quat turn = new Quat();
      Mat3 r = new Mat3();
      Vec3 v = new Vec3();
      Vec3 scratch = new Vec3();
      for (int j = start; j < start + 2 * half; j++) {
        if (j > start) {
          v.load(gyro, j).add(1, scratch.load(gyro, j - 1));
          q.setProduct(q, turn.setExp(0.5 * scale * (t[j] - t[j - 1]), v));
        }
        if (axes.map(vectors, j, v).isFinite()) {
          int which = (j - start) / half;
          means[which].add(1, scratch.setProduct(r.set(q), v));
          counts[which]++;
        }
      }
      means[0].scale(1.0 / counts[0]);
      means[1].scale(1.0 / counts[1]);
      return means;
    }
  }
}
