package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.simulation.SimulatedImu;

/** Faults of sensors and clocks, none of which may leave a lasting error or a false certainty. */
class ImuFaultTest {
  private static final SimulatedImu HAND = SimulatedImu.handheld().withDuration(70);
  private static final List<ImuFilter> BOTH = List.of(Filters.imu(), Filters.imuSmoother());

  /** Asserts unit quaternions that keep their sign, positive gains, and no error from this time. */
  private static void assertRecovers(ImuTrial trial, double from, double limitDeg) {
    for (ImuFilter filter : BOTH) {
      var result = trial.run(filter);
      assertSound(result);
      assertThat(result.total(from, Double.MAX_VALUE)).as(filter.name()).isLessThan(limitDeg);
    }
  }

  private static void assertSound(ImuTrial.Result result) {
    Sym3 gain = new Sym3();
    for (int j = 0; j < result.estimate.size(); j++) {
      Quat q = result.attitude(j);
      boolean sound =
          Math.abs(q.dot(q) - 1) < 1e-12
              && q.dot(result.attitude(Math.max(0, j - 1))) >= 0
              && gain.load(DataBridge.track(result.estimate).gains(), j).isPositiveDefinite();
      if (!sound) {
        throw new AssertionError(result.estimate.name() + " is unsound in row " + j);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 0, -1, Double.POSITIVE_INFINITY, 1e300, 1e6, 1e-300})
  void oneBadVectorDoesNoHarm(double factor) {
    for (int sensor = 0; sensor < 3; sensor++) {
      for (double time : new double[] {0, 20}) {
        var trial = new ImuTrial(HAND.withDuration(40));
        double[] samples = List.of(trial.gyro, trial.force, trial.field).get(sensor);
        trial.change(samples, time - 0.005, time + 0.005, v -> v.scale(factor));
        assertRecovers(trial, 30, 1.5);
      }
    }
  }

  @Test
  void corruptSamplesAreFlagged() {
    var trial = new ImuTrial(HAND);
    trial.change(trial.gyro, 1, 1.1, v -> v.x = Double.NaN);
    trial.change(trial.force, 2, 2.1, v -> v.scale(0)).change(trial.field, 3, 3.1, v -> v.scale(0));
    var result = trial.run(Filters.imu());
    List<String> sensors = List.of("gyro", "accelerometer", "magnetometer");
    for (int i = 0; i < 3; i++) {
      assertThat(result.mean(sensors.get(i) + "_rejected", 1 + i, 1.1 + i)).isEqualTo(1);
      assertThat(result.mean(sensors.get(i) + "_rejected", 1.2 + i, 5)).isZero();
    }
  }

  @Test
  void theGyroCarriesOnWhileTheOtherSensorsAreMissing() {
    // Errors of scale alone would turn the attitude by 2° in these 30 s.
    var trial = new ImuTrial(HAND.withGyroScaleError(0));
    trial.change(trial.force, 30, 50, v -> v.scale(Double.NaN));
    trial.change(trial.field, 25, 55, v -> v.scale(0));
    assertRecovers(trial, 5, 1);
    var result = trial.run(Filters.imu());
    assertThat(result.mean("inclination_sd_deg", 49, 50))
        .isGreaterThan(2 * result.mean("inclination_sd_deg", 29, 30));
  }

  @Test
  void sensorsMayStartLate() {
    var trial = new ImuTrial(HAND);
    trial.change(trial.force, 0, 2, v -> v.scale(Double.NaN));
    trial.change(trial.field, 0, 20, v -> v.scale(Double.NaN));
    assertRecovers(trial, 25, 1.5);
    var result = trial.run(Filters.imu());
    assertThat(result.mean("inclination_sd_deg", 0, 2)).isGreaterThan(90);
    assertThat(result.mean("heading_sd_deg", 0, 20)).isGreaterThan(90);
    assertThat(trial.run(Filters.imuSmoother()).total(0, 20)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.25, 1, 10})
  void recoversFromAMissingGyro(double seconds) {
    var trial = new ImuTrial(HAND);
    assertRecovers(
        trial.change(trial.gyro, 20, 20 + seconds, v -> v.scale(Double.NaN)), 35 + seconds, 1.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.25, 1, 10})
  void recoversFromAGap(double seconds) {
    var trial = new ImuTrial(HAND).drop(20, 20 + seconds);
    assertRecovers(trial, 35 + seconds, 1.5);
    assertThat(trial.run(Filters.imuSmoother()).total(0, 70)).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.25, 5, 1.7e9})
  void recoversFromAClockThatJumps(double seconds) {
    var trial = new ImuTrial(HAND);
    Arrays.stream(trial.rows(20, 71).toArray()).forEach(j -> trial.time[j] += seconds);
    assertRecovers(trial, 35 + seconds, 1.5);
  }

  @Test
  void recoversFromAClockThatStands() {
    for (double lost : new double[] {0, 2}) {
      var trial = new ImuTrial(HAND);
      Arrays.setAll(
          trial.time, j -> j < 2000 ? j / 100.0 : j < 2200 ? 20 : j / 100.0 - lost + 0.01);
      assertRecovers(trial, 37, 1.5);
    }
  }

  /** As when samples are stamped as they arrive, in packets, or the clock ticks too coarsely. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5, 20, 100})
  void takesStampsThatComeInBatches(int batch) {
    var trial = new ImuTrial(HAND);
    Arrays.setAll(trial.time, j -> (j - j % batch) / 100.0);
    assertRecovers(trial, 10, 1.5);
  }

  @Test
  void takesEveryRowTwice() {
    var trial = new ImuTrial(HAND.withSampleRate(200));
    for (int j = 1; j < trial.time.length; j += 2) {
      trial.time[j] = trial.time[j - 1];
      for (double[] sensor : List.of(trial.gyro, trial.force, trial.field)) {
        System.arraycopy(sensor, 3 * j - 3, sensor, 3 * j, 3);
      }
    }
    assertRecovers(trial, 10, 1.5);
  }

  @ParameterizedTest
  @CsvSource({"10, false", "10, true", "100, false", "100, true"})
  void takesASlowMagnetometer(int every, boolean held) {
    var trial = new ImuTrial(HAND);
    for (int i = 0; i < trial.field.length; i++) {
      if (i / 3 % every != 0) {
        trial.field[i] = held ? trial.field[i - 3] : Double.NaN;
      }
    }
    assertRecovers(trial, 10, 1.2);
    assertThat(trial.run(Filters.imu()).mean("magnetometer_rejected", 0, 70)).isZero();
  }

  @Test
  void takesASlowAccelerometer() {
    var trial = new ImuTrial(HAND.withSampleRate(200));
    Arrays.setAll(trial.force, i -> i / 3 % 8 == 3 ? trial.force[i] : Double.NaN);
    assertRecovers(trial, 10, 1);
  }

  @Test
  void headingIsNeverCertainUnlessSomethingMeasuredIt() {
    var blank = new ImuTrial(HAND);
    var zero = new ImuTrial(HAND);
    for (ImuTrial trial :
        List.of(
            new ImuTrial(HAND.withMagnetometer(false)),
            new ImuTrial(SimulatedImu.atRest().withField(0, 0, -55)),
            new ImuTrial(HAND.withField(0, 0, -55)),
            blank.change(blank.field, 0, 71, v -> v.scale(Double.NaN)),
            zero.change(zero.field, 0, 71, v -> v.scale(0)))) {
      for (ImuFilter filter : BOTH) {
        var result = trial.run(filter);
        assertThat(result.mean("heading_sd_deg", 0, 70)).isGreaterThan(100);
        assertThat(result.notes()).contains("Heading is relative");
        assertThat(result.attitude(0).euler(new Vec3()).x).isCloseTo(0, within(0.01));
        assertThat(result.inclination(5, 70)).isLessThan(0.5);
      }
    }
  }

  @Test
  void aSaturatedGyroIsNamedAndDistrusted() {
    var imu =
        HAND.withRate(
            t -> new double[] {t > 20 && t < 20.5 ? 6 * Math.sin(2 * Math.PI * t) : 0, 0, 0});
    var trial = new ImuTrial(imu.withAcceleration(t -> new double[3]));
    assertThat(trial.run(Filters.imu()).notes()).doesNotContain("saturated");
    trial.change(trial.gyro, 0, 71, v -> v.x = Math.min(v.x, Math.toRadians(250)));
    assertRecovers(trial, 25, 1);
    assertThat(trial.run(Filters.imu()).notes()).contains("saturated");
  }

  @Test
  void wrongUnitsAreNamed() {
    var trial = new ImuTrial(HAND);
    trial.change(trial.gyro, 0, 71, v -> v.scale(180 / Math.PI));
    assertThat(trial.run(Filters.imu()).notes()).contains("deg/s");
    trial = new ImuTrial(HAND.withDuration(3));
    trial.change(trial.force, 0, 71, v -> v.scale(1 / 9.81));
    assertThat(trial.run(Filters.imu()).notes()).contains("m/s²");
    trial = new ImuTrial(HAND);
    trial.time = Arrays.stream(trial.time).map(t -> 1000 * t).toArray();
    assertThat(trial.run(Filters.imu()).notes()).contains("seconds");
  }

  @Test
  void aLogWithoutGravityClaimsNoTilt() {
    var imu =
        HAND.withDuration(20).withAcceleration(t -> new double[] {Math.sin(3 * t), 0, -9.80665});
    for (ImuFilter filter : BOTH) {
      var result = new ImuTrial(imu).run(filter);
      assertThat(result.mean("inclination_sd_deg", 0, 20)).isGreaterThan(90);
      assertThat(result.mean("heading_sd_deg", 0, 20)).isGreaterThan(90);
      assertThat(result.notes()).contains("gravity included");
    }
  }

  @Test
  void anyRubbishGivesASoundEstimate() {
    var random = new SplittableRandom(1);
    double[] factors = {Double.NaN, 0, -1, 1e-40, 1e-5, 30, 1e40, 1e200, Double.NEGATIVE_INFINITY};
    for (int run = 0; run < 150; run++) {
      var trial =
          new ImuTrial(HAND.withSampleRate(20).withDuration(run < 5 ? 0.01 + run / 20.0 : 30), run);
      for (int fault = 0; fault < 8; fault++) {
        double from = random.nextDouble(-3, 30);
        double factor = factors[random.nextInt(factors.length)];
        double[] sensor = List.of(trial.gyro, trial.force, trial.field).get(random.nextInt(3));
        trial.change(sensor, from, from + Math.exp(random.nextDouble(-3, 3)), v -> v.scale(factor));
      }
      double odd = random.nextDouble(0.05);
      for (int j = 1; j < trial.time.length; j++) {
        double step = random.nextDouble() < odd ? Math.exp(random.nextDouble(-40, 10)) : 0.05;
        trial.time[j] = trial.time[j - 1] + step;
      }
      BOTH.forEach(filter -> assertSound(trial.run(filter)));
    }
  }
}
