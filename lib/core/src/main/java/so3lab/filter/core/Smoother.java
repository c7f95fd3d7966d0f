package so3lab.filter.core;

import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Stepper;
import so3lab.internal.stream.Track;

/** An estimator that needs the whole recording. */
public interface Smoother extends Estimator {
  /** Returns the estimate at every row. */
  Track smooth(Setup setup, Samples samples);

  @Override
  default Stepper start(Setup setup, int runs) {
    throw new IllegalArgumentException(
        setup.name()
            + " uses later samples, so it cannot take one at a time: call run, or use"
            + " Filters.chordal().");
  }
}
