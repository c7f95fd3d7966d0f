package so3lab.filter;

import java.util.EnumSet;
import java.util.Set;
import so3lab.internal.Stepper;

/** The paper's estimator with a user's equation for its gain. */
record CustomGain(GainLaw law) implements Estimator {
  @Override
  public Set<Option> options() {
    return EnumSet.allOf(Option.class);
  }

  @Override
  public boolean isBatched(Form form) {
    return true;
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    return new GainLawStepper(setup, law, runs, () -> new RiccatiKernel(setup, 0, Curvature.NONE));
  }
}
