package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.item;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.internal.stream.ImuSamples;
import so3lab.io.common.Series;

/** Logs of real devices, from the folder that the variable SO3LAB_DATA names. */
class RealLogsTest extends ReadingTest {
  private static Path data(String name) {
    String root = System.getenv("SO3LAB_DATA");
    assumeTrue(
        root != null && Files.exists(Path.of(root, name)), "SO3LAB_DATA does not hold " + name);
    return Path.of(root, name);
  }

  /** The expected values are the files' own first rows, converted by hand. */
  @ParameterizedTest
  @CsvSource({
    "xio_fusion.csv, 99, 0.980206, 0.000287040, 9.77802, 15.3017",
    "xio_ximu3, 99, 1.963345, 0.000564335, 9.78231, 0.461141",
    "xsens_mt_quat.txt, 95, 1.88, 0.059158, -1.814515, -0.484053",
    "px4_old_sensor_combined_0.csv, 99, 0.4264, -0.00192494, -9.630395, 12.166172",
    "px4_new, 99, 0.635439, 0.00296838, -9.634243, 43.066496",
    "sensorlogger_mit, 99, 0.982838, -0.539341, 1.369143, -134.0199",
    "hobby_t_A_G.csv, 99, 1.7917, -0.0118576, 8.003816, NaN"
  })
  void readsInSiUnits(String name, int rows, double duration, double gx, double az, double mx) {
    ImuLog log = ImuLog.read(data("logs/" + name));
    ImuSamples read = DataBridge.imuSamples(log);
    assertThat(log.size()).isEqualTo(rows);
    assertThat(log.hasTruth()).isFalse();
    assertThat(read.time()[rows - 1]).isCloseTo(duration, within(1e-6));
    assertThat(read.gyro()[0]).isCloseTo(gx, within(1e-5 * Math.abs(gx)));
    assertThat(read.accelerometer()[2]).isCloseTo(az, within(1e-5));
    assertThat(log.hasMagnetometer() ? Series.finite(read.magnetometer())[0] : Double.NaN)
        .isCloseTo(mx, within(1e-4));
  }

  @Test
  void asksForWhatIsUnsaid() {
    assertRefused(data("logs/xio_ximu_CalInertialAndMag.csv"), "withSampleRate");
    assertRefused(
        data("logs/arduino_nano33_no_time.csv"), "withSampleRate", "withUnit(Channel.GYRO");
    assertRefused(
        data("logs/pololu_raw_counts.txt"), "no header", "raw counts", "withHeader", "withUnit");
    assertRefused(data("logs/xsens_mtw_no_gyro.txt"), "no gyroscope", "PacketCounter", "Acc_X");
    assertThat(ImuLog.read(data("logs/sensorlogger_mit")).toString())
        .contains("gravity removed", "TotalAcceleration.csv", "Gravity.csv");
  }

  @Test
  void readsThemOnceTold() {
    ImuSamples xio =
        DataBridge.imuSamples(
            ImuLog.read(DEFAULTS.withSampleRate(256), data("logs/xio_ximu_CalInertialAndMag.csv")));
    assertThat(xio.time()[98]).isEqualTo(98 / 256.0);
    assertThat(xio.magnetometer()[0]).isCloseTo(30.51758, within(1e-9));

    LogOptions nano = DEFAULTS.withSampleRate(119).withUnit(Channel.GYRO, "deg/s");
    assertThat(
            DataBridge.imuSamples(ImuLog.read(nano, data("logs/arduino_nano33_no_time.csv")))
                .accelerometer()[2])
        .isCloseTo(1.241 / IN_G, within(1e-9));

    LogOptions pololu =
        DEFAULTS
            .withHeader("ax", "ay", "az", "gx", "gy", "gz", "mx", "my", "mz")
            .withSampleRate(100)
            .withUnit(Channel.ACCELEROMETER, "1/16384 g")
            .withUnit(Channel.GYRO, "0.00875 deg/s");
    assertThat(
            DataBridge.imuSamples(ImuLog.read(pololu, data("logs/pololu_raw_counts.txt")))
                .accelerometer()[0])
        .isCloseTo(9.8432, within(1e-4));
  }

  @Test
  void aBroadTrialHasTruthThatFitsItsSensors() {
    ImuLog log = ImuLog.read(data("broad/01_undisturbed_slow_rotation_A.mat"));
    assertThat(log.size()).isEqualTo(56_940);
    assertThat(item(log, "rate")).isEqualTo("285.7 Hz");
    assertThat(DataBridge.rawTruth(log).scored()).contains(true, false);
    assertThat(log.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "iphone_metadata, 19.99, false, ''",
    "apple_watch, 19.99, false, ''",
    "physics_toolbox.csv, 59.9, false, ''",
    "px4_folder, 19.99, true, ''",
    "gnsslogger.txt, 19.99, false, ''",
    "glued_names.mat, 19.99, true, ''",
    "gcsv.gcsv, 19.99, false, ''",
    "artemis.TXT, 19.99, true, ''",
    "ros_degrees.csv, 119.9, false, contradicts",
    "short_gyro, 1.99, false, 18 s of the accelerometer",
    "flat_turns.csv, 19.99, true, uncalibrated",
    "open/watch_standardised, 29.99, false, ''",
    "open/artemis_ism330.txt, 29.99, false, ''",
    "open/hyperimu.csv, 29.98, true, ''",
    "open/turntable.csv, 19.99, false, ''",
    "open/tagged_rows.txt, 17.98, true, ''",
    "open/microstrain.csv, 29.98, false, ''",
    "open/numbered_names.csv, 29.98, false, ''",
    "open/xsens_dot.csv, 14.991, false, ''"
  })
  void exportsThatStartLevel(String name, double duration, boolean magnetometer, String warning) {
    ImuLog log = ImuLog.read(data("faults/" + name));
    ImuSamples read = DataBridge.imuSamples(log);
    assertThat(read.time()[log.size() - 1]).isCloseTo(duration, within(0.002));
    assertThat(read.accelerometer()[2]).isCloseTo(9.81, within(0.2));
    assertThat(log.hasMagnetometer()).isEqualTo(magnetometer);
    assertThat(log.warnings())
        .hasSize(warning.isEmpty() ? 0 : 1)
        .allMatch(w -> w.contains(warning));
  }

  @ParameterizedTest
  @ValueSource(strings = {"raw/iphone5_clean_backpocket", "calibrated/nexus5_clean_runninghand"})
  void aPhonesMotionShowsItsUnitsAndFitsItsTruth(String name) {
    ImuLog log = ImuLog.read(data("phones/" + name + ".csv.gz"));
    assertThat(log.hasTruth()).isTrue();
    assertThat(log.warnings()).allMatch(w -> w.contains("uncalibrated"));
  }

  @Test
  void aSwingingHandDoesNotContradictAStatedUnit() {
    LogOptions stated =
        DEFAULTS.withHeader(("t," + axes("g* (rad/s)") + "," + axes("a*")).split(",", -1));
    assertThat(ImuLog.read(stated, data("phones/raw/iphone5_disturbed_swinging.csv.gz")).warnings())
        .isEmpty();
  }
}
