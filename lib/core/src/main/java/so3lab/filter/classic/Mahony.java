package so3lab.filter.classic;

import java.util.EnumSet;
import java.util.Set;
import so3lab.filter.core.Curvature;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Innovation;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Stepper;

/** The explicit complementary filter of Mahony, Hamel and Pflimlin: the estimator with Ṗ = 0. */
public final class Mahony implements Estimator {
  @Override
  public Set<Option> options() {
    return EnumSet.of(Option.INITIAL_GAIN, Option.EULER, Option.MOVING_REFERENCES);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    return Kernel.each(runs, () -> new ConstantGain(setup));
  }

  private static final class ConstantGain extends Kernel {
    private final Innovation innovation;
    private final boolean euler;
    private final double g;
    private final double[] weights;

    /** Whether the default gain must follow the lengths of references that move. */
    private final boolean follows;

    private final Sym3 effective = new Sym3();
    private final Vec3 correction = new Vec3();
    private final Quat quaternion = new Quat();
    private final Mat3 matrix = new Mat3();

    ConstantGain(Setup setup) {
      super(setup.start(), setup.gainOrDefault());
      g = setup.g();
      weights = setup.model().averaged(setup.weights());
      follows = setup.moving() && setup.initialGain() == null;
      innovation = new Innovation(setup, Curvature.NONE);
      euler = setup.euler();
      if (setup.initialGain() == null) {
        settle(setup.references());
      }
    }

    /** Sets P to where the MEKF's would settle if HᵀK⁻¹H were the same about every axis. */
    private void settle(Vec3[] references) {
      double mean = 0;
      for (int i = 0; i < weights.length; i++) {
        mean += 2.0 / 3 * weights[i] * references[i].dot(references[i]);
      }
      if (mean > 0) {
        gain.setDiagonal(g / Math.sqrt(mean));
      }
    }

    @Override
    public void first(Row row) {
      if (follows) {
        settle(row.references);
      }
    }

    @Override
    public void step(Row row) {
      first(row);
      if (euler) {
        innovation.measure(attitude, row.previous);
        correction.setProduct(gain, innovation.slope).add(-1, row.previous.gyro);
      } else {
        turn(row.turn, row.turnMatrix());
        innovation.measure(attitude, row);
        // An implicit step, so that no gain is too high for the step length.
        if (!(effective.set(gain).invert()
            && effective.add(row.dt, innovation.information).invert())) {
          failure = NOT_FINITE;
        }
        correction.setProduct(effective, innovation.slope);
      }
      turn(quaternion.setExp(-row.dt, correction), matrix.set(quaternion));
    }
  }
}
