package so3lab.filter;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import so3lab.filter.core.BiasPrior;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Stepper;

/**
 * Runs a {@link CustomFilter}, a user's or the library's own.
 *
 * @param factory makes the filter for one run, from its first attitude
 */
record Stepwise(
    Set<Option> options,
    double gamma,
    BiFunction<Matrix, BiasPrior, ? extends CustomFilter> factory)
    implements Estimator {

  @Override
  public Stepper start(Setup setup, int runs) {
    setup.gammaWeight(gamma); // Refuses a γ that is below the floor.
    Quat q = setup.start();
    Matrix start = Rot.fromQuaternion(Matrix.vector(q.w, q.x, q.y, q.z));
    CustomFilter spare = factory.apply(start, setup.prior());
    return Kernel.each(
        runs,
        () -> {
          CustomFilter filter =
              Require.present("The factory's filter", factory.apply(start, setup.prior()));
          if (filter == spare) {
            throw new IllegalArgumentException(
                "The factory of "
                    + setup.name()
                    + " returns one object each time, so runs would share their state: make a new"
                    + " one, as in start -> new MyFilter(start).");
          }
          return new Run(setup, filter);
        });
  }

  private static final class Run extends Kernel {
    private final Setup setup;
    private final CustomFilter filter;

    Run(Setup setup, CustomFilter filter) {
      super(setup.start(), null);
      this.setup = setup;
      this.filter = filter;
      read();
      if (failure != null) {
        throw new IllegalArgumentException(setup.name() + " cannot start: " + failure + ".");
      }
    }

    @Override
    public void step(Row row) {
      try {
        filter.step(new Sample(setup, row));
        read();
      } catch (ArithmeticException breakdown) {
        failure = String.valueOf(breakdown.getMessage()).replaceFirst("\\.$", "");
      }
    }

    @Override
    public List<String> notes() {
      return filter instanceof HInfinityWithBias bounded ? bounded.gammaTerm.notes() : List.of();
    }

    private void read() {
      Require.present("belief()", filter.belief()).writeTo(this, setup.name());
    }
  }
}
