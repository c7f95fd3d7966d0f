package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import so3lab.data.DataBridge;
import so3lab.data.MagnetometerCalibration;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Mat3;
import so3lab.simulation.SimulatedImu;

/** Each cure of the filter's notes and of docs/troubleshooting.md, on the fault that it is for. */
class ImuCuresTest {
  private static final SimulatedImu HAND =
      SimulatedImu.handheld().withSampleRate(25).withDuration(80);
  private static final SimulatedImu LEVEL =
      SimulatedImu.atRest().withSampleRate(25).withDuration(60);
  private static final ImuFilter IMU = Filters.imu();

  @Test
  void restAtTheStartStopsYawDrifting() {
    var imu =
        LEVEL
            .withRate(t -> new double[] {0, 0, t < 5 ? 0 : Math.sin(t - 5)})
            .withGyroBias(0, 0, 0.02)
            .withMagnetometer(false);
    assertThat(new ImuTrial(imu).drop(0, 5).run(IMU).total(50, 60)).isGreaterThan(30);
    assertThat(new ImuTrial(imu).run(IMU).total(50, 60)).isLessThan(1);
  }

  @Test
  void restOrASmallBiasRestoresASlowTurn() {
    var imu = LEVEL.withRate(t -> new double[] {0, 0, t < 5 ? 0 : 0.04}).withMagnetometer(false);
    var turning = new ImuTrial(imu).drop(0, 5);
    assertThat(turning.run(IMU).total(50, 60)).isGreaterThan(90);
    assertThat(turning.run(IMU.withGyroBias(0.002)).total(50, 60)).isLessThan(1);
    assertThat(new ImuTrial(imu).run(IMU).total(50, 60)).isLessThan(1);
  }

  @Test
  void aQuarterTurnTestsTheCalibration() {
    var imu = LEVEL.withRate(t -> new double[] {0, 0, t > 20 && t < 23 ? Math.PI / 6 : 0});
    for (double offset : new double[] {0, 100}) {
      var result = new ImuTrial(imu.withHardIron(offset, 0, 0)).run(IMU);
      assertThat(result.mean("heading_sd_deg", 0, 20)).isGreaterThan(45);
      assertThat(result.mean("heading_sd_deg", 25, 60)).isLessThan(10);
      assertThat(result.total(25, 60)).isLessThan(2);
      assertThat(result.notes()).doesNotContain("hardly turned");
    }
  }

  @Test
  void theSmootherMendsTheFirstSeconds() {
    var trial = new ImuTrial(HAND.withHardIron(100, 0, 0)).drop(0, 9);
    assertThat(trial.run(IMU).total(9, 11)).isGreaterThan(20);
    assertThat(trial.run(Filters.imuSmoother()).total(9, 11)).isLessThan(1.5);
  }

  @Test
  void aCalibrationUndoesSoftIron() {
    var iron = new Mat3().set(1.2, 0.2, 0, 0.2, 0.8, 0.1, 0, 0.1, 1);
    var trial = new ImuTrial(HAND.withSoftIron(Flat.matrix(iron)));
    assertThat(trial.run(IMU).total(30, 80)).isGreaterThan(3);
    var raw = trial.recording();
    trial.field = DataBridge.imuSamples(MagnetometerCalibration.fit(raw).apply(raw)).magnetometer();
    assertThat(trial.run(IMU).total(30, 80)).isLessThan(1);
  }

  @Test
  void withoutTheMagnetometerYawDoesNotJump() {
    var imu = HAND.withInitialAttitude(Flat.matrix(Mat3.identity()));
    var trial = new ImuTrial(imu);
    System.arraycopy(
        new ImuTrial(imu.withField(25, 10, -30)).field, 3 * 750, trial.field, 3 * 750, 3 * 1251);
    assertThat(trial.run(IMU).total(60, 80)).isGreaterThan(45);
    assertThat(trial.run(IMU).notes()).contains("field changed for good once");
    assertThat(trial.run(IMU.withMagnetometer(false)).total(60, 80)).isLessThan(3);
  }

  @Test
  void axesThatAreNotTheGyrosAreNamed() {
    var trial = new ImuTrial(HAND);
    var result = trial.change(trial.field, 0, 81, v -> v.set(v.y, v.x, -v.z)).run(IMU);
    assertThat(result.notes()).contains("axes are the gyro's");
  }

  @Test
  void aVehicleShouldBeAtRestWhenTheLogBegins() {
    var imu = LEVEL.withAcceleration(t -> new double[] {t > 5 && t < 13 ? 2.5 : 0, 0, 0});
    assertThat(new ImuTrial(imu).drop(0, 6).run(IMU).inclination(6, 25)).isGreaterThan(5);
    assertThat(new ImuTrial(imu).run(IMU).inclination(6, 25)).isLessThan(1);
  }
}
