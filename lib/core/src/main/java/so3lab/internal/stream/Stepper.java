package so3lab.internal.stream;

import java.util.List;

/** One filter stepping through several runs side by side. */
public interface Stepper {
  /** Returns the state in each run. */
  RunState[] states();

  /** Takes the next row of each run, from row 0 on. The rows share one time. */
  void step(Row[] rows);

  /** Returns what a reader of a run's rows so far must know. */
  default List<String> notes(int run) {
    return states()[run].notes();
  }
}
