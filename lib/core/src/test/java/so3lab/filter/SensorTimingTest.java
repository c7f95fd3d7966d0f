package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.Near.assertClose;
import static so3lab.Near.gap;
import static so3lab.Near.last;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Matrix;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.Audit;
import so3lab.study.MonteCarlo;
import so3lab.study.SteadyState;
import so3lab.study.Study;
import tech.tablesaw.api.Table;

/** The H∞ filters on sensors that do not all report in every row. */
class SensorTimingTest {
  private static final Scenario HOME = Scenario.caseA().withInitialAngle(0);
  private static final Scenario ALTERNATE = HOME.withSensorRate(0, 50).withSensorRate(1, 50, 0.01);
  private static final double G = HOME.g();

  private static DirectionFilter withBias(double gamma) {
    return Filters.hInfinityWithBias(gamma).withInitialSpread(0.07).withBiasNoise(0.05, 0.01);
  }

  @Test
  void theSettledGainIsTheRiccatiEquationsAtHalfTheInformation() {
    Scenario turns =
        HOME.withMovingReferences(
            t ->
                Matrix.blocks(
                    2,
                    1,
                    Matrix.of(1, 3, 1, 0, 0).times(Math.round(100 * t) % 2 == 0 ? 1 : Double.NaN),
                    Matrix.of(1, 3, 0, 1, 0).times(Math.round(100 * t) % 2 == 1 ? 1 : Double.NaN)));
    for (Scenario scenario : List.of(ALTERNATE, turns)) {
      Estimate estimate = Filters.hInfinity(0.9).run(scenario.withoutNoise().simulate(1));
      Matrix gains = Matrix.of(last(estimate.gains())).eigenvalues();
      assertThat(gains.get(0))
          .isCloseTo(G / Math.sqrt(1 / (G * G) - 1 / 0.81), withinPercentage(2));
      assertThat(gains.get(2))
          .isCloseTo(G / Math.sqrt(0.5 / (G * G) - 1 / 0.81), withinPercentage(2));
      assertThat(estimate.notes()).isEmpty();
      assertThat(scenario.gammaFloor()).isCloseTo(Math.sqrt(2) * G, withinPercentage(0.5));
    }
  }

  @Test
  void theFloorIsWhereTheFilterStartsToComplain() {
    Scenario dropout = HOME.withDisturbance(Disturbance.dropout(1).between(12, 20));
    Scenario turning = HOME.withMovingReferences(t -> Matrix.vector(Math.cos(t), Math.sin(t), 0));
    for (Scenario scenario :
        List.of(HOME.withSensorRate(0, 50).withSensorRate(1, 10), dropout, turning)) {
      Recording quiet = scenario.withoutNoise().simulate(1);
      double floor = scenario.gammaFloor();
      assertThat(Filters.hInfinity(1.001 * floor).withInitialGain(1e-9).run(quiet).notes())
          .isEmpty();
      assertThat(Filters.hInfinity(0.999 * floor).withInitialGain(1e-9).run(quiet).notes())
          .singleElement()
          .asString()
          .contains("γ could not be kept");
    }
    // Unseen, dP/dt = g² + P²/γ² takes the settled P to infinity in just those 8 s.
    double gamma = dropout.gammaFloor();
    double settled = G / Math.sqrt(1 / (G * G) - 1 / (gamma * gamma));
    assertThat(gamma / G * Math.atan(G * gamma / settled)).isCloseTo(8, within(0.03));
    assertThat(HOME.withDisturbance(Disturbance.outliers()).gammaFloor())
        .isEqualTo(HOME.gammaFloor());
  }

  @Test
  void aLongDropoutIsSurvivedAndTheStudySaysSo() {
    Scenario dropout = HOME.withDisturbance(Disturbance.dropout(1).between(5, 13)).withDuration(20);
    Study study =
        MonteCarlo.of(dropout)
            .runs(10)
            .transientUntil(15)
            .compare(Filters.mekf(), Filters.hInfinity(0.9), withBias(0.9));
    assertThat(study.summary().intColumn("diverged_runs").sum()).isZero();
    assertThat(study.summary().doubleColumn("steady_rms_deg").max()).isLessThan(6);
    assertThat(study.summary().doubleColumn("transient_rms_deg").get(1)).isLessThan(20);
    assertThat(study.notes()).hasSize(2).allMatch(note -> note.contains("in 10 of 10 runs"));
    assertThat(study.notes().get(0))
        .startsWith("H∞,")
        .endsWith(study.replay(0).get(1).notes().get(0));
  }

  @Test
  void theKernelFollowsTheEquationsThroughUnpaidRows() {
    Recording recording =
        ALTERNATE
            .withStep(0.02)
            .withSensorRate(0, 25)
            .withSensorRate(1, 5)
            .withDuration(2)
            .simulate(1);
    for (DirectionFilter filter : List.of(Filters.hInfinity(0.6), Filters.hInfinityGame(0.6))) {
      Estimate kernel = filter.run(recording);
      Estimate equations = filter.withForm(Form.EQUATIONS).run(recording);
      assertClose(kernel.attitudes(), equations.attitudes(), 1e-8);
      assertThat(kernel.notes()).isNotEmpty().isEqualTo(equations.notes());
    }
  }

  @Test
  void withBiasItHasBothItsLimits() {
    Recording recording = ALTERNATE.withDuration(3).simulate(1);
    INDArray mekf = Filters.mekfWithBias().run(recording).attitudes();
    assertClose(
        Filters.hInfinityWithBias(Double.POSITIVE_INFINITY).run(recording).attitudes(), mekf, 0);
    assertClose(Filters.hInfinityWithBias(1e4).run(recording).attitudes(), mekf, 1e-6);
    assertThat(gap(Filters.hInfinityWithBias(0.9).run(recording).attitudes(), mekf))
        .isGreaterThan(0.01);
    DirectionFilter noBias =
        withBias(0.9).withBiasNoise(1e-9, 0).withInitialSpread(Math.sqrt(0.005));
    assertClose(
        noBias.run(recording).attitudes(),
        Filters.hInfinity(0.9).run(recording).attitudes(),
        1e-10);
    assertThatThrownBy(() -> withBias(0.5).run(recording)).hasMessageContaining("above the floor");
  }

  /** The gyro and the directions tell the same slow, small lie about the world's x. */
  private static Scenario conspiracy(Scenario scenario, double gyro) {
    return scenario
        .withoutNoise()
        .withRate(t -> new double[3])
        .withDuration(60)
        .withDisturbance(Disturbance.gyroBias(gyro, 0, 0))
        .withDisturbance(
            Disturbance.customDirection(
                "lie", 1, random -> (t, y) -> y.plus(Matrix.vector(0, 0, -0.01))));
  }

  @Test
  void theAuditHoldsAtSmallErrorsWithStaggeredSensors() {
    Scenario lie = conspiracy(ALTERNATE, 0.007);
    assertThat(Audit.simulated(Filters.mekf(), lie, 0.8, 1).holds()).isFalse();
    Audit audit = Audit.simulated(Filters.hInfinity(0.8), lie, 0.8, 1);
    assertThat(audit.holds()).isTrue();
    assertThat(audit.peakGain()).isGreaterThan(0.7);
    Audit opposed =
        Audit.worstCase(
            Filters.hInfinity(0.8), ALTERNATE.withInitialAngle(0.05).withDuration(5), 0.8);
    assertThat(opposed.holds()).isTrue();
    assertThat(opposed.recording().table().doubleColumn("y1x").countMissing()).isGreaterThan(240);
  }

  @Test
  void theAuditHoldsWithBiasAndAConstantBiasCostsOnlyOnce() {
    for (Scenario scenario : List.of(HOME, ALTERNATE)) {
      double gamma = 1.1 * scenario.gammaFloor();
      for (double hertz : new double[] {0.003, 0.02, 0.1, 0.5}) {
        Scenario lie =
            conspiracy(scenario, 0.01).withDisturbance(Disturbance.gyroSinusoid(0.01, 0, 0, hertz));
        assertThat(Audit.simulated(withBias(gamma), lie, gamma, 1).holds()).isTrue();
      }
    }
    Scenario biased = HOME.withoutNoise().withDisturbance(Disturbance.gyroBias(0.05, 0, 0));
    Table books = Audit.simulated(withBias(0.9).withBiasNoise(0.05, 0), biased, 0.9, 1).table();
    double asDelta = 30 * Math.pow(0.05 / G, 2);
    assertThat(books.doubleColumn("disturbance_energy").max())
        .isCloseTo(1 / (1 / 0.01 + 1 / asDelta), withinPercentage(1e-6));
  }

  @Test
  void theSteadyStateIsThatOfTheSimulation() {
    Scenario drifting =
        ALTERNATE
            .withRate(t -> new double[3])
            .withNoise(0.05, 0.05)
            .withDuration(60)
            .withDisturbance(Disturbance.gyroDrift(0.01));
    double gamma = 1.3 * drifting.gammaFloor();
    DirectionFilter[] filters = {
      withBias(Double.POSITIVE_INFINITY), withBias(gamma).withInitialSpread(0.005)
    };
    Table summary = MonteCarlo.of(drifting).runs(10).compare(filters).summary();
    for (int f = 0; f < 2; f++) {
      assertThat(SteadyState.of(filters[f], drifting).rmsErrorDeg())
          .isCloseTo(summary.doubleColumn("steady_rms_deg").get(f), withinPercentage(4));
    }
    assertThat(SteadyState.of(filters[0], drifting).worstCaseGain()).isGreaterThan(gamma);
    assertThat(SteadyState.of(filters[1], drifting).worstCaseGain())
        .isBetween(drifting.gammaFloor(), gamma);
  }
}
