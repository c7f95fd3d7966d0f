package so3lab.simulation;

import java.util.function.DoubleFunction;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * The solution of dR/dt = R ω(t)× from R(0) = I, at evenly spaced rows. It is integrated once, when
 * first needed, by a fourth-order Magnus method that halves its steps until they agree.
 */
final class Motion {
  static final int MOST_STEPS = 20_000_000;

  /** The error allowed over the whole duration, rad. */
  private static final double TOLERANCE = 1e-9;

  private static final int MOST_SAMPLES_PER_STEP = 200_000;

  /**
   * The integrated motion.
   *
   * @param turns [n,4], R(tⱼ) as quaternions
   * @param rates [n,3], the constant rate that turns R(tⱼ₋₁) into R(tⱼ), and ω(0) in row 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never written to, and never compared.
  record Path(double[] turns, double[] rates) {}

  final DoubleFunction<double[]> rate;
  final double step;
  final double duration;
  private Path path;
  private int samples;

  Motion(DoubleFunction<double[]> rate, double step, double duration) {
    this.rate = rate;
    this.step = step;
    this.duration = duration;
  }

  /** Returns the number of rows, both ends included. */
  int rows() {
    double steps = Math.floor(duration / step * (1 + 1e-12));
    Require.that(
        steps >= 1 && steps <= MOST_STEPS,
        "duration / step = " + Text.number(duration) + " s / " + Text.number(step) + " s",
        duration / step,
        "from 1 to " + MOST_STEPS + " steps",
        "change the duration or the step");
    return (int) steps + 1;
  }

  synchronized Path path() {
    if (path == null) {
      path = integrate(rows());
    }
    return path;
  }

  private Path integrate(int n) {
    Require.heap(
        "A scenario of " + n + " rows", 56.0 * n, "shorten the duration or lengthen the step");
    Path result = new Path(new double[4 * n], new double[3 * n]);
    Quat attitude = new Quat();
    Vec3 mean = new Vec3();
    samples = 0;
    Vec3 first = sample(0);
    attitude.store(result.turns(), 0);
    first.store(result.rates(), 0);
    for (int j = 1; j < n; j++) {
      Require.notInterrupted();
      samples = 0;
      double from = (j - 1) * step;
      double to = j * step;
      Vec3 last = sample(to);
      Quat turn = across(from, to, first, sample(0.5 * (from + to)), last);
      attitude.setProduct(attitude, turn).normalize().store(result.turns(), j);
      turn.log(mean).scale(1 / (to - from)).store(result.rates(), j);
      first = last;
    }
    return result;
  }

  /** Returns the turn over an interval, given the rate at its start, middle and end. */
  private Quat across(double from, double to, Vec3 first, Vec3 middle, Vec3 last) {
    double h = to - from;
    double centre = from + h / 2;
    Vec3 early = sample(from + h / 4);
    Vec3 late = sample(to - h / 4);
    Quat halves = magnus(h / 2, first, early, middle);
    halves.setProduct(halves, magnus(h / 2, middle, late, last));
    Quat gap = magnus(h, first, middle, last).conjugate();
    gap.setProduct(gap, halves);
    double disagreement = 2 * Math.sqrt(gap.x * gap.x + gap.y * gap.y + gap.z * gap.z);
    // Two half steps of a fourth-order method err by a fifteenth of their gap to the whole step.
    if (disagreement < Math.max(15 * TOLERANCE * h / duration, 1e-15) || h < 8 * Math.ulp(to)) {
      return halves;
    }
    return halves.setProduct(
        across(from, centre, first, early, middle), across(centre, to, middle, late, last));
  }

  private static Quat magnus(double h, Vec3 first, Vec3 middle, Vec3 last) {
    Vec3 sum = new Vec3().setCross(first, last).scale(h / 2);
    return new Quat().setExp(h / 6, sum.add(1, first).add(4, middle).add(1, last));
  }

  private Vec3 sample(double t) {
    double[] w = rate.apply(t);
    if (w == null || w.length != 3 || !Double.isFinite(w[0] + w[1] + w[2])) {
      throw refusal(t, w, "return three finite numbers in rad/s");
    }
    Vec3 v = new Vec3().load(w, 0);
    if (v.norm() * step >= Math.PI) {
      throw refusal(t, w, "that is half a turn or more in one step, so shorten the step");
    }
    if (++samples > MOST_SAMPLES_PER_STEP) {
      throw refusal(
          t,
          w,
          "it is too rough there to integrate, so make it a piecewise smooth function of t alone");
    }
    return v;
  }

  private static IllegalArgumentException refusal(double t, double[] w, String cure) {
    return new IllegalArgumentException(
        "rate gave "
            + (w == null ? "null" : Text.numbers(w))
            + " at t = "
            + Text.number(t)
            + " s: "
            + cure
            + ".");
  }
}
