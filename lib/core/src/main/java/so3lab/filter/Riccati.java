package so3lab.filter;

import java.util.EnumSet;
import java.util.Set;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.filter.riccati.RiccatiKernel;
import so3lab.filter.riccati.SplitKernel;
import so3lab.internal.stream.Stepper;

/** One of the built-in Riccati filters, in both its forms. */
interface Riccati extends Estimator, GainLaw {
  Curvature curvature();

  /** Returns the state of one run, for the Euler scheme or the ND4J equations. */
  default RiccatiKernel kernel(Setup setup, double gammaWeight) {
    return new RiccatiKernel(setup, gammaWeight, curvature());
  }

  @Override
  default Set<Option> options() {
    return EnumSet.complementOf(EnumSet.of(Option.BIAS_PRIOR, Option.CHORDAL_BOUND));
  }

  @Override
  default boolean isBatched(boolean equations) {
    return equations;
  }

  /** At zero error GAME's terms vanish. */
  @Override
  default double settledGain(double g, double lambda) {
    return g / Math.sqrt(lambda - Math.pow(gamma(), -2));
  }

  @Override
  default Stepper start(Setup setup, int runs) {
    double gammaWeight = setup.gammaWeight(gamma());
    if (isBatched(setup.equations())) {
      return new GainLawStepper(setup, this, runs, each -> kernel(each, gammaWeight));
    }
    return setup.euler()
        ? Kernel.each(runs, () -> kernel(setup, gammaWeight))
        : Kernel.each(runs, () -> new SplitKernel(setup, gammaWeight, curvature()));
  }
}
