package so3lab.filter;

/**
 * A filter of your own for one run, written on {@link so3lab.geometry.Matrix}. Each run gets a new
 * instance, which one thread uses, so it keeps its state in fields.
 *
 * <pre>{@code
 * class GyroOnly implements CustomFilter {
 *   Matrix R;
 *   GyroOnly(Matrix start) { R = start; }
 *   public void step(Sample s) { R = R.times(Rot.exp(s.gyro().times(s.dt()))); }
 *   public Belief belief() { return Belief.of(R); }
 * }
 * var filter = Filters.custom("Gyro only", GyroOnly::new);
 * }</pre>
 *
 * <p>A run counts as diverged once its attitude or covariance is not finite, a variance is
 * negative, or {@link #step} throws an {@link ArithmeticException}, as a singular matrix does.
 *
 * @see Filters#custom
 */
public interface CustomFilter {
  /** Takes a row, from row 1 on. Row 0 of an estimate is the initial state. */
  void step(Sample sample);

  /** Returns the present state. It is asked for at the start, and after each step. */
  Belief belief();
}
