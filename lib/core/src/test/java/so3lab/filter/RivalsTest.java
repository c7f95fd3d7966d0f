package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import tech.tablesaw.api.Table;

/** The six-state filters against outside benchmarks, and what every filter's doubt must do. */
class RivalsTest {
  private static final List<DirectionFilter> SIX =
      List.of(
          Filters.mekfWithBias(),
          Filters.usque(),
          Filters.qMethod(),
          Filters.invariantEkf(),
          Filters.hInfinityWithBias(0.9));

  private static double figure(Study study, String column, int filter) {
    return study.summary().doubleColumn(column).get(filter);
  }

  @Test
  void benchmarkUGivesThePublishedErrorOnEachAxis() {
    DirectionFilter mekf = Filters.mekf().withInitialGain(Math.pow(Math.toRadians(10), 2) / 0.01);
    Table runs = MonteCarlo.of(Scenario.benchmarkU()).runs(100).compare(mekf).summary();
    double scatter = runs.doubleColumn("overall_ci_deg").get(0) / Math.sqrt(3);
    assertThat(scatter).isLessThan(0.04);
    assertThat(runs.doubleColumn("overall_rms_deg").get(0) / Math.sqrt(3))
        .isCloseTo(1.05, within(Math.sqrt(2) * scatter));
  }

  @Test
  void benchmarkWSwingsAsItsEulerAnglesSayAndTheQMethodRecoversFirst() {
    Scenario w = Scenario.benchmarkW().withDuration(15);
    double angle = Math.PI * Math.sin(2 * Math.PI * 0.35 * 2);
    Matrix expected =
        Matrix.diagonal(1, -1, -1)
            .times(Rot.exp(Matrix.vector(0, 0, angle)))
            .times(Rot.exp(Matrix.vector(0, angle / 2, 0)))
            .times(Rot.exp(Matrix.vector(angle, 0, 0)));
    assertThat(Matrix.of(w.simulate(1).truth().slice(300)).minus(expected).norm()).isLessThan(1e-7);
    Study study =
        MonteCarlo.of(w)
            .runs(12)
            .compare(
                Filters.mekfWithBias().withBiasNoise(0.2, 0.0024),
                Filters.qMethod().withBiasNoise(0.2, 0.0024));
    assertThat(figure(study, "transient_rms_deg", 1))
        .isLessThan(25)
        .isLessThan(figure(study, "transient_rms_deg", 0) / 1.5);
  }

  @Test
  void atSmallErrorsTheKalmanFiltersAgree() {
    Recording calm =
        Scenario.caseA().withNoise(1e-4, 1e-4).withInitialSpread(1e-4).withDuration(3).simulate(1);
    Estimate mekf = SIX.get(0).withInitialSpread(1e-4).withBiasNoise(1e-4, 1e-5).run(calm);
    for (DirectionFilter filter : SIX.subList(2, 4)) {
      Estimate other = filter.withInitialSpread(1e-4).withBiasNoise(1e-4, 1e-5).run(calm);
      assertClose(other.attitudes(), mekf.attitudes(), 1e-7);
      assertClose(other.values("bias"), mekf.values("bias"), 1e-7);
    }
  }

  @Test
  void theQMethodFindsAnyAttitudeInOneRow() {
    Recording upsideDown =
        Scenario.caseA()
            .withNoise(0.01, 0.01)
            .withoutNoise()
            .withInitialAngle(Math.PI)
            .withDuration(0.01)
            .simulate(1);
    assertClose(
        Filters.qMethod().run(upsideDown).attitudes().slice(1), upsideDown.truth().slice(1), 1e-3);
  }

  @Test
  void theInvariantFilterLearnsNothingOfATurnThatNothingMeasures() {
    Recording gravity =
        Scenario.caseA()
            .withRate(t -> new double[3])
            .withReferences(Matrix.vector(0, 0, 1).transpose())
            .withNoise(0.01, 0.05)
            .withInitialSpread(0.05)
            .withDuration(10)
            .simulate(1);
    ToDoubleFunction<DirectionFilter> heading =
        filter ->
            filter
                .withInitialSpread(0.5)
                .withBiasNoise(1e-9, 0)
                .run(gravity)
                .table()
                .doubleColumn("sigma_z_deg")
                .get(1000);
    assertThat(heading.applyAsDouble(Filters.invariantEkf()))
        .isCloseTo(Math.toDegrees(0.5), withinPercentage(2));
    assertThat(heading.applyAsDouble(Filters.mekfWithBias())).isLessThan(0.7 * Math.toDegrees(0.5));
  }

  @Test
  void madgwicksDriftGainLearnsTheBias() {
    Recording biased =
        Scenario.caseA()
            .withoutNoise()
            .withInitialAngle(0)
            .withDisturbance(Disturbance.gyroBias(0.05, -0.03, 0.02))
            .simulate(1);
    Matrix bias = Matrix.of(last(Filters.madgwick(0.1, 0.02).run(biased).values("bias")));
    assertThat(bias.minus(Matrix.vector(0.05, -0.03, 0.02)).norm()).isLessThan(0.005);
    assertThat(Filters.madgwick(0.1).run(biased).table().columnNames()).doesNotContain("bias_x");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.5, 2, 3, 10})
  void doubtNeverShrinksWithoutAMeasurement(double spread) {
    Stream<DirectionFilter> three =
        Stream.of(
                Filters.mekf(),
                Filters.hInfinity(0.9),
                Filters.game(),
                Filters.gameAsPrinted(),
                Filters.hInfinityGame(0.9),
                Filters.mixed(0.6),
                Filters.mahony(),
                Filters.chordal())
            .map(filter -> filter.withInitialGain(spread * spread / 0.01));
    Recording blind =
        Scenario.caseA()
            .withRate(t -> new double[] {0.3, 0, 0.1})
            .withoutNoise()
            .withDuration(3)
            .withDisturbance(Disturbance.dropout(0))
            .withDisturbance(Disturbance.dropout(1))
            .simulate(1);
    Stream.concat(three, SIX.stream().map(filter -> filter.withInitialSpread(spread)))
        .forEach(
            filter -> {
              Estimate estimate = filter.run(blind);
              double[] traces =
                  Batch.trace(
                          estimate.hasGains()
                              ? estimate.gains()
                              : Batch.block(estimate.covariances(), 0, 0, 3, 3))
                      .toDoubleVector();
              for (int j = 1; j < traces.length; j++) {
                assertThat(traces[j])
                    .as("%s in row %s", filter, j)
                    .isGreaterThan(traces[j - 1] * (1 - 1e-5));
              }
            });
  }
}
