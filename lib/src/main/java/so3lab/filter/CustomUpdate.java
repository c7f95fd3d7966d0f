package so3lab.filter;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import so3lab.internal.Flat;
import so3lab.internal.Lane;
import so3lab.internal.Mat3;
import so3lab.internal.Quat;
import so3lab.internal.Require;
import so3lab.internal.Row;
import so3lab.internal.Stepper;

/** A user's whole filter. */
record CustomUpdate(Supplier<? extends UpdateLaw> factory) implements Estimator {
  @Override
  public Set<Option> options() {
    return EnumSet.of(Option.INITIAL_GAIN, Option.EQUATIONS);
  }

  @Override
  public boolean isBatched(Form form) {
    return true;
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    UpdateLaw law = Require.present("The factory's update law", factory.get());
    Lane[] lanes = new Lane[runs];
    Arrays.setAll(lanes, unused -> new Lane(setup.start(), null));
    return new Stepper() {
      @Override
      public Lane[] lanes() {
        return lanes;
      }

      @Override
      public void step(Row[] rows) {
        if (rows[0].index > 0) {
          Step step = new Step(setup, lanes, rows, rows[0].dt);
          accept(setup, lanes, step.matrices("R̂", NativeThreads.single(() -> law.next(step))));
        }
      }
    };
  }

  private static void accept(Setup setup, Lane[] lanes, double[] attitudes) {
    Quat q = new Quat();
    String name = "R̂ from " + setup.name();
    for (int run = 0; run < lanes.length; run++) {
      Mat3 r = lanes[run].attitude().load(attitudes, run);
      if (!Double.isFinite(r.dot(r))) {
        lanes[run].failure =
            "the update law gave an R̂ that is not finite; look for a division by zero";
      } else if (lanes[run].failure == null) {
        r.set(q.set(Flat.requireRotation(name, r)));
      }
    }
  }
}
