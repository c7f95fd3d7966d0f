package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.simulation.SimulatedImu;

/** Acceleration and magnets: what is ridden out, and that no refusal lasts for ever. */
class ImuDisturbanceTest {
  private static final SimulatedImu STILL = SimulatedImu.atRest();
  private static final SimulatedImu HAND = SimulatedImu.handheld();
  private static final ImuFilter IMU = Filters.imu();

  @ParameterizedTest
  @CsvSource({"3, 5", "1, 10", "8, 2", "1.2, 15", "0.8, 30"})
  void ridesOutAnAccelerationThatLasts(double size, double seconds) {
    var imu =
        STILL.withAcceleration(t -> new double[] {t > 20 && t < 20 + seconds ? size : 0, 0, 0});
    var result = new ImuTrial(imu).run(IMU);
    assertThat(result.inclination(20, 60)).isLessThan(1);
    assertThat(result.mean("accelerometer_rejected", 21, 20 + seconds)).isEqualTo(1);
    assertThat(result.mean("accelerometer_rejected", 0, 20)).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.3})
  void ridesOutALongBend(double rate) {
    var imu =
        STILL
            .withRate(t -> new double[] {0, 0, t < 10 ? 0 : rate})
            .withAcceleration(
                t ->
                    t < 10
                        ? new double[3]
                        : new double[] {
                          10 * rate * Math.cos(rate * t), 10 * rate * Math.sin(rate * t), 0
                        });
    assertThat(new ImuTrial(imu).run(IMU).inclination(10, 120)).isLessThan(2);
  }

  @Test
  void aSensorOnATurntableIsNotTiltedByItsLeverArm() {
    var imu =
        STILL
            .withRate(t -> new double[] {0, 0, 3})
            .withAcceleration(t -> new double[] {2 * Math.cos(3 * t), 2 * Math.sin(3 * t), 0});
    assertThat(new ImuTrial(imu).run(IMU).inclination(30, 120)).isLessThan(1);
  }

  @Test
  void learnsByHowMuchTheMagnetometerLags() {
    var trial =
        new ImuTrial(
            HAND.withRate(
                t -> new double[] {0.5 * Math.sin(t), 0, t < 5 ? 0 : 2 + 2 * Math.sin(t / 3)}));
    // Three rows are 30 ms, or 3.4° at the mean rate.
    System.arraycopy(trial.field, 0, trial.field, 9, trial.field.length - 9);
    assertThat(trial.run(IMU).total(60, 120)).isLessThan(1.5);
  }

  @Test
  void ridesOutFreeFall() {
    var imu = STILL.withAcceleration(t -> new double[] {0, 0, t > 20 && t < 28 ? -9.80665 : 0});
    var result = new ImuTrial(imu).run(IMU);
    assertThat(result.total(10, 60)).isLessThan(0.5);
    assertThat(result.estimate.notes()).singleElement().asString().contains("hardly turned");
  }

  @Test
  void noFieldCanTiltTheEstimate() {
    var trial = new ImuTrial(HAND.withMagnet(3, 50, 40, -30, 60).withHardIron(9, 0, 5));
    for (ImuFilter filter : List.of(IMU, Filters.imuSmoother())) {
      assertThat(trial.run(filter).inclination(0, 120))
          .isCloseTo(trial.run(filter.withMagnetometer(false)).inclination(0, 120), within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "true, 30, 0, 0",
    "false, 30, 0, 0",
    "true, 20, -20, 0",
    "false, 20, -20, 0",
    "true, -200, 90, 300"
  })
  void aPassingMagnetIsRejected(boolean moving, double east, double north, double up) {
    var trial = new ImuTrial((moving ? HAND : STILL).withMagnet(40, 55, east, north, up));
    var result = trial.run(IMU);
    assertThat(result.total(40, 80)).isLessThan(2);
    assertThat(result.mean("magnetometer_rejected", 45, 50)).isEqualTo(1);
    assertThat(result.mean("magnetometer_rejected", 62, 120)).isZero();
    assertThat(trial.run(Filters.imuSmoother()).total(0, 120)).isLessThan(1);
    assertThat(
            trial
                .run(IMU.withFieldTolerance(Double.POSITIVE_INFINITY))
                .mean("magnetometer_rejected", 0, 120))
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({"5, 10", "10, 25", "20, 50"})
  void aMagnetLaidBesideARestingSensorIsRejected(double start, double seconds) {
    var trial = new ImuTrial(STILL.withGyroBias(0.01, 0, 0.01));
    trial.change(trial.field, start, start + seconds, v -> v.x += 25);
    assertThat(trial.run(IMU).total(start, 120)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStartBesideAMagnetIsNotForEver(boolean moving) {
    var trial = new ImuTrial((moving ? HAND : STILL).withMagnet(-6, 6, 40, 0, 20));
    assertThat(trial.run(IMU).total(40, 120)).isLessThan(2);
    assertThat(trial.run(Filters.imuSmoother()).total(0, 120)).isLessThan(1.5);
  }

  @Test
  void aTableWithAFieldOfItsOwnIsNoOffset() {
    var imu =
        STILL.withRate(
            t ->
                t < 30
                    ? new double[3]
                    : new double[] {0.3 * Math.cos(2 * t), 0, 0.4 * Math.cos(3 * t)});
    var trial = new ImuTrial(imu.withSampleRate(25));
    trial.change(trial.field, 0, 30, v -> v.z += 2);
    for (ImuFilter filter : List.of(IMU, Filters.imuSmoother())) {
      var result = trial.run(filter);
      assertThat(result.notes()).doesNotContain("not calibrated");
      assertThat(result.total(30, 120)).isLessThan(1.5);
    }
  }

  @Test
  void theSmootherTakesBackAFalseTurnFromWhenItHappened() {
    var trial = new ImuTrial(HAND.withDuration(50).withSampleRate(25));
    trial.change(trial.gyro, 30, 31.5, v -> v.x += 0.2);
    assertThat(trial.run(Filters.imuSmoother()).inclination(25, 45))
        .isLessThan(trial.run(IMU).inclination(25, 45) / 2);
  }

  @Test
  void aFieldThatStaysIsAdopted() {
    var trial = new ImuTrial(HAND);
    var result = trial.change(trial.field, 30, 121, v -> v.scale(1.5)).run(IMU);
    assertThat(result.mean("magnetometer_rejected", 31, 45)).isEqualTo(1);
    assertThat(result.mean("magnetometer_rejected", 55, 120)).isZero();
    assertThat(result.total(10, 120)).isLessThan(1);
    assertThat(result.notes()).contains("field changed");
  }

  @Test
  void aFormerFieldIsTakenBackAtOnce() {
    var trial = new ImuTrial(HAND);
    var other = new ImuTrial(HAND.withField(15, 20, -30));
    System.arraycopy(other.field, 3 * 5000, trial.field, 3 * 5000, 3 * 3000);
    var result = trial.run(IMU);
    assertThat(result.total(50, 69)).isLessThan(3);
    assertThat(result.total(75, 80)).isGreaterThan(30);
    assertThat(result.total(86, 120)).isLessThan(2);
  }

  @ParameterizedTest
  @CsvSource({"30, 0.1", "50, 0.05", "80, -0.03"})
  void anAircraftsBankedTurnIsNoTilt(double speed, double rate) {
    double bank = Math.atan(speed * rate / 9.80665);
    // It flies along its x axis, rolls in from 20 s to 24 s, and turns as fast as its bank asks.
    DoubleUnaryOperator roll = t -> -bank * Math.min(1, Math.max(0, (t - 20) / 4));
    DoubleUnaryOperator turn = t -> -9.80665 * Math.tan(roll.applyAsDouble(t)) / speed;
    DoubleUnaryOperator course =
        t ->
            -9.80665 * 4 / (speed * bank) * Math.log(Math.cos(roll.applyAsDouble(t)))
                + rate * Math.max(0, t - 24);
    var imu =
        STILL
            .withGyroBias(0.006, -0.007, 0.002)
            .withRate(
                t -> {
                  double r = roll.applyAsDouble(t);
                  double w = turn.applyAsDouble(t);
                  return new double[] {
                    t > 20 && t < 24 ? -bank / 4 : 0, w * Math.sin(r), w * Math.cos(r)
                  };
                })
            .withAcceleration(
                t -> {
                  double a = speed * turn.applyAsDouble(t);
                  double c = course.applyAsDouble(t);
                  return new double[] {-a * Math.sin(c), a * Math.cos(c), 0};
                });
    var result = new ImuTrial(imu).run(IMU);
    assertThat(result.inclination(20, 120)).isLessThan(2);
    assertThat(result.total(20, 120)).isLessThan(3);
  }

  /** The gyro reports a turn that never happened, as it fails to report one when saturated. */
  @ParameterizedTest
  @CsvSource({"0, 3", "0, 10", "0, 30", "0, 90", "0, 180", "2, 10", "2, 30", "2, 90", "2, 180"})
  void recoversFromAFalseTurn(int axis, double degrees) {
    for (SimulatedImu imu : List.of(STILL, HAND)) {
      var trial = new ImuTrial(imu);
      trial
          .rows(29.995, 30.495)
          .forEach(j -> trial.gyro[3 * j + axis] += Math.toRadians(2 * degrees));
      var result = trial.run(IMU);
      String label = imu == STILL ? "at rest" : "moving";
      assertThat(result.inclination(50, 60)).as(label).isLessThan(1);
      assertThat(result.total(60, 70)).as(label).isLessThan(2.5);
      assertThat(result.total(100, 120)).as(label).isLessThan(1);
    }
  }
}
