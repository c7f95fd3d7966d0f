package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;

class MovingReferencesTest {
  private static final Scenario FIXED = Scenario.caseA().withDuration(0.4);

  /** The second direction is lost from 0.1 s to 0.2 s. */
  private static final Scenario MOVING =
      FIXED.withMovingReferences(
          t ->
              Matrix.of(
                  2,
                  3,
                  Math.cos(5 * t),
                  Math.sin(5 * t),
                  0,
                  t > 0.095 && t < 0.195 ? Double.NaN : t,
                  0,
                  2));

  static Stream<DirectionFilter> filters() {
    return Stream.of(
        Filters.mekf(),
        Filters.hInfinity(0.9),
        Filters.hInfinity(0.9).withForm(Form.EQUATIONS),
        Filters.game(),
        Filters.chordal(),
        Filters.chordal(0.9),
        Filters.triad(),
        Filters.wahba(),
        Filters.mahony(),
        Filters.mekfWithBias(),
        Filters.usque().withInitialSpread(1e-4).withBiasNoise(1e-4, 0),
        Filters.qMethod(),
        Filters.invariantEkf(),
        Filters.hInfinityWithBias(0.9),
        Filters.madgwick(0.1, 0.01),
        Filters.mahonyWithBias(1, 0.3),
        Filters.madgwick(0.1),
        Filters.custom("Mine", TextbookMekf::new));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void referencesThatStandStillGiveTheFixedResult(DirectionFilter filter) {
    Scenario still = FIXED.withMovingReferences(t -> Matrix.of(2, 3, 1, 0, 0, 0, 1, 0));
    assertClose(
        filter.run(still.simulate(1)).attitudes(),
        filter.run(FIXED.simulate(1)).attitudes(),
        1e-12);
  }

  @ParameterizedTest
  @MethodSource("filters")
  void exactSensorsKeepAnExactStart(DirectionFilter filter) {
    Recording exact = MOVING.withInitialAngle(0).withoutNoise().simulate(1);
    // USQUE alone is not exact: the mean of its points lies a little off their centre.
    assertClose(filter.run(exact).attitudes(), exact.truth(), 1e-4);
  }

  @ParameterizedTest
  @MethodSource("filters")
  void recordingsTrackersAndStudiesAgree(DirectionFilter untuned) {
    DirectionFilter filter = untuned.withNoise(FIXED.g(), FIXED.k());
    Recording simulated = MOVING.simulate(1);
    INDArray gyro = simulated.gyro();
    INDArray directions = simulated.directions();
    INDArray references = simulated.references();
    Estimate estimate = filter.run(Recording.of(simulated.time(), gyro, directions, references));
    Tracker tracker = filter.start(2);
    for (int j = 0; j < simulated.size(); j++) {
      tracker.step(j * 0.01, gyro.slice(j), directions.slice(j), references.slice(j));
    }
    assertClose(tracker.attitude(), last(estimate.attitudes()), 1e-14);
    double error = SO3.geodesic(tracker.attitude(), last(simulated.truth())).getDouble(0);
    assertThat(
            MonteCarlo.of(MOVING)
                .runs(1)
                .compare(filter)
                .errorOverTime()
                .doubleColumn("rms_deg")
                .get(40))
        .isCloseTo(Math.toDegrees(error), within(1e-8));
  }

  @Test
  void theKernelsFollowTheEquations() {
    Recording recording = MOVING.simulate(1);
    for (Scheme scheme : Scheme.values()) {
      DirectionFilter filter = Filters.hInfinityGame(0.9).withScheme(scheme);
      assertClose(
          filter.run(recording).gains(),
          filter.withForm(Form.EQUATIONS).run(recording).gains(),
          1e-10);
    }
  }

  @Test
  void oneDirectionThatMovesShowsTheWholeAttitude() {
    Recording recording =
        FIXED
            .withDuration(5)
            .withNoise(0.3, 0.05)
            .withoutNoise()
            .withInitialAngle(1)
            .withMovingReferences(t -> Matrix.vector(Math.cos(2 * t), Math.sin(2 * t), 0))
            .simulate(1);
    Estimate estimate = Filters.mekf().run(recording);
    assertClose(last(estimate.attitudes()), last(recording.truth()), 1e-3);
    assertThat(estimate.notes()).isEmpty();
  }

  @Test
  void theGammaTermIsPaidFromEarlierRowsAndWaitsOnlyWhereItCannotBe() {
    Recording recording = MOVING.simulate(1);
    assertThat(Filters.hInfinity(MOVING.chordalGammaFloor()).run(recording).notes()).isEmpty();
    assertThat(Filters.hInfinity(0.01).run(recording).notes())
        .singleElement()
        .asString()
        .contains("left out of 40 rows");
  }

  @Test
  void theTableHasTheReferences() {
    var table = MOVING.simulate(1).table();
    assertThat(table.doubleColumn("r2x").get(30)).isEqualTo(0.3);
    assertThat(table.doubleColumn("y2z").countMissing()).isEqualTo(10);
  }

  @Test
  void mistakesAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FIXED.withMovingReferences(t -> Matrix.zeros(3, 2)))
        .withMessageContaining("3×2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FIXED.withMovingReferences(t -> Matrix.vector(t, 0, 0)).simulate(1))
        .withMessageContaining("Reference 0 is (0, 0, 0) in row 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.mixed(0.9).run(MOVING.simulate(1)))
        .withMessageContaining("fixed references");
    INDArray r = FIXED.references();
    assertThatIllegalStateException()
        .isThrownBy(() -> Filters.triad().start(r).step(0, Batch.zeros(3), r, r))
        .withMessageContaining("start(2)");
    assertThatIllegalStateException()
        .isThrownBy(() -> Filters.triad().start(2).step(0, Batch.zeros(3), r))
        .withMessageContaining("with each sample");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.imu().run(MOVING.simulate(1)))
        .withMessageContaining("IMU");
  }
}
