package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.simulation.SimulatedImu;

/** The filters of directions on an IMU's recording: a sensible answer, or a clear refusal. */
class ImuOtherFiltersTest {
  private static final SimulatedImu TURNING =
      SimulatedImu.handheld()
          .withDuration(30)
          .withGyroBias(0, 0, 0)
          .withAcceleration(t -> new double[3]);
  private static final List<Filter> WITH_GYRO =
      List.of(Filters.mekf(), Filters.game(), Filters.mahony(), Filters.chordal());

  /** These need two directions, since a gyro does not help them or does not bound their gain. */
  private static final List<Filter> TWO_DIRECTIONS =
      List.of(Filters.hInfinity(0.9), Filters.triad(), Filters.wahba());

  private static void assertAllFollow(ImuTrial trial, double from) {
    for (List<Filter> filters : List.of(WITH_GYRO, TWO_DIRECTIONS)) {
      for (Filter filter : filters) {
        assertThat(trial.run(filter).total(from, 30)).as(filter.name()).isLessThan(2.5);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 100, 200})
  void allRunWithoutTuning(double hertz) {
    assertAllFollow(new ImuTrial(TURNING.withSampleRate(hertz)), 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 0, -1, Double.POSITIVE_INFINITY, 1e6, 1e100})
  void oneBadVectorDoesNoHarm(double factor) {
    for (int sensor = 0; sensor < 3; sensor++) {
      for (double time : new double[] {0, 10}) {
        var trial = new ImuTrial(TURNING);
        double[] samples = List.of(trial.gyro, trial.force, trial.field).get(sensor);
        assertAllFollow(
            trial.change(samples, time - 0.005, time + 0.005, v -> v.scale(factor)), 11);
      }
    }
  }

  @Test
  void theGyroCarriesOnWhileTheOtherSensorsAreMissing() {
    var trial = new ImuTrial(TURNING);
    trial.change(trial.force, 10, 20, v -> v.scale(Double.NaN));
    trial.change(trial.field, 10, 20, v -> v.scale(Double.NaN));
    WITH_GYRO.forEach(filter -> assertThat(trial.run(filter).total(10, 20)).isLessThan(2.5));
  }

  @Test
  void withoutAMagnetometerHeadingIsRelativeOrTheFilterRefuses() {
    var trial = new ImuTrial(TURNING.withMagnetometer(false));
    for (Filter filter : WITH_GYRO) {
      assertThat(trial.run(filter).inclination(0, 30)).as(filter.name()).isLessThan(1);
      assertThat(trial.run(filter).notes()).contains("heading is relative");
    }
    for (Filter filter : TWO_DIRECTIONS) {
      assertThatThrownBy(() -> trial.run(filter)).hasMessageContaining("Filters.mekf()");
    }
  }
}
