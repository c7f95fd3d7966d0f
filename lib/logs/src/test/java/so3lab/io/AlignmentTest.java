package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;

/** Sensors on other ticks go on the gyro's rows, and no measurement is made up. */
class AlignmentTest extends ReadingTest {
  private static final String INERTIAL = "t,gx,gy,gz,ax,ay,az";

  private static void assertEveryFifth(double[] field) {
    double[] expected = WALK.field.clone();
    Arrays.setAll(expected, i -> i / 3 % 5 == 0 ? expected[i] : Double.NaN);
    assertThat(field).containsExactly(expected);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -50, 500})
  void aSlowerSensorIsNaNBetweenItsSamplesEvenAcrossAJump(double jump) {
    IntToDoubleFunction time = j -> 100 + j / 100.0 + (j < 152 ? 0 : jump);
    write(
        "imu.csv",
        WALK.text(INERTIAL, j -> time.applyAsDouble(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1)));
    write(
        "mag.csv",
        WALK.text(
            "t,x,y,z",
            j -> j % 5 == 0 ? time.applyAsDouble(j) + 0.004 + "," + WALK.m(j, 1) : null));
    ImuLog log = ImuLog.read(folder);
    assertEveryFifth(DataBridge.imuSamples(log).magnetometer());
    assertThat(item(log, "magnetometer")).contains("60 of its 60 samples at 20 Hz");
  }

  @Test
  void sensorsMayHaveRowsOfTheirOwnInOneFile() {
    ImuLog log =
        read(
            WALK.text(
                PLAIN,
                j ->
                    t(j)
                        + ","
                        + WALK.g(j, 1)
                        + ",,,,,,\n"
                        + (j / 100.0 + 0.001)
                        + ",,,,"
                        + WALK.a(j, 1)
                        + ",,,"
                        + (j % 5 == 0
                            ? "\n" + (j / 100.0 + 0.002) + ",,,,,,," + WALK.m(j, 1)
                            : "")));
    assertThat(DataBridge.imuSamples(log).accelerometer()).containsExactly(WALK.force);
    assertEveryFifth(DataBridge.imuSamples(log).magnetometer());
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void sensorsSideBySideEachFollowTheirOwnTime() {
    ImuLog log =
        read(
            WALK.text(
                INERTIAL + ",t,mx,my,mz",
                j ->
                    t(j)
                        + ","
                        + WALK.g(j, 1)
                        + ","
                        + WALK.a(j, 1)
                        + ","
                        + (j < 60 ? t(5 * j) + "," + WALK.m(5 * j, 1) : ",,,")));
    assertEveryFifth(DataBridge.imuSamples(log).magnetometer());
  }

  @Test
  void ofAFasterSensorTheNearestSampleIsTaken() {
    write("gyro.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.g(j, 1)));
    write(
        "acc.csv",
        WALK.text(
            "t,x,y,z",
            j ->
                (j / 100.0 - 0.004)
                    + ","
                    + WALK.a(j, 1.001)
                    + "\n"
                    + (j / 100.0 + 0.001)
                    + ","
                    + WALK.a(j, 1)));
    WALK.assertIs(ImuLog.read(folder));
  }

  @Test
  void theRepeatsThatPx4WritesAreDroppedAndOthersAreReported() {
    IntFunction<String> row =
        j -> 10_000 * j + "," + WALK.g(j, 1) + "," + WALK.a(j, 1) + ",0," + WALK.m(j - j % 5, 1);
    String px4 =
        "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],ax,ay,az,magnetometer_timestamp_relative,mx,my,mz";
    assertEveryFifth(DataBridge.imuSamples(read(WALK.text(px4, row))).magnetometer());
    assertThat(
            item(read(WALK.text("micros,gx,gy,gz,ax,ay,az,other,mx,my,mz", row)), "magnetometer"))
        .contains("repeats its last value in 240 rows");
  }

  @Test
  void filesOnDifferentClocksAreNotForcedTogether() {
    write("gyro.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.g(j, 1)));
    write("acc.csv", WALK.text("t,x,y,z", j -> t(j + 9000) + "," + WALK.a(j, 1)));
    assertRefused(folder, "acc.csv", "starts at 90 s");
  }

  @Test
  void aSensorThatCoversLittleOfTheLogIsPointedOut() {
    write("gyro.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.g(j, 1)));
    write("acc.csv", WALK.text("t,x,y,z", j -> j < 150 ? t(j) + "," + WALK.a(j, 1) : null));
    assertThat(ImuLog.read(folder).warnings())
        .singleElement()
        .asString()
        .contains("accelerometer", "1.49 s");
  }

  @Test
  void filesWithoutStampsMustHaveTheSameRows() {
    write("gyro.csv", WALK.text("x,y,z", j -> WALK.g(j, 1)));
    write("acc.csv", WALK.text("x,y,z", j -> WALK.a(j, 1)));
    WALK.assertIs(ImuLog.read(DEFAULTS.withSampleRate(100), folder));
    write("acc.csv", WALK.text("x,y,z", j -> j % 2 == 0 ? WALK.a(j, 1) : null));
    assertThatThrownBy(() -> ImuLog.read(DEFAULTS.withSampleRate(100), folder))
        .hasMessageContaining("cannot be aligned");
  }

  @Test
  void whatAShortGyroCutsOffIsSaid() {
    write(
        "gyro.csv",
        WALK.text("t,x,y,z", j -> j >= 20 && j < 120 ? t(j) + "," + WALK.g(j, 1) : null));
    write("acc.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.a(j, 1)));
    write("mag.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.m(j, 1)));
    ImuLog log = ImuLog.read(folder);
    assertThat(log.size()).isEqualTo(100);
    assertThat(log.warnings())
        .singleElement()
        .asString()
        .contains("2 s of the accelerometer were dropped", "gyro.csv");
    assertThat(item(log, "magnetometer")).contains("0.2 s before", "1.8 s after");
  }
}
