package so3lab.study.audit;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import so3lab.filter.DirectionFilter;
import so3lab.filter.FilterBridge;
import so3lab.filter.Scheme;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Estimator.Option;
import so3lab.geometry.Matrix;
import so3lab.internal.Require;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/** Finds where a filter's gain settles at zero error, in the world's axes and as dt → 0. */
public final class SettledGain {
  private static final int MOST_STEPS = 20_000;

  private SettledGain() {}

  /**
   * Returns the gain of a filter that believes in the information Λ and the gyro's noise g: 3×3, or
   * 6×3 if it has a bias that drifts.
   */
  public static Matrix of(
      DirectionFilter filter, Model model, Sym3 information, double g, double drift) {
    Estimator estimator = FilterBridge.estimator(filter);
    boolean six = FilterBridge.biasPrior(filter) != null;
    if (!six && !estimator.options().contains(Option.INITIAL_GAIN)) {
      throw refusal(filter, "has no gain P");
    }
    PrincipalAxes axes = new PrincipalAxes(information);
    double gammaWeight = Math.pow(estimator.gamma(), -2);
    if (!new Sym3().set(information).addDiagonal(-gammaWeight).isPositiveDefinite()) {
      throw refusal(filter, "has a γ at or below the floor γ*, so its gain never settles");
    }
    if (six) {
      // On each axis this is Farrenkopf's problem, with the information λ − γ⁻².
      DoubleUnaryOperator root = lambda -> Math.sqrt(lambda - gammaWeight);
      Matrix attitude =
          SmallErrors.matrix(
              axes.map(
                  l ->
                      Math.sqrt(g * g + 2 * drift / root.applyAsDouble(l))
                          / root.applyAsDouble(l)));
      Matrix bias = SmallErrors.matrix(axes.map(l -> -drift / root.applyAsDouble(l)));
      return drift > 0 ? Matrix.blocks(2, 1, attitude, bias) : attitude;
    }
    Sym3 solved = axes.map(lambda -> estimator.settledGain(g, lambda));
    if (!Double.isNaN(solved.trace())) {
      return SmallErrors.matrix(solved);
    }
    if (!estimator.options().contains(Option.EULER)) {
      throw refusal(filter, "is not the paper's estimator with a gain P");
    }
    return SmallErrors.matrix(byStepping(filter, model, information, g));
  }

  /** Runs a body at rest at R = I by Euler's scheme, whose fixed point is Ṗ = 0 at any step. */
  private static Sym3 byStepping(DirectionFilter filter, Model model, Sym3 information, double g) {
    // Every row has every direction here, so each gets the weight that it has on average.
    double[] k =
        Arrays.stream(model.averaged(FilterBridge.noise(filter, model).weights(model.count())))
            .map(weight -> 1 / Math.sqrt(weight))
            .toArray();
    DirectionFilter euler =
        filter
            .withNoise(g, k)
            .withScheme(Scheme.EULER)
            .withInitialAttitudeMatrix(Matrix.identity(3));
    Stepper stepper =
        FilterBridge.stepper(euler, new Model(model.references(), false, null, model.start()), 1);
    RunState state = stepper.states()[0];
    Row[] row = {model.row()};
    Sym3 before = new Sym3();
    double time = 0;
    for (int j = 0; j < MOST_STEPS && state.failure == null; j++) {
      Require.notInterrupted();
      before.set(state.gain());
      row[0] = row[0].next(time, new double[3], model.references(), 0);
      stepper.step(row);
      double change = size(before.add(-1, state.gain())) / size(state.gain());
      if (j > 0 && change < 1e-12) {
        return new Sym3().set(state.gain());
      }
      time += 0.5 / (product(state.gain(), information) + g * Math.sqrt(information.trace()));
    }
    throw refusal(filter, "has a gain that did not settle on exact samples from a body at rest");
  }

  private static double size(Sym3 s) {
    return Math.sqrt(product(s, s));
  }

  /** Returns tr(A B). */
  private static double product(Sym3 a, Sym3 b) {
    return a.xx * b.xx + a.yy * b.yy + a.zz * b.zz + 2 * (a.xy * b.xy + a.xz * b.xz + a.yz * b.yz);
  }

  private static IllegalArgumentException refusal(DirectionFilter filter, String why) {
    return new IllegalArgumentException(
        "filter = "
            + filter
            + " "
            + why
            + ": give a Riccati or constant-gain filter, or measure this one with Audit.search and"
            + " MonteCarlo.");
  }
}
