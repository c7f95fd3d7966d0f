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

/** The gyro's errors, and what is and is not rest. */
class ImuBiasTest {
  private static final SimulatedImu STILL = SimulatedImu.atRest().withDuration(60);
  private static final SimulatedImu HAND = SimulatedImu.handheld();
  private static final ImuFilter IMU = Filters.imu();

  @ParameterizedTest
  @ValueSource(doubles = {10, 100, 1000})
  void readsTheBiasAtRest(double hertz) {
    var imu = STILL.withDuration(20).withSampleRate(hertz).withGyroBias(0.02, -0.03, 0.04);
    var trial = new ImuTrial(imu.withMagnetometer(false));
    var result = trial.run(IMU);
    assertThat(result.mean("at_rest", 3, 20)).isGreaterThan(0.9);
    assertThat(result.mean("bias_z", 4, 20)).isCloseTo(0.04, within(3e-4));
    assertThat(result.total(19, 20)).isCloseTo(result.total(4, 5), within(0.2));
    assertThat(trial.run(IMU.withRestDetection(false)).total(19, 20)).isGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0", "0.1, 0", "0.17, 0", "0.05, 8", "0.1, 8", "0.17, 8"})
  void learnsALargeBiasAtRestOrInMotion(double bias, double start) {
    var trial = new ImuTrial(HAND.withGyroBias(bias, -bias, bias)).drop(0, start);
    var result = trial.run(IMU);
    assertThat(result.total(60, 120)).isLessThan(bias > 0.1 && start > 0 ? 2 : 1.5);
    assertThat(result.mean("bias_y", 100, 120)).isCloseTo(-bias, within(2e-3));
    assertThat(trial.run(Filters.imuSmoother()).total(0, 120)).isLessThan(1);
  }

  @Test
  void learnsALargeBiasAboutTheVerticalFromTheField() {
    var result = new ImuTrial(STILL.withGyroBias(0.1, -0.1, 0.15)).run(IMU);
    assertThat(result.total(20, 60)).isLessThan(1);
    assertThat(result.mean("bias_z", 20, 60)).isCloseTo(0.15, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 10", "10, -10, 10", "-4, 8, 6"})
  void learnsTenDegreesASecondWithoutAMagnetometer(double x, double y, double z) {
    var imu = HAND.withGyroBias(Math.toRadians(x), Math.toRadians(y), Math.toRadians(z));
    var trial =
        new ImuTrial(
            imu.withDuration(30)
                .withMagnetometer(false)
                .withInitialAttitude(Flat.matrix(Mat3.identity())));
    var result = trial.run(IMU);
    assertThat(result.mean("bias_z", 4, 5)).isCloseTo(Math.toRadians(z), within(1e-3));
    assertThat(result.total(4, 30)).isLessThan(2);
  }

  @Test
  void learnsTheVerticalBiasOfABodyThatNeverTiltsOrRests() {
    var imu = STILL.withRate(t -> new double[] {0, 0, Math.sin(t)}).withGyroBias(0, 0, 0.03);
    assertThat(new ImuTrial(imu).run(IMU).total(20, 60)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void followsABiasThatJumps(boolean moving) {
    var trial = new ImuTrial(moving ? HAND : STILL.withDuration(120));
    trial.change(trial.gyro, 30, 121, v -> v.set(v.x + 0.02, v.y - 0.01, v.z + 0.02));
    assertThat(trial.run(IMU).total(90, 120)).isLessThan(2);
  }

  @ParameterizedTest
  @CsvSource({"0, 0.3", "0, 1", "0, 5", "2, 0.3", "2, 1", "2, 2.5", "2, 5"})
  void aSlowTurnFromTheStartIsNotRest(int axis, double degreesPerSecond) {
    double[] rate = new double[3];
    rate[axis] = Math.toRadians(degreesPerSecond);
    var result =
        new ImuTrial(STILL.withRate(t -> rate).withGyroBias(0.004, 0.002, -0.006)).run(IMU);
    assertThat(result.mean("at_rest", 15, 60)).isLessThan(0.02);
    assertThat(result.total(20, 60)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, -1.5, 1, 5})
  void aSlowTurnAfterRestIsNotRestEvenWithoutAMagnetometer(double degreesPerSecond) {
    var imu =
        STILL
            .withRate(t -> new double[] {0, 0, t < 10 ? 0 : Math.toRadians(degreesPerSecond)})
            .withGyroBias(0, 0, Math.toRadians(0.5))
            .withMagnetometer(false);
    var result = new ImuTrial(imu).run(IMU);
    assertThat(result.mean("at_rest", 11, 60)).isZero();
    assertThat(result.total(10, 60)).isLessThan(2);
  }

  @Test
  void aTurnThatWasTakenForBiasIsCorrectedWhenItEnds() {
    var imu = STILL.withRate(t -> new double[] {0, 0, t < 10 ? 0.02 : 0}).withMagnetometer(false);
    assertThat(new ImuTrial(imu).run(IMU).mean("bias_z", 30, 60)).isCloseTo(0, within(2e-4));
  }

  @Test
  void aSlowSwayIsNotRest() {
    var imu = STILL.withRate(t -> new double[] {0, 0, 0.02 * Math.sin(t)}).withMagnetometer(false);
    assertThat(new ImuTrial(imu).run(IMU).total(0, 60)).isLessThan(2);
  }

  /** Returns a quadrotor that rolls from side to side, and accelerates as its thrust leans. */
  private static SimulatedImu weaving() {
    return STILL
        .withDuration(40)
        .withSampleRate(50)
        .withRate(t -> new double[] {0.6 * Math.cos(1.5 * t), 0, 0})
        .withAcceleration(t -> new double[] {0, -9.8 * Math.tan(0.4 * Math.sin(1.5 * t)), 0})
        .withMagnetometer(false);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.01, 0", "0.01, 1"})
  void inventsNoBiasAboutTheVerticalOfAWeavingDrone(double bias, double start) {
    var trial = new ImuTrial(weaving().withGyroBias(bias, -bias, 0)).drop(0, start);
    for (ImuFilter filter : List.of(IMU, Filters.imuSmoother())) {
      var result = trial.run(filter);
      assertThat(result.mean("bias_z", 30, 40)).isCloseTo(0, within(0.003));
      assertThat(result.inclination(10, 40)).isLessThan(3);
    }
  }

  @Test
  void saysHowFarYawMayHaveDriftedUnlessItRested() {
    var trial = new ImuTrial(weaving().withGyroBias(0.01, -0.01, 0));
    assertThat(trial.run(IMU).notes()).contains("Yaw may end about");
    assertThat(new ImuTrial(HAND.withMagnetometer(false)).run(IMU).notes())
        .doesNotContain("may end");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.25})
  void aCarThatStartsInABendKeepsTheTurn(double rate) {
    var imu =
        STILL
            .withSampleRate(50)
            .withRate(t -> new double[] {0, 0, t < 12 ? rate : 0})
            .withAcceleration(
                t -> {
                  double a = t < 12 ? 12 * rate : 0;
                  return new double[] {-a * Math.sin(rate * t), a * Math.cos(rate * t), 0};
                })
            .withGyroBias(0.004, -0.003, 0.005)
            .withMagnetometer(false);
    for (ImuFilter filter : List.of(IMU, Filters.imuSmoother())) {
      var result = new ImuTrial(imu).run(filter);
      assertThat(result.total(45, 60)).as(filter.name()).isLessThan(10);
      assertThat(result.inclination(45, 60)).as(filter.name()).isLessThan(3);
    }
  }

  @Test
  void learnsAScaleErrorOfNinePerCentInOneHalfTurn() {
    var imu =
        STILL.withDuration(30).withRate(t -> new double[] {t % 7 > 4 ? Math.PI / 3 : 0, 0, 0});
    var trial = new ImuTrial(imu.withMagnetometer(false));
    var result = trial.change(trial.gyro, 0, 31, v -> v.scale(1.09)).run(IMU);
    assertThat(result.inclination(11, 30)).isLessThan(1.5);
    assertThat(trial.run(Filters.imuSmoother()).inclination(0, 30)).isLessThan(1);
  }

  @Test
  void learnsTheErrorsOfScaleAndAlignment() {
    var trial = new ImuTrial(HAND.withGyroScaleError(0.01));
    assertThat(trial.run(IMU).total(60, 120))
        .isLessThan(0.5 * trial.run(IMU.withGyroScaleError(0)).total(60, 120));
  }
}
