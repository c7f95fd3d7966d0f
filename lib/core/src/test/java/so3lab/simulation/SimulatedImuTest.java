package so3lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.data.ImuRecording;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

class SimulatedImuTest {
  private static final SimulatedImu IDEAL =
      SimulatedImu.atRest().withNoise(0, 0, 0).withDuration(10);

  /** R = exp(a t ẑ×) exp(b t x̂×) has the body rate (b, a sin bt, a cos bt). */
  @ParameterizedTest
  @ValueSource(doubles = {1, 10, 2000})
  void integratesAConingMotionAtAnyRate(double hertz) {
    ImuRecording recording =
        IDEAL
            .withSampleRate(hertz)
            .withRate(t -> new double[] {2, Math.sin(2 * t), Math.cos(2 * t)})
            .simulate(1);
    assertThat(recording.size()).isEqualTo((int) (10 * hertz) + 1);
    Quat last = new Quat().load(DataBridge.rawTruth(recording).quaternions(), recording.size() - 1);
    last.setProduct(last.conjugate(), new Quat().setEuler(10, 0, 20));
    assertThat(last.log(new Vec3()).norm()).isLessThan(1e-8);
  }

  @Test
  void eachSensorReadsItsQuantityInTheBodyFrame() {
    var samples =
        DataBridge.imuSamples(
            IDEAL
                .withInitialAttitude(
                    Flat.matrix(new Mat3().set(new Quat().setEuler(Math.PI / 2, 0, 0))))
                .withGyroBias(0.1, 0.2, 0.3)
                .withAcceleration(t -> new double[] {t, 0, 0})
                .withMagnet(4, 6, 7, 0, 0)
                .withHardIron(0, 0, 1)
                .simulate(1));
    assertThat(Arrays.copyOfRange(samples.gyro(), 1500, 1503)).containsExactly(0.1, 0.2, 0.3);
    assertThat(Arrays.copyOfRange(samples.accelerometer(), 1500, 1503))
        .containsExactly(new double[] {0, -5, 9.80665}, within(1e-9));
    assertThat(Arrays.copyOfRange(samples.magnetometer(), 1500, 1503))
        .containsExactly(new double[] {20, -7, -43}, within(1e-9));
    assertThat(Arrays.copyOfRange(samples.magnetometer(), 1800, 1803))
        .containsExactly(new double[] {20, 0, -43}, within(1e-9));
  }

  @Test
  void noiseIsADensityAndFollowsTheSeed() {
    SimulatedImu imu = IDEAL.withSampleRate(400).withNoise(0.001, 0, 0);
    double[] gyro = DataBridge.imuSamples(imu.simulate(1)).gyro();
    assertThat(Math.sqrt(Arrays.stream(gyro).map(w -> w * w).average().orElseThrow()))
        .isCloseTo(0.02, within(5e-4));
    assertThat(DataBridge.imuSamples(imu.withMagnetometer(false).simulate(1)).gyro())
        .isEqualTo(gyro);
    assertThat(DataBridge.imuSamples(imu.simulate(2)).gyro()).isNotEqualTo(gyro);
  }

  @Test
  void refusesWhatCannotBeSimulated() {
    assertThatThrownBy(() -> IDEAL.withDuration(1e9).simulate(1)).hasMessageContaining("shorten");
    assertThatThrownBy(() -> IDEAL.withSampleRate(0)).hasMessageContaining("hertz = 0");
    assertThatThrownBy(() -> IDEAL.withMagnet(5, 5, 1, 0, 0)).hasMessageContaining("after start");
    assertThatThrownBy(() -> IDEAL.withGyroBias(0, Double.NaN, 0)).hasMessageContaining("finite");
    assertThatThrownBy(() -> IDEAL.withRate(t -> new double[2]).simulate(1))
        .hasMessageContaining("three");
  }
}
