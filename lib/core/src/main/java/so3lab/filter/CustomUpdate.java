package so3lab.filter;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.NativeThreads;
import so3lab.filter.core.Setup;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/** A user's whole filter. */
record CustomUpdate(Supplier<? extends UpdateLaw> factory) implements Estimator {
  @Override
  public Set<Option> options() {
    return EnumSet.of(Option.INITIAL_GAIN, Option.EQUATIONS, Option.MOVING_REFERENCES);
  }

  @Override
  public boolean isBatched(boolean equations) {
    return true;
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    UpdateLaw law = Require.present("The factory's update law", factory.get());
    RunState[] states = new RunState[runs];
    Arrays.setAll(states, run -> new RunState(setup.run(run).start(), null));
    return new Stepper() {
      @Override
      public RunState[] states() {
        return states;
      }

      @Override
      public void step(Row[] rows) {
        Step step = new Step(setup, states, rows, rows[0].dt);
        if (rows[0].index == 0) {
          law.start(step);
        } else {
          accept(setup, states, step.matrices("R̂", NativeThreads.single(() -> law.next(step))));
        }
      }
    };
  }

  private static void accept(Setup setup, RunState[] states, double[] attitudes) {
    Quat q = new Quat();
    String name = "R̂ from " + setup.name();
    for (int run = 0; run < states.length; run++) {
      Mat3 r = states[run].attitude().load(attitudes, run);
      if (!Double.isFinite(r.dot(r))) {
        states[run].failure =
            "the update law gave an R̂ that is not finite; look for a division by zero";
      } else if (states[run].failure == null) {
        r.set(q.set(Flat.requireRotation(name, r)));
      }
    }
  }
}
