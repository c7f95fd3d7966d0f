package so3lab.internal;

/** The state of one filter in one run. */
public class Lane {
  /** R̂. */
  public final Mat3 attitude = new Mat3();

  /** P, or null for a filter that has none. */
  public final Sym3 gain;

  /** Why the run diverged, or null. Once it is set, attitude and gain mean nothing. */
  public String failure;

  public Lane(Quat start, Sym3 initialGain) {
    attitude.set(start);
    gain = initialGain == null ? null : new Sym3().set(initialGain);
  }
}
