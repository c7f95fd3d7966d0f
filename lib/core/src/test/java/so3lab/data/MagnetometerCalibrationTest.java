package so3lab.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Vec3;
import so3lab.simulation.SimulatedImu;

class MagnetometerCalibrationTest {
  private static final SimulatedImu TUMBLE =
      SimulatedImu.atRest()
          .withDuration(60)
          .withRate(
              t -> new double[] {2 * Math.sin(0.3 * t), 2 * Math.cos(0.47 * t), Math.sin(0.8 * t)});
  private static final Mat3 SOFT_IRON =
      new Mat3().set(1.2, 0.1, -0.05, 0.1, 0.85, 0.08, -0.05, 0.08, 1);
  private static final Vec3 HARD_IRON = new Vec3().set(120, -35, 60);

  private static ImuRecording distorted(SimulatedImu imu, double unit) {
    ImuRecording recording = imu.simulate(1);
    double[] field = recording.imuSamples().magnetometer();
    Vec3 v = new Vec3();
    for (int j = 0; j < recording.size(); j++) {
      v.setProduct(SOFT_IRON, v.load(field, j)).add(1, HARD_IRON).scale(unit).store(field, j);
    }
    return recording;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1000})
  void undoesHardAndSoftIronInAnyUnit(double unit) {
    var calibration = MagnetometerCalibration.fit(distorted(TUMBLE, unit));
    assertThat(Flat.values(calibration.offset().div(unit)))
        .containsExactly(new double[] {120, -35, 60}, within(0.15));
    Mat3 product =
        new Mat3().setProduct(new Mat3().load(Flat.values(calibration.matrix()), 0), SOFT_IRON);
    assertThat(product.scale(1 / Math.cbrt(SOFT_IRON.determinant())).orthogonalityError())
        .isLessThan(0.01);
    assertThat(product.trace()).isCloseTo(3, within(0.001));
    assertThat(calibration.residual()).isBetween(0.005, 0.02);
    assertThat(calibration.coverage()).isBetween(0.5, 1.0);
  }

  @Test
  void correctsAnotherRecordingAndKeepsItsTruthAndHoles() {
    var calibration = MagnetometerCalibration.fit(distorted(TUMBLE, 1));
    ImuRecording raw = distorted(SimulatedImu.handheld().withDuration(10), 1);
    Arrays.fill(raw.imuSamples().magnetometer(), 0, 3, 0);
    Arrays.fill(raw.imuSamples().magnetometer(), 3, 6, Double.NaN);
    ImuRecording corrected = calibration.apply(raw);
    double[] field = corrected.imuSamples().magnetometer();
    double[] clean =
        SimulatedImu.handheld().withDuration(10).simulate(1).imuSamples().magnetometer();
    double size = Math.cbrt(SOFT_IRON.determinant());
    assertThat(Arrays.stream(field).skip(6).toArray())
        .containsExactly(Arrays.stream(clean).skip(6).map(m -> m * size).toArray(), within(0.3));
    assertThat(field).startsWith(0, 0, 0, Double.NaN);
    assertThat(corrected.rawTruth()).isSameAs(raw.rawTruth());
  }

  @Test
  void ignoresSpikesHolesAndAPassingMagnet() {
    ImuRecording recording = distorted(TUMBLE.withMagnet(20, 28, 60, 0, 40), 1);
    double[] field = recording.imuSamples().magnetometer();
    for (int i = 0; i < field.length; i += 150) {
      field[i] = i % 300 == 0 ? Double.NaN : 4900;
    }
    assertThat(Flat.values(MagnetometerCalibration.fit(recording).offset()))
        .containsExactly(new double[] {120, -35, 60}, within(0.5));
  }

  @Test
  void ignoresALongRest() {
    var imu =
        TUMBLE
            .withDuration(600)
            .withRate(
                t ->
                    t < 560
                        ? new double[3]
                        : new double[] {2 * Math.sin(0.3 * t), 2 * Math.cos(0.47 * t), 1});
    assertThat(Flat.values(MagnetometerCalibration.fit(distorted(imu, 1)).offset()))
        .containsExactly(new double[] {120, -35, 60}, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.05, 0.2})
  void refusesTurnsAboutOneAxis(double noise) {
    SimulatedImu imu = TUMBLE.withNoise(0, 0, noise);
    for (SimulatedImu poor :
        List.of(
            imu.withRate(t -> new double[3]),
            imu.withRate(t -> new double[] {0, 0, 1}),
            imu.withRate(t -> new double[] {Math.sin(t), Math.sin(t), 0})
                .withGyroBias(0.02, -0.05, 0.03))) {
      assertThatThrownBy(() -> MagnetometerCalibration.fit(distorted(poor, 1)))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("coverage", "every way");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1000})
  void theGyroLetsAWalkDo(double unit) {
    // A walker goes round corners, and the device sways by a few degrees.
    var walk =
        TUMBLE
            .withRate(
                t ->
                    new double[] {
                      0.3 * Math.cos(5 * t), 0.3 * Math.cos(3 * t), Math.pow(Math.sin(t / 3), 4)
                    })
            .withGyroBias(0.09, -0.02, 0.05)
            .withHardIron(120, -35, 400)
            .withMagnet(20, 28, 60, 0, 40)
            .simulate(1);
    double[] field = walk.imuSamples().magnetometer();
    Arrays.setAll(
        field, i -> i % 1000 == 0 ? 4900 * unit : i % 1000 == 500 ? Double.NaN : field[i] * unit);
    var calibration = MagnetometerCalibration.fit(walk);
    assertThat(Flat.values(calibration.offset().div(unit)))
        .containsExactly(new double[] {120, -35, 400}, within(2.0));
    assertThat(calibration.coverage()).isBetween(0.02, 0.1);
  }

  @Test
  void turnsAboutTwoAxesShowSoftIron() {
    var imu = TUMBLE.withRate(t -> t < 30 ? new double[] {0, 0, 0.6} : new double[] {0.6, 0, 0});
    var calibration = MagnetometerCalibration.fit(distorted(imu, 1));
    assertThat(Flat.values(calibration.offset()))
        .containsExactly(new double[] {120, -35, 60}, within(1.0));
    Mat3 product =
        new Mat3().setProduct(new Mat3().load(Flat.values(calibration.matrix()), 0), SOFT_IRON);
    assertThat(product.scale(1 / Math.cbrt(SOFT_IRON.determinant())).orthogonalityError())
        .isLessThan(SOFT_IRON.orthogonalityError() / 5);
  }

  @Test
  void namesAxesThatAreNotTheGyros() {
    var recording =
        TUMBLE
            .withRate(t -> new double[] {0.6 * Math.cos(1.3 * t), 0.9 * Math.cos(2 * t), 0})
            .simulate(1);
    double[] field = recording.imuSamples().magnetometer();
    for (int j = 0; j < recording.size(); j++) {
      Vec3 v = new Vec3().load(field, j);
      v.set(v.y, v.x, -v.z).store(field, j);
    }
    assertThatThrownBy(() -> MagnetometerCalibration.fit(recording))
        .hasMessageContaining("same axes");
  }

  @Test
  void refusesTooFewSamplesOrNone() {
    assertThatThrownBy(() -> MagnetometerCalibration.fit(TUMBLE.withDuration(0.1).simulate(1)))
        .hasMessageContaining("usable samples");
    assertThatThrownBy(
            () -> MagnetometerCalibration.fit(TUMBLE.withMagnetometer(false).simulate(1)))
        .hasMessageContaining("no magnetometer");
  }
}
