package so3lab.filter;

import java.util.EnumSet;
import java.util.Set;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Setup;
import so3lab.filter.riccati.RiccatiKernel;
import so3lab.internal.stream.Stepper;

/** The paper's estimator with a user's equation for its gain. */
record CustomGain(GainLaw law) implements Estimator {
  @Override
  public Set<Option> options() {
    return EnumSet.of(
        Option.INITIAL_GAIN, Option.EULER, Option.EQUATIONS, Option.MOVING_REFERENCES);
  }

  @Override
  public boolean isBatched(boolean equations) {
    return true;
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    return new GainLawStepper(setup, law, runs, each -> new RiccatiKernel(each, 0, Curvature.NONE));
  }
}
