package so3lab.filter;

import java.util.EnumSet;
import java.util.Set;
import so3lab.internal.Stepper;

/** One of the built-in Riccati filters, in both its forms. */
interface Riccati extends Estimator, GainLaw {
  /** Returns the fused form, for one run. */
  RiccatiKernel kernel(Setup setup, double gammaWeight);

  @Override
  default Set<Option> options() {
    return EnumSet.allOf(Option.class);
  }

  @Override
  default boolean isBatched(Form form) {
    return form == Form.EQUATIONS;
  }

  @Override
  default Stepper start(Setup setup, int runs) {
    double gammaWeight = setup.gammaWeight(gamma());
    return isBatched(setup.form())
        ? new GainLawStepper(setup, this, runs, () -> kernel(setup, gammaWeight))
        : Kernel.each(runs, () -> kernel(setup, gammaWeight));
  }
}
