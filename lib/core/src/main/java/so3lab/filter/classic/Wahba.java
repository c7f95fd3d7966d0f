package so3lab.filter.classic;

import java.util.Arrays;
import java.util.Set;
import so3lab.filter.core.Estimator;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.NearestRotation;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Stepper;

/** The solution of Wahba's problem at each row: the R̂ that minimises Σ kᵢ⁻² |yᵢ − R̂ᵀrᵢ|². */
public final class Wahba implements Estimator {
  @Override
  public Set<Option> options() {
    return Set.of(Option.EULER, Option.MOVING_REFERENCES);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    if (!setup.moving() && !References.fixAttitude(setup.flatReferences())) {
      throw Snapshot.unsolvable(setup, "references = " + Text.numbers(setup.flatReferences()));
    }
    return Kernel.each(runs, () -> solver(setup));
  }

  /** Returns the state of one run. Without noise levels, all directions weigh the same. */
  static Snapshot solver(Setup setup) {
    double[] equal = new double[setup.count()];
    Arrays.fill(equal, 1);
    double[] weights = setup.noise() == null ? equal : setup.weights();
    return new Solver(setup, weights);
  }

  private static final class Solver extends Snapshot {

    private final double[] weights;
    private final Mat3 profile = new Mat3();
    private final NearestRotation nearest = new NearestRotation();

    Solver(Setup setup, double[] weights) {
      super(setup, setup.count());

      this.weights = weights;
    }

    @Override
    boolean solve(Vec3[] directions) {
      profile.clear();
      for (int i = 0; i < references.length; i++) {
        profile.addOuter(weights[i], references[i], directions[i]);
      }
      if (!nearest.spansPlane(profile)) {
        return false;
      }
      nearest.solve(profile, attitude);
      return true;
    }
  }
}
