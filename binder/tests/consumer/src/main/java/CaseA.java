import java.nio.file.Path;
import so3lab.filter.Filters;
import so3lab.geometry.SO3;
import so3lab.plot.Plots;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;

/** Prints the H∞ filter's transient RMS error in Case A, in degrees, and saves its figure. */
public class CaseA {
  public static void main(String[] args) {
    var start = SO3.fromEuler(Math.PI, -Math.PI / 2, Math.PI / 2);
    var study =
        MonteCarlo.of(Scenario.caseA().withInitialAttitude(start))
            .runs(50)
            .seed(1)
            .compare(Filters.hInfinity(0.9));
    System.out.println(study.summary().doubleColumn("transient_rms_deg").getDouble(0));
    Plots.rmsError(study).save(Path.of("case-a.png"));
  }
}
