package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Mat3;
import so3lab.simulation.SimulatedImu;

/** The magnetometer's offset: what motion shows of it, what it does not, and when it changes. */
class ImuOffsetTest {
  private static final SimulatedImu HAND =
      SimulatedImu.handheld().withSampleRate(25).withDuration(80);
  private static final SimulatedImu STILL =
      SimulatedImu.atRest().withSampleRate(25).withDuration(60);
  private static final ImuFilter IMU = Filters.imu();
  private static final ImuFilter SMOOTHER = Filters.imuSmoother();

  private static void assertOffset(
      ImuTrial.Result result, double from, double to, double error, double... offset) {
    for (int i = 0; i < offset.length; i++) {
      assertThat(result.mean("magnetometer_offset_" + "xyz".charAt(i), from, to))
          .as("%s, axis %d from %s s", result.estimate.name(), i, from)
          .isCloseTo(offset[i], within(error));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5, 1, 0",
    "30, 1e-6, 0",
    "400, 1, 0",
    "400, 1000, 9",
    "20000, 1, 0",
    "20000, 0.01, 9"
  })
  void learnsAnOffsetOfAnySizeInAnyUnit(double size, double unit, double start) {
    var trial = new ImuTrial(HAND.withHardIron(size, -size / 2, size / 3)).drop(0, start);
    trial.change(trial.field, 0, 81, v -> v.scale(unit));
    var result = trial.run(IMU);
    assertThat(result.total(25, 80)).isLessThan(1.5);
    assertOffset(result, 25, 80, unit / 2, unit * size, -unit * size / 2, unit * size / 3);
    assertThat(result.notes()).contains("not calibrated").doesNotContain("changed");
    var smoothed = trial.run(SMOOTHER);
    assertThat(smoothed.total(0, 80)).isLessThan(1);
    assertOffset(smoothed, start, start + 1, unit / 2, unit * size);
  }

  @Test
  void anOffsetThatCancelsTheFieldIsLearnt() {
    var imu = HAND.withInitialAttitude(Flat.matrix(Mat3.identity())).withHardIron(1, -19, 43);
    assertThat(new ImuTrial(imu).run(IMU).total(40, 80)).isLessThan(2);
  }

  @ParameterizedTest
  @CsvSource({"60, -50, 400", "15, 0, 400", "15, -10, -20"})
  void claimsNothingOnTheAxisOfEveryTurn(double x, double y, double z) {
    var imu = STILL.withRate(t -> new double[] {0, 0, t < 5 ? 0 : Math.sin((t - 5) / 2)});
    var trial = new ImuTrial(imu.withHardIron(x, y, z));
    for (ImuFilter filter : List.of(IMU, SMOOTHER)) {
      var result = trial.run(filter);
      assertThat(result.total(20, 60)).isLessThan(2);
      assertOffset(result, 20, 60, 1, x, y, 0);
      assertThat(result.mean("magnetometer_offset_sd_x", 20, 60)).isLessThan(3);
      assertThat(result.mean("magnetometer_offset_sd_z", 20, 60)).isGreaterThan(Math.abs(z) / 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"120, 0", "120, 100", "120, 300", "120, -300", "10, 2000", "120, -2000"})
  void levelTurnsFromTheFirstSampleShowNorth(double x, double z) {
    for (boolean steady : new boolean[] {false, true}) {
      var imu =
          STILL.withDuration(30).withRate(t -> new double[] {0, 0, steady ? 0.5 : Math.sin(t / 2)});
      var result = new ImuTrial(imu.withHardIron(x, -x / 2, z)).run(IMU);
      assertThat(result.total(20, 30)).isLessThan(2);
      assertOffset(result, 20, 30, 1.5, x, -x / 2, 0);
      assertThat(result.mean("magnetometer_offset_sd_z", 20, 30)).isGreaterThan(Math.abs(z) / 2);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 20, 300})
  void claimsNeitherOffsetNorHeadingBeforeAnyTurn(double size) {
    var trial = new ImuTrial(STILL.withGyroBias(0.01, 0.02, -0.03).withHardIron(size, -size, 0));
    for (ImuFilter filter : List.of(IMU, SMOOTHER)) {
      var result = trial.run(filter);
      assertOffset(result, 0, 60, 0.1 + size / 100, 0, 0, 0);
      assertThat(result.mean("magnetometer_offset_sd_x", 0, 60)).isGreaterThan(size / 2);
      assertThat(result.total(0, 60)).isLessThan(3 * result.mean("heading_sd_deg", 0, 60));
      assertThat(result.notes()).contains("hardly turned");
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 8", "0, 30", "0, 2000", "200, 30"})
  void followsAnOffsetThatChanges(double before, double step) {
    var imu = HAND.withHardIron(before, 0, 0).withHardIronFrom(30, before + step, -step, 0);
    var trial = new ImuTrial(imu.withHardIronFrom(55, before, 0, 0));
    for (ImuFilter filter : List.of(IMU, SMOOTHER)) {
      var result = trial.run(filter);
      assertThat(result.total(20, 80)).isLessThan(2);
      assertOffset(result, 25, 29, 1, before, 0, 0);
      assertOffset(result, filter == IMU ? 37 : 31, 54, 1, before + step, -step, 0);
      assertOffset(result, 65, 80, 1, before, 0, 0);
      assertThat(result.notes()).contains("offset changed 2 times").doesNotContain("field changed");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, 15, 40})
  void aDisturbedRoomIsNoOffset(double seconds) {
    var imu = HAND.withHardIron(100, 50, -70).withMagnet(30, 30 + seconds, 30, -10, 20);
    var result = new ImuTrial(imu).run(IMU);
    assertOffset(result, 30, 80, 1.5, 100, 50, -70);
    assertThat(result.notes()).doesNotContain("offset changed");
  }

  @Test
  void aMotorThatStopsAtLandingDoesNotMoveNorth() {
    var imu =
        STILL
            .withDuration(200)
            .withRate(
                t ->
                    t < 10 || t > 70
                        ? new double[3]
                        : new double[] {0.3 * Math.cos(2 * t), 0.3 * Math.cos(3 * t), 0.4})
            .withHardIronFrom(10, 20, 0, 15)
            .withHardIronFrom(69.8, 0, 0, 0);
    var result = new ImuTrial(imu).run(IMU);
    assertThat(result.total(10, 200)).isLessThan(3);
    assertOffset(result, 40, 69, 2, 20, 0, 15);
  }

  @Test
  void aMagnetometerThatIsStuckGivesNoCertainHeading() {
    var trial = new ImuTrial(HAND);
    trial
        .rows(0, 81)
        .forEach(
            j ->
                System.arraycopy(
                    new double[] {20, 5, -40 + j % 2 / 10.0}, 0, trial.field, 3 * j, 3));
    var result = trial.run(IMU);
    assertThat(result.mean("heading_sd_deg", 10, 80)).isGreaterThan(45);
    assertThat(result.notes()).doesNotContain("hardly turned");
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0", "0.05, 100", "0.15, 100"})
  void theSmootherUndoesSoftIron(double size, double offset) {
    var iron = new Mat3().set(1 + size, size, 0, size, 1 - size, size / 2, 0, size / 2, 1);
    var trial = new ImuTrial(HAND.withSoftIron(Flat.matrix(iron)).withHardIron(offset, 0, -offset));
    double smoothed = trial.run(SMOOTHER).total(0, 80);
    assertThat(smoothed).isLessThan(1).isLessThan(trial.run(IMU).total(30, 80) / 2);
  }
}
