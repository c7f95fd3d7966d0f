package so3lab.study.allan;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import so3lab.internal.algebra.Vec3;

/** The times, s, between which a body lay still. It is judged in blocks of half a second. */
public record StillStretch(double from, double to) {
  private static final double BLOCK_SECONDS = 0.5;
  private static final int LEAST_BLOCK_SAMPLES = 10;

  /** Noise does not reach this many times its usual size, even in a log of days. */
  private static final double UNUSUAL = 8;

  /** A change of rate below this, rad/s, is never movement: a coarse gyro flickers as much. */
  private static final double SLIGHT_RATE = Math.toRadians(0.05);

  /** A change of rate above this and above the white noise, rad/s, is movement however usual. */
  private static final double CLEAR_RATE = Math.toRadians(0.5);

  /** A direction that has moved by this share of its length, about 2°, has turned. */
  private static final double TURN = 0.035;

  /**
   * Returns the longest stretch in which the gyro's rate was steady and a direction kept its place.
   * The direction shows a steady turn, which to the gyro looks like a bias.
   */
  public static StillStretch longest(SensorSamples gyro, SensorSamples direction) {
    Blocks rates = new Blocks(gyro);
    double[] jumps = IntStream.range(0, rates.count).mapToDouble(rates::jump).toArray();
    double usual = Math.max(SLIGHT_RATE, UNUSUAL * StatUtils.percentile(jumps, 50));
    double mostJump = Math.min(usual, Math.max(CLEAR_RATE, rates.mostByNoise()));
    double mostJitter = Math.max(SLIGHT_RATE, rates.quietJitter) * UNUSUAL / 2;
    Blocks places = new Blocks(direction);

    StillStretch best = new StillStretch(gyro.time(0), gyro.time(0));
    int first = 0;
    int firstPlace = 0;
    int place = 0;
    for (int b = 0; b < rates.count; b++) {
      while (place + 1 < places.count && places.start(place + 1) <= rates.start(b)) {
        place++;
      }
      firstPlace = b == first ? place : firstPlace;
      if (jumps[b] > mostJump
          || rates.jitters[b] > mostJitter
          || places.turned(firstPlace, place)) {
        first = b + 1;
      } else if (rates.end(b) - rates.start(first) > best.to - best.from) {
        best = new StillStretch(rates.start(first), rates.end(b));
      }
    }
    return best;
  }

  /** Returns whether a direction ever left the place where it began. */
  public static boolean turns(SensorSamples direction) {
    Blocks places = new Blocks(direction);
    return IntStream.range(0, places.count).anyMatch(b -> places.turned(0, b));
  }

  /** A sensor's samples in blocks of equal size. The last block takes the remainder too. */
  private static final class Blocks {
    final SensorSamples samples;
    final int size;
    final int count;
    final Vec3[] means;
    final double[] jitters;
    final double quietJitter;

    Blocks(SensorSamples samples) {
      this.samples = samples;
      double inBlock = Math.min(BLOCK_SECONDS / samples.interval(), samples.size());
      size = Math.max(LEAST_BLOCK_SAMPLES, (int) inBlock);
      count = samples.size() / size;
      means = new Vec3[count];
      jitters = new double[count];
      for (int b = 0; b < count; b++) {
        means[b] = samples.mean(b * size, after(b));
        jitters[b] = samples.jitter(b * size, after(b));
      }
      quietJitter = StatUtils.percentile(jitters, 25);
    }

    int after(int b) {
      return b == count - 1 ? samples.size() : (b + 1) * size;
    }

    double start(int b) {
      return samples.time(b * size);
    }

    double end(int b) {
      return samples.time(after(b) - 1);
    }

    double distance(int a, int b) {
      return new Vec3().set(means[a]).add(-1, means[b]).norm();
    }

    /** Returns how far a block's mean is from the farther of its neighbours'. */
    double jump(int b) {
      return Math.max(distance(b, Math.max(0, b - 1)), distance(b, Math.min(count - 1, b + 1)));
    }

    /** Returns the most by which white noise sets two blocks' means apart. */
    double mostByNoise() {
      return UNUSUAL * quietJitter / Math.sqrt(size);
    }

    boolean turned(int a, int b) {
      return count > 0 && distance(a, b) > Math.max(TURN * means[a].norm(), mostByNoise());
    }
  }
}
