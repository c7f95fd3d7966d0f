package so3lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.Near.assertClose;

import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filters;
import so3lab.filter.Form;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.study.MonteCarlo;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class SensorsTest {
  private static final Scenario SHORT = Scenario.caseA().withDuration(1);
  private static final Matrix BORESIGHT = Matrix.vector(0, 0.6, 0.8);
  private static final Scenario STARS =
      SHORT
          .withoutReferences()
          .withGyroNoise(1e-3)
          .withInitialSpread(1e-4)
          .withStarTracker(BORESIGHT, 1e-4, 8e-4);

  private static int[] rowsWith(Scenario scenario, String column) {
    return scenario.simulate(1).table().doubleColumn(column).isNotMissing().toArray();
  }

  @Test
  void aSensorReportsAtItsOwnRateAndPhaseWithTheSameNoise() {
    assertThat(rowsWith(SHORT.withSensorRate(1, 4), "y2x")).containsExactly(0, 25, 50, 75, 100);
    assertThat(rowsWith(SHORT.withSensorRate(1, 3, 0.5), "y2x")).containsExactly(50, 84);
    assertThat(rowsWith(SHORT.withSensorRate(1, 100), "y2x")).hasSize(101);
    assertThat(SHORT.withSensorRate(1, 4).simulate(1).table().doubleColumn("y2x").get(25))
        .isEqualTo(SHORT.simulate(1).table().doubleColumn("y2x").get(25));
    Scenario both = SHORT.withStarTracker(BORESIGHT, 1e-4, 8e-4).withSensorRate(2, 2);
    assertThat(rowsWith(both, "y5x")).isEqualTo(rowsWith(both, "y3x")).containsExactly(0, 50, 100);
    assertThat(rowsWith(both, "y2x")).hasSize(101);
  }

  @Test
  void aStarTrackerErrsMostAboutItsBoresightHoweverTheBodyTurns() {
    Recording recording = STARS.withDuration(30).simulate(1);
    Matrix errors =
        Matrix.of(
            SO3.log(
                Batch.matmul(
                    Batch.transpose(recording.truth()),
                    Filters.wahba().run(recording).attitudes())));
    assertThat(errors.times(BORESIGHT).norm() / Math.sqrt(3001))
        .isCloseTo(8e-4, withinPercentage(4));
    assertThat(errors.times(Matrix.vector(1, 0, 0)).norm() / Math.sqrt(3001))
        .isCloseTo(1e-4, withinPercentage(4));
  }

  @Test
  void filtersAreToldTheTruthAboutAStarTrackerInEitherForm() {
    DirectionFilter mekf = Filters.mekf().withInitialGain(1e-6);
    Table nees =
        MonteCarlo.of(STARS.withDuration(10).withSensorRate(0, 20)).runs(40).compare(mekf).nees();
    assertThat(nees.doubleColumn("nees").mean()).isCloseTo(3, within(0.2));
    DoubleColumn rms =
        MonteCarlo.of(STARS.withDuration(0.1))
            .runs(3)
            .compare(mekf, mekf.withForm(Form.EQUATIONS))
            .summary()
            .doubleColumn("overall_rms_deg");
    assertThat(rms.get(1)).isCloseTo(rms.get(0), withinPercentage(1e-4));
  }

  @Test
  void aDisturbanceOfYourOwnIsSeededAndSeenByTheRecording() {
    Scenario quiet = SHORT.withoutNoise();
    Scenario scaled =
        quiet.withDisturbance(
            Disturbance.customGyro(
                    "scale",
                    random -> {
                      double scale = 1 + random.nextDouble();
                      return (t, omega) -> omega.times(scale);
                    })
                .between(0.5, 2));
    Recording recording = scaled.simulate(1);
    assertClose(recording.gyro().sub(recording.trueBias()), quiet.simulate(1).gyro(), 1e-15);
    assertThat(recording.trueBias().getDouble(49, 2)).isZero();
    assertThat(recording.trueBias().getDouble(50, 2))
        .isNegative()
        .isEqualTo(scaled.simulate(1).trueBias().getDouble(50, 2))
        .isNotEqualTo(scaled.simulate(1, 1).trueBias().getDouble(50, 2));
    Disturbance blinking =
        Disturbance.customDirection(
            "blink", 0, random -> (t, y) -> y.times(t > 0.015 ? Double.NaN : 1));
    assertThat(rowsWith(quiet.withDisturbance(blinking), "y1x")).containsExactly(0, 1);
  }

  @Test
  void mistakesAreNamed() {
    Map<String, Supplier<Scenario>> mistakes =
        Map.of(
            "at most the rows' 100 Hz", () -> SHORT.withSensorRate(0, 200),
            "must be below 2", () -> SHORT.withSensorRate(2, 10),
            "call withReferences or withStarTracker", SHORT::withoutReferences,
            "after the smaller error", () -> SHORT.withStarTracker(BORESIGHT, 2e-4, 1e-4),
            "has 2 numbers", () -> SHORT.withStarTracker(Matrix.vector(0, 1), 1e-4, 1e-4),
            "Only a direction may be NaN",
                () ->
                    SHORT.withDisturbance(
                        Disturbance.customGyro(
                            "bad", random -> (t, omega) -> omega.times(Double.NaN))));
    mistakes.forEach(
        (words, scenario) ->
            assertThatThrownBy(() -> scenario.get().simulate(1)).hasMessageContaining(words));
  }
}
