package so3lab.internal.stream;

/** One filter stepping through several runs side by side. */
public interface Stepper {
  /** Returns the state in each run. */
  RunState[] states();

  /** Takes the next row of each run, from row 0 on. The rows share one time. */
  void step(Row[] rows);
}
