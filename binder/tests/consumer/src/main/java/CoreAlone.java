import so3lab.filter.Filters;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;

/** Runs Case A and both trackers with so3lab-core alone, which brings no native library. */
public final class CoreAlone {
  public static void main(String[] args) {
    var study = MonteCarlo.of(Scenario.caseA()).runs(50).seed(1).compare(Filters.hInfinity(0.9));
    System.out.println(study.summary().doubleColumn("transient_rms_deg").get(0));

    Matrix references = Matrix.identity(3).rows(0, 2);
    Matrix turned = references.times(Rot.exp(Matrix.vector(0, 0, 0.5)));
    var tracker = Filters.hInfinity(0.9).withNoise(0.1, 0.1).start(references);
    var imu = Filters.imu().start();
    double[] force = {0, 9.81 * Math.sin(0.3), 9.81 * Math.cos(0.3)};
    for (int j = 0; j < 1000; j++) {
      tracker.step(0.01 * j, Matrix.zeros(3, 1), turned);
      imu.step(0.01 * j, new double[3], force);
    }
    System.out.println(Rot.angle(tracker.attitudeMatrix()));
    System.out.println(Rot.angle(imu.attitudeMatrix()));
    try {
      tracker.attitude();
    } catch (IllegalStateException needsNatives) {
      System.out.println(needsNatives.getMessage());
    }
  }
}
