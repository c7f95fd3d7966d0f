package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Frame;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Flat;
import so3lab.internal.Gaussian;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Track;
import so3lab.simulation.SimulatedImu;

/** What the IMU filter and its smoother promise on sound data. */
class ImuFilterTest {
  private static final SimulatedImu HAND = SimulatedImu.handheld().withDuration(60);
  private static final ImuFilter IMU = Filters.imu();
  private static final ImuFilter SMOOTHER = Filters.imuSmoother();

  @ParameterizedTest
  @ValueSource(doubles = {10, 12.5, 25, 104, 500, 2000})
  void needsNoTuningAtAnySampleRate(double hertz) {
    var trial = new ImuTrial(HAND.withSampleRate(hertz));
    var causal = trial.run(IMU);
    var smoothed = trial.run(SMOOTHER);
    assertThat(causal.total(5, 60)).isLessThan(1);
    assertThat(causal.inclination(5, 60)).isLessThan(0.5);
    assertThat(smoothed.inclination(0, 60)).isLessThan(0.7 * causal.inclination(0, 60));
    assertThat(smoothed.total(0, 60)).isLessThan(0.5);
    assertThat(causal.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.01, 1000})
  void takesTheFieldInAnyUnit(double factor) {
    var trial = new ImuTrial(HAND.withMagnet(20, 30, 30, 0, 0));
    double[] expected = DataBridge.track(trial.run(IMU).estimate).quaternions();
    trial.change(trial.field, 0, 61, v -> v.scale(factor));
    assertThat(DataBridge.track(trial.run(IMU).estimate).quaternions())
        .containsExactly(expected, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"-80, 2.5", "-45, 1", "0, 1", "30, 1", "80, 2.5"})
  void worksAtAnyDip(double dipDeg, double limit) {
    double dip = Math.toRadians(dipDeg);
    var trial = new ImuTrial(HAND.withField(0, 40 * Math.cos(dip), -40 * Math.sin(dip)));
    assertThat(trial.run(IMU).total(5, 60)).isLessThan(limit);
  }

  @Test
  void startsFromTheFirstSampleAtAnyAttitude() {
    var random = new Gaussian(new SplittableRandom(1));
    var still = SimulatedImu.atRest().withDuration(3).withNoise(0, 0, 0);
    Stream.concat(
            Stream.of(
                new Quat().set(0, 1, 0, 0), new Quat().set(0, 0, 1, 0), new Quat().set(0, 0, 0, 1)),
            Stream.generate(() -> random.rotation(new Quat())).limit(20))
        .map(q -> new ImuTrial(still.withInitialAttitude(Flat.matrix(new Mat3().set(q)))))
        .forEach(
            trial -> {
              assertThat(trial.run(IMU).total(0, 0.001)).isLessThan(0.02);
              assertThat(trial.run(IMU).total(0, 4)).isLessThan(0.01);
              assertThat(trial.run(SMOOTHER).total(0, 4)).isLessThan(0.01);
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {7, 11.3, 18.9})
  void startsInMotion(double start) {
    var trial = new ImuTrial(HAND).drop(0, start);
    assertThat(trial.run(IMU).inclination(start + 10, 60)).isLessThan(1);
    assertThat(trial.run(IMU).total(start + 20, 60)).isLessThan(1.5);
    assertThat(trial.run(SMOOTHER).total(start, start + 2)).isLessThan(1.7);
  }

  @Test
  void stepsToTheSameResultAsItRuns() {
    for (boolean magnetometer : new boolean[] {true, false}) {
      var trial =
          new ImuTrial(
              HAND.withSampleRate(25)
                  .withDuration(16)
                  .withHardIron(120, -60, 30)
                  .withMagnetometer(magnetometer));
      trial.drop(8, 9).change(trial.force, 6, 6.5, v -> v.scale(Double.NaN));
      Estimate estimate = trial.run(IMU).estimate;
      double[] attitudes = Flat.values(estimate.attitudes());
      double[] gains = Flat.values(estimate.gains());
      ImuTracker tracker = IMU.start();
      for (int j = 0; j < trial.time.length; j++) {
        tracker.step(trial.time[j], row(trial.gyro, j), row(trial.force, j), row(trial.field, j));
        assertThat(Flat.values(tracker.attitude()))
            .containsExactly(Arrays.copyOfRange(attitudes, 9 * j, 9 * j + 9), within(1e-14));
        assertThat(Flat.values(tracker.gain()))
            .containsExactly(Arrays.copyOfRange(gains, 9 * j, 9 * j + 9), within(1e-12));
      }
      assertThat(tracker.bias().getDouble(1))
          .isCloseTo(
              estimate.table().doubleColumn("bias_y").get(estimate.size() - 1), within(1e-12));
      if (magnetometer) {
        var offsets = estimate.table().doubleColumn("magnetometer_offset_y");
        assertThat(tracker.magnetometerOffset().getDouble(1))
            .isEqualTo(offsets.get(estimate.size() - 1))
            .isCloseTo(-60, within(3.0));
      }
      assertThat(tracker.notes()).isEqualTo(estimate.notes());
    }
  }

  private static INDArray row(double[] flat, int j) {
    return flat == null ? null : Flat.array(Arrays.copyOfRange(flat, 3 * j, 3 * j + 3), 3);
  }

  @Test
  void aTrackerSurvivesAClockThatIsReset() {
    var trial = new ImuTrial(HAND.withSampleRate(25).withDuration(12));
    ImuTracker tracker = IMU.start();
    for (int j = 0; j < trial.time.length; j++) {
      tracker.step(trial.time[j] % 7, row(trial.gyro, j), row(trial.force, j), row(trial.field, j));
    }
    Quat expected = trial.run(IMU).attitude(trial.time.length - 1);
    assertThat(Flat.values(tracker.attitude()))
        .containsExactly(Flat.values(Flat.matrix(new Mat3().set(expected))), within(1e-6));
  }

  @Test
  void reportsInEitherWorldFrame() {
    // The sensor lies level, with its x axis to the east and its z axis up.
    Estimate enu = IMU.run(SimulatedImu.atRest().withDuration(3).withNoise(0, 0, 0).simulate(1));
    assertThat(Flat.values(enu.attitudes().slice(300)))
        .containsExactly(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, within(1e-6));
    assertThat(Flat.values(enu.withFrame(Frame.NED).attitudes().slice(300)))
        .containsExactly(new double[] {0, 1, 0, 1, 0, 0, 0, 0, -1}, within(1e-6));
  }

  @Test
  void staysARotationWithAPositiveGainForHours() {
    Track track =
        DataBridge.track(IMU.run(HAND.withSampleRate(10).withDuration(4 * 3600).simulate(1)));
    int last = track.time().length - 1;
    Quat q = new Quat().load(track.quaternions(), last);
    assertThat(new Mat3().set(q).orthogonalityError()).isLessThan(1e-12);
    assertThat(new Sym3().load(track.gains(), last).isPositiveDefinite()).isTrue();
  }

  @Test
  void usesNoLaterSample() {
    var trial = new ImuTrial(HAND);
    double[] whole = DataBridge.track(trial.run(IMU).estimate).quaternions();
    double[] part = DataBridge.track(trial.drop(23.456, 99).run(IMU).estimate).quaternions();
    assertThat(part).isEqualTo(Arrays.copyOf(whole, part.length));
  }

  @Test
  void predictsTheSizeOfItsOwnError() {
    for (ImuFilter filter : List.of(IMU, SMOOTHER)) {
      for (int seed = 0; seed < 5; seed++) {
        var result = new ImuTrial(HAND, seed).run(filter);
        assertThat(result.inclination(10, 60) / result.mean("inclination_sd_deg", 10, 60))
            .isBetween(0.1, 1.5);
        assertThat(result.total(10, 60)).isLessThan(result.mean("heading_sd_deg", 10, 60));
        assertThat(result.mean("heading_sd_deg", 10, 60)).isLessThan(3);
      }
    }
  }

  @Test
  void tabulatesBiasUncertaintyAndRejections() {
    Estimate estimate = SMOOTHER.withName("mine").run(HAND.withDuration(2).simulate(1));
    assertThat(estimate.name()).isEqualTo("mine");
    assertThat(estimate.table().columnNames())
        .endsWith(
            "yaw_deg",
            "bias_x",
            "bias_y",
            "bias_z",
            "inclination_sd_deg",
            "heading_sd_deg",
            "at_rest",
            "gyro_rejected",
            "accelerometer_rejected",
            "magnetometer_rejected",
            "magnetometer_offset_x",
            "magnetometer_offset_y",
            "magnetometer_offset_z",
            "magnetometer_offset_sd_x",
            "magnetometer_offset_sd_y",
            "magnetometer_offset_sd_z");
  }

  @Test
  void smoothsALogLongerThanItsTapeWithoutASeam() {
    var trial = new ImuTrial(HAND.withDuration(700).withSampleRate(20));
    var result = trial.run(SMOOTHER);
    for (int t = 0; t < 700; t += 10) {
      assertThat(result.inclination(t, t + 10)).as("at %d s", t).isLessThan(0.3);
    }
  }

  @Test
  void aLowerGammaRaisesTheGain() {
    var trial = new ImuTrial(HAND);
    double[] spreads =
        Stream.of(Double.POSITIVE_INFINITY, 3.0, 1.5, 1.01)
            .mapToDouble(gamma -> trial.run(IMU.withGamma(gamma)).mean("heading_sd_deg", 30, 60))
            .toArray();
    assertThat(spreads).isSorted().doesNotHaveDuplicates();
    assertThat(trial.run(IMU.withGamma(1.01)).inclination(30, 60)).isLessThan(3);
  }

  @Test
  void refusesWhatItCannotUse() {
    ImuRecording imu = HAND.withDuration(1).simulate(1);
    Recording plain = Recording.of(imu.time(), imu.gyro(), imu.directions(), imu.references());
    assertThatThrownBy(() -> IMU.run(plain)).hasMessageContaining("ImuRecording.fromSensors");
    assertThatThrownBy(SMOOTHER::start).hasMessageContaining("Filters.imu().start()");
    assertThatThrownBy(() -> IMU.withGamma(0.9)).hasMessageContaining("floor");
    assertThatThrownBy(() -> IMU.withGamma(Double.NaN)).hasMessageContaining("gamma = NaN");
    assertThatThrownBy(() -> IMU.withGyroNoise(0)).hasMessageContaining("rad/s");
    assertThatThrownBy(() -> IMU.withGyroScaleError(3)).hasMessageContaining("0.01 for 1 %");
    assertThatThrownBy(() -> IMU.withFieldTolerance(-1)).hasMessageContaining("positive");
    assertThatThrownBy(() -> IMU.start().step(0, imu.gyro(), null)).hasMessageContaining("[3]");
  }
}
