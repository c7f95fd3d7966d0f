package so3lab.filter;

import java.util.Arrays;
import java.util.function.Function;
import so3lab.filter.core.Innovation;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.NativeThreads;
import so3lab.filter.core.Setup;
import so3lab.filter.riccati.RiccatiKernel;
import so3lab.internal.Flat;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/**
 * Steps a batch of runs whose l and Ṗ come from ND4J equations.
 *
 * <p>{@link Scheme#SPLIT} integrates the turn of P and g² I exactly, whatever the law. The rest of
 * Ṗ is written as −P M P, and dt M is added to P⁻¹. So a law that spells out the MEKF's or the H∞
 * filter's equation takes the very steps of the fused kernel.
 */
final class GainLawStepper implements Stepper {
  private final Setup setup;
  private final GainLaw law;
  private final RiccatiKernel[] kernels;
  private final Row[] previous;
  private final Mat3 matrix = new Mat3();
  private final Sym3 rate = new Sym3();
  private final Sym3 inverse = new Sym3();
  private final Sym3 curvature = new Sym3();
  private final Vec3 skew = new Vec3();

  GainLawStepper(Setup setup, GainLaw law, int runs, Function<Setup, RiccatiKernel> factory) {
    this.setup = setup;
    this.law = law;
    kernels = new RiccatiKernel[runs];
    Arrays.setAll(kernels, run -> factory.apply(setup.run(run)));
    previous = new Row[runs];
  }

  @Override
  public RunState[] states() {
    return kernels;
  }

  @Override
  public void step(Row[] rows) {
    if (rows[0].index == 0) {
      return;
    }
    boolean euler = setup.euler();
    Row[] samples = euler ? previous : rows;
    for (int run = 0; run < kernels.length; run++) {
      previous[run] = rows[run].previous;
      if (!euler) {
        kernels[run].predict(rows[run]);
      }
    }
    Step step = new Step(setup, kernels, samples, rows[0].dt);
    double[] rates = step.matrices("Ṗ", NativeThreads.single(() -> law.rate(step)));
    double[] slopes = Flat.values(NativeThreads.single(step::innovation));
    for (int run = 0; run < kernels.length; run++) {
      RiccatiKernel kernel = kernels[run];
      if (kernel.failure == null) {
        kernel.innovation.measure(kernel.attitude(), samples[run]);
        kernel.innovation.slope.load(slopes, run);
        advance(kernel, rows[run], matrix.load(rates, run), euler);
      }
    }
  }

  private void advance(RiccatiKernel kernel, Row row, Mat3 given, boolean euler) {
    if (!Double.isFinite(given.dot(given))) {
      kernel.failure =
          "the gain law gave a Ṗ that is not finite; look for a division by zero or a P without bound";
      return;
    }
    requireSymmetric(kernel, given, row.time);
    rate.set(given);
    if (euler) {
      kernel.eulerStep(row, rate);
    } else {
      correct(kernel, row);
    }
    kernel.finish(row);
  }

  private void requireSymmetric(RiccatiKernel kernel, Mat3 given, double time) {
    double size = kernel.gain().trace();
    double scale =
        Math.sqrt(given.dot(given)) + size * (1 + size * kernel.innovation.information.trace());
    if (given.vee(skew).norm() > 1e-6 * scale) {
      throw new IllegalArgumentException(
          "Ṗ from "
              + setup.name()
              + " is not symmetric at t = "
              + Text.number(time)
              + " s: its skew part has size "
              + Text.number(skew.norm(), 3)
              + ". Wrap it in SO3.sym.");
    }
  }

  private void correct(RiccatiKernel kernel, Row row) {
    rate.addCommutator(-1, kernel.gain(), kernel.spinOfGain(row.gyro))
        .addDiagonal(-kernel.processNoise);
    if (!inverse.set(kernel.gain()).invert()) {
      kernel.failure = Kernel.NOT_FINITE;
      return;
    }
    curvature.set(rate).transform(matrix.set(inverse)).scale(-1);
    if (law instanceof Riccati) {
      // A built-in filter's terms are known, so they get the kernel's safeguards.
      Innovation innovation = kernel.innovation;
      innovation
          .secondOrder
          .set(curvature)
          .add(-1, innovation.information)
          .addDiagonal(kernel.gammaWeight);
      if (!kernel.curved) {
        innovation.information.add(1, innovation.secondOrder);
      }
      kernel.correct(row);
      return;
    }
    if (inverse.add(row.dt, curvature).invert()) {
      kernel.gain().set(inverse);
    } else if (!kernel.gain().add(row.dt, rate).isPositiveDefinite()) {
      // P more than doubles in this step, which P⁻¹ cannot follow; and P itself could not either.
      kernel.failure = RiccatiKernel.ESCAPED;
    }
    kernel.correctAttitude(row.dt, kernel.gain(), 0);
  }
}
