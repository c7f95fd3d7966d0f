package so3lab.filter.classic;

import java.util.Set;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Stepper;

/** Black's TRIAD: it fits the first direction exactly, and the second as well as that allows. */
public final class Triad implements Estimator {
  @Override
  public Set<Option> options() {
    return Set.of(Option.EULER, Option.MOVING_REFERENCES);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    Vec3[] r = setup.references();
    if (r.length < 2) {
      throw Snapshot.unsolvable(
          setup,
          "there is only " + (setup.moving() ? "one" : Text.numbers(setup.flatReferences())));
    }
    if (!setup.moving() && !References.spanPlane(r[0], r[1])) {
      throw Snapshot.unsolvable(
          setup,
          "the first two references are "
              + Text.numbers(r[0].x, r[0].y, r[0].z)
              + " and "
              + Text.numbers(r[1].x, r[1].y, r[1].z));
    }
    return Kernel.each(runs, () -> new Solver(setup));
  }

  private static final class Solver extends Snapshot {
    private final Mat3 world = new Mat3();
    private final boolean moving;

    Solver(Setup setup) {
      super(setup, 2);
      moving = setup.moving();
      triad(references, world);
    }

    @Override
    boolean solve(Vec3[] directions) {
      if (!References.spanPlane(directions[0], directions[1])) {
        return false;
      }
      if (moving) {
        if (!References.spanPlane(references[0], references[1])) {
          return false;
        }
        triad(references, world);
      }
      attitude.setProduct(world, triad(directions, new Mat3()).transpose());
      return true;
    }

    private Mat3 triad(Vec3[] v, Mat3 out) {
      Vec3 first = new Vec3().set(v[0]).scale(1 / v[0].norm());
      Vec3 second = new Vec3().setCross(v[0], v[1]);
      second.scale(1 / second.norm());
      return out.setColumns(first, second, new Vec3().setCross(first, second));
    }
  }
}
