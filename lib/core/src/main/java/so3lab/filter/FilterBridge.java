package so3lab.filter;

import so3lab.data.Estimate;
import so3lab.filter.core.BiasPrior;
import so3lab.filter.core.Estimator;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Stepper;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class FilterBridge {
  private FilterBridge() {}

  public static Stepper stepper(DirectionFilter filter, Model model, int runs) {
    return filter.stepper(model, runs);
  }

  public static Noise noise(DirectionFilter filter, Model model) {
    return filter.noise(model);
  }

  public static BiasPrior biasPrior(DirectionFilter filter) {
    return filter.biasPrior();
  }

  public static boolean isBatched(DirectionFilter filter) {
    return filter.isBatched();
  }

  public static Estimate runUntilDiverged(DirectionFilter filter, Samples samples) {
    return filter.runUntilDiverged(samples);
  }

  public static Estimator estimator(DirectionFilter filter) {
    return filter.estimator();
  }
}
