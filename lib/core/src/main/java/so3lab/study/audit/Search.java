package so3lab.study.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import so3lab.internal.Gaussian;
import so3lab.internal.Progress;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * Looks for the disturbance with the largest energy gain, knowing nothing of the filter but what it
 * answers. A plan gives δ and each εᵢ, in the world's axes, at knots that crowd towards the start,
 * and blends them in between: [knots, 1 + p, 3].
 *
 * <p>There are two known hills. On one, the gyro and the directions tell the same modest lie. On
 * the other, the estimate is shoved to the far side, and held there by reports that are nearly
 * midway. The search tries a few plans on each, and climbs from the best, with more and more knots,
 * by the (1+1) evolution strategy. That needs no gradient, which a filter that jumps does not have.
 */
public final class Search extends Opponent {
  private static final int[] KNOTS = {1, 3, 9};

  /** A plan, and the peak gain that it reached. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
  private record Trial(double[] plan, double gain) {}

  private final Referee referee;
  private final int width;
  private final int trials;
  private final Gaussian random = new Gaussian(new SplittableRandom(1));
  private double[] plan;
  private int tried;

  /** Searches, by running the referee's filter this many times. */
  public Search(AuditRun course, Referee referee, int trials) {
    super(course);
    this.referee = referee;
    this.trials = trials;
    width = 3 + 3 * course.k.length;
    List<double[]> conspiracies = new ArrayList<>(List.of(new double[width]));
    List<double[]> reversals = new ArrayList<>();
    PrincipalAxes axes = MidpointLiar.axes(course);
    for (int index = 0; index < 3; index++) {
      Vec3 axis = axes.axis(index);
      for (double angle : new double[] {0.1, -0.1, 1, -1}) {
        conspiracies.add(conspiracy(axis, angle));
      }
      reversals.add(lie(axis, Math.PI, 0.49));
      reversals.add(lie(axis, Math.PI, 0.51));
      for (int length = 1; length <= 3; length++) {
        reversals.add(reversal(axis, length));
      }
    }
    try (Progress progress = Progress.start("Searching for the worst disturbance")) {
      Trial near = climb(conspiracies, (trials + 1) / 2, progress);
      Trial far = climb(reversals, trials, progress);
      plan = (far.gain > near.gain ? far : near).plan;
    }
  }

  /** Tries the openings, and climbs from the best until so many plans have been tried in all. */
  private Trial climb(List<double[]> openings, int until, Progress progress) {
    Trial best = new Trial(openings.get(0), -1);
    for (int i = 0; i < openings.size() && tried < until; i++) {
      best = better(best, openings.get(i), progress);
    }
    for (int level = 0; level < KNOTS.length; level++) {
      best = new Trial(withKnots(best.plan, KNOTS[level]), best.gain);
      double stride = 0.2;
      for (int left = (until - tried) / (KNOTS.length - level); left > 0; left--) {
        Trial next = better(best, near(best.plan, stride), progress);
        // The stride settles where one trial in five succeeds, and starts afresh if none does.
        stride *= next.gain > best.gain ? 1.5 : 0.9;
        stride = stride < 1e-3 ? 0.5 : Math.min(stride, 1);
        best = next;
      }
    }
    return best;
  }

  /** Returns the plan in which the directions pretend a turn, and the gyro spends as much. */
  private double[] conspiracy(Vec3 axis, double angle) {
    double[] steady = lie(axis, angle, 1);
    new Vec3().set(axis).scale(Math.copySign(length(steady), angle)).store(steady, 0);
    return steady;
  }

  /**
   * Returns the plan that pretends a large turn for so many knots, and then reports just past
   * midway.
   */
  private double[] reversal(Vec3 axis, int length) {
    double[] knots = withKnots(lie(axis, Math.PI, 0.51), KNOTS[KNOTS.length - 1]);
    for (int knot = 0; knot <= length; knot++) {
      System.arraycopy(lie(axis, knot < length ? 2.2 : 3, 1), 0, knots, knot * width, width);
    }
    return knots;
  }

  /** Returns the plan that reports each direction this share of the way to its turned self. */
  private double[] lie(Vec3 axis, double angle, double share) {
    Mat3 turn = new Mat3().set(new Quat().setExp(angle, axis));
    double[] steady = new double[width];
    for (int i = 0; i < course.k.length; i++) {
      Vec3 reference = course.typicalReference(i);
      Vec3 epsilon = new Vec3().setProduct(turn, reference).add(-1, reference);
      epsilon.scale(share / course.k[i]).store(steady, 1 + i);
    }
    return steady;
  }

  /** Plays a plan, and returns it or the best so far. A filter that diverges has lost outright. */
  private Trial better(Trial best, double[] candidate, Progress progress) {
    Require.notInterrupted();
    progress.update(++tried, trials);
    plan = candidate;
    Ledger ledger = referee.book(this, course.time);
    double gain = ledger.divergence == null ? ledger.peakGain() : Double.POSITIVE_INFINITY;
    return gain <= best.gain ? best : new Trial(candidate, gain);
  }

  /** Returns a random neighbour: by turns, with every knot moved, and with one moved further. */
  private double[] near(double[] centre, double stride) {
    double rms = length(centre) / Math.sqrt(centre.length);
    int knots = centre.length / width;
    int knot = tried / 2 % knots;
    boolean whole = tried % 2 == 0;
    double[] moved = centre.clone();
    for (int i = whole ? 0 : knot * width; i < (whole ? moved.length : (knot + 1) * width); i++) {
      moved[i] += stride * (rms > 0 ? rms : 1) * (whole ? 1 : Math.sqrt(knots)) * random.next();
    }
    return moved;
  }

  private static double length(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(x -> x * x).sum());
  }

  /** Returns the same plan on at least this many knots. */
  private double[] withKnots(double[] coarse, int knots) {
    if (coarse.length >= width * knots) {
      return coarse;
    }
    double[] fine = new double[width * knots];
    for (int at = 0; at < fine.length / 3; at++) {
      int knot = 3 * at / width;
      read(coarse, knot / (knots - 1.0), at % (width / 3), new Vec3()).store(fine, at);
    }
    return fine;
  }

  /** Writes a plan's δ (part 0) or εᵢ (part 1 + i), this share of the way through its knots. */
  private Vec3 read(double[] from, double share, int part, Vec3 out) {
    int last = from.length / width - 1;
    int knot = (int) (share * last);
    double past = share * last - knot;
    Vec3 next = new Vec3().load(from, Math.min(knot + 1, last) * width / 3 + part);
    return out.load(from, knot * width / 3 + part).scale(1 - past).add(past, next);
  }

  private void act(int part, Vec3 out) {
    read(plan, Math.sqrt(row.time / course.time[course.rows() - 1]), part, out);
    out.setTransposedProduct(truth, out);
  }

  @Override
  void push(Vec3 delta) {
    act(0, delta);
  }

  @Override
  void lie(int i, Vec3 epsilon) {
    act(1 + i, epsilon);
  }
}
