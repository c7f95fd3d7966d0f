package so3lab.notebook.course;

import static so3lab.geometry.Batch.matrix;

import java.util.Map;
import so3lab.filter.Filters;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise;
import so3lab.notebook.Exercise.Inputs;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;

/** A specification that only a narrow range of γ meets, and the check of a design against it. */
final class GammaDesign {
  private GammaDesign() {}

  static Exercise of() {
    return Draw.exercise("design", GammaDesign::specification)
        .withAllowed("*")
        .withShape()
        .withRule(
            GammaExercises.BELOW_FLOOR,
            (in, gamma) -> gamma.getDouble(0) > in.<Scenario>get("nominal").gammaFloor())
        .withRule(
            "your γ is too bold: with noise alone, the error is above its limit",
            (in, gamma) -> meets(in, "nominal", gamma.getDouble(0)))
        .withRule(
            "your γ is too timid: with the gyro's bias, the error is above its limit",
            (in, gamma) -> meets(in, "biased", gamma.getDouble(0)));
  }

  private static Map<String, Object> specification(Draw draw) {
    double half = Math.toRadians(draw.between(20, 35));
    double g = draw.between(0.3, 0.5);
    Scenario nominal =
        Scenario.caseA()
            .withReferences(
                matrix(Math.cos(half), Math.sin(half), 0, Math.cos(half), -Math.sin(half), 0))
            .withNoise(g, draw.between(0.1, 0.3))
            .withInitialAttitude(SO3.identity())
            .withRate(t -> new double[] {0.2, 0, 0});
    // The bias lies between the two references, along the axis that they observe worst.
    Scenario biased = nominal.withDisturbance(Disturbance.gyroBias(g * draw.between(0.7, 1), 0, 0));
    double lowest = nominal.gammaFloor() * draw.between(1.1, 1.4);
    return Map.of(
        "nominal",
        nominal,
        "biased",
        biased,
        "nominalLimitDeg",
        roundUp(steadyDeg(nominal, lowest)),
        "biasedLimitDeg",
        roundUp(steadyDeg(biased, 1.04 * lowest)));
  }

  private static double roundUp(double degrees) {
    return Math.ceil(100 * degrees) / 100;
  }

  private static boolean meets(Inputs in, String scenario, double gamma) {
    return steadyDeg(in.get(scenario), gamma) <= in.<Double>get(scenario + "LimitDeg");
  }

  private static double steadyDeg(Scenario scenario, double gamma) {
    return MonteCarlo.of(scenario)
        .runs(20)
        .seed(1)
        .compare(Filters.hInfinity(gamma))
        .summary()
        .doubleColumn("steady_rms_deg")
        .getDouble(0);
  }
}
