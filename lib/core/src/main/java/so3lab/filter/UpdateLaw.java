package so3lab.filter;

import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A whole filter, a row at a time. An instance serves one batch of runs from start to end, so it
 * may keep state of its own in fields.
 *
 * @see Filters#updateLaw
 */
@FunctionalInterface
public interface UpdateLaw {
  /** Returns R̂ at this row, [runs,3,3], given R̂ at the row before and this row's samples. */
  INDArray next(Step step);

  /** Sees row 0, where it may {@linkplain Step#report report} its initial state. */
  default void start(Step step) {}
}
