package so3lab.filter;

import java.util.Arrays;
import java.util.Set;
import so3lab.internal.Mat3;
import so3lab.internal.NearestRotation;
import so3lab.internal.References;
import so3lab.internal.Stepper;
import so3lab.internal.Text;
import so3lab.internal.Vec3;

/** The solution of Wahba's problem at each row: the R̂ that minimises Σ kᵢ⁻² |yᵢ − R̂ᵀrᵢ|². */
final class Wahba implements Estimator {
  @Override
  public Set<Option> options() {
    return Set.of(Option.EULER);
  }

  @Override
  public Stepper start(Setup setup, int runs) {
    if (!References.fixAttitude(setup.flatReferences())) {
      throw Snapshot.unsolvable(setup, "references = " + Text.numbers(setup.flatReferences()));
    }
    double[] equal = new double[setup.count()];
    Arrays.fill(equal, 1);
    double[] weights = setup.noise() == null ? equal : setup.weights();
    return Kernel.each(runs, () -> new Solver(setup, weights));
  }

  private static final class Solver extends Snapshot {
    private final Vec3[] references;
    private final double[] weights;
    private final Mat3 profile = new Mat3();
    private final NearestRotation nearest = new NearestRotation();

    Solver(Setup setup, double[] weights) {
      super(setup, setup.count());
      this.references = setup.references();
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
