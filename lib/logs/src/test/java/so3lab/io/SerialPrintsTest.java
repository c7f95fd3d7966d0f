package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.io.common.Series;

/** What sketches print, and what serial monitors add to it. */
class SerialPrintsTest extends ReadingTest {
  private static String stamp(int j) {
    return format("14:07:%02d.%03d -> ", j / 100, j % 100 * 10);
  }

  private static String six(int j) {
    return WALK.g(j, 1) + "," + WALK.a(j, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", "\t", " "})
  void theMonitorsStampsAreTheClock(String delimiter) {
    String header = stamp(0) + "Ready\n" + stamp(0) + "gx,gy,gz,ax,ay,az";
    WALK.assertIs(read(WALK.text(header, j -> stamp(j) + six(j)).replace(",", delimiter)));
  }

  @Test
  void theBoardsOwnClockBeatsTheMonitors() {
    String boot = (stamp(0) + "Looking for the sensor\n").repeat(50);
    ImuLog log =
        read(
            boot
                + WALK.text(
                    "",
                    j ->
                        stamp(j + j / 2)
                            + format(
                                "millis:%s,gx:%s,gy:%s,gz:%s,ax:%s,ay:%s,az:%s",
                                (Object[]) (10 * j + "," + six(j)).split(","))));
    WALK.assertIs(log);
    assertThat(item(log, "time")).contains("millis");
  }

  @Test
  void unitsMayFollowEachNumber() {
    ImuLog log =
        read(
            WALK.text(
                "time,gyrX,gyrY,gyrZ,accX,accY,accZ",
                j ->
                    t(j)
                        + " sec,"
                        + (WALK.g(j, DEG) + ",").replace(",", "°/s,")
                        + WALK.a(j, IN_G).replace(",", " g,")
                        + " g"));
    WALK.assertIs(log);
    assertThat(item(log, "accelerometer")).contains("accX (g)", "z points up at first");
  }

  @Test
  void aNumberInAnotherUnitThanItsColumnIsNotRead() {
    ImuLog log =
        read(
            WALK.text(
                "time,gx,gy,gz,ax,ay,az", j -> (j == 50 ? "500 ms," : t(j) + " s,") + six(j)));
    assertThat(log.warnings()).singleElement().asString().contains("line 52", "500");
  }

  @ParameterizedTest
  @CsvSource({"dt,0.01", "dt_ms,10", "delta_t (ns),10000000"})
  void stepsAreAddedUp(String name, String step) {
    WALK.assertIs(read(WALK.text(name + ",gx,gy,gz,ax,ay,az", j -> step + "," + six(j))));
  }

  @Test
  void aDeltaThatKeepsRisingIsTheTimeItself() {
    WALK.assertIs(read(WALK.text("deltaTime,gx,gy,gz,ax,ay,az", j -> t(j) + "," + six(j))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ovf", "inf", "-Infinity", "#DIV/0!"})
  void anOverflowInOneSensorLeavesTheOthers(String word) {
    ImuLog log =
        read(
            WALK.text(
                Walk.PLAIN,
                j -> t(j) + "," + (j % 3 == 0 ? six(j) + ",1,2," + word : WALK.all(j))));
    assertThat(DataBridge.imuSamples(log).gyro()).containsExactly(WALK.gyro);
    assertThat(Series.measured(DataBridge.imuSamples(log).magnetometer(), 3)).hasSize(200);
    assertThat(log.warnings()).singleElement().asString().contains("100 rows", "not measured");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(%s)", "[%s]", "\"%s\"", "%s;", "%s;;;", "\"%s\";;", "b'%s\\r\\n'"})
  void eachLineMayBeWrapped(String form) {
    WALK.assertIs(
        read(WALK.text(format(form, Walk.PLAIN), j -> format(form, t(j) + "," + WALK.all(j)))));
  }

  @Test
  void aValueMayHaveBothItsNameAndItsUnit() {
    String form = "t=%s s, gx=%s, gy=%s, gz=%s, ax=%s g, ay=%s g, az=%s g";
    WALK.assertIs(
        read(
            WALK.text(
                "",
                j ->
                    format(
                        form,
                        (Object[])
                            (t(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, IN_G)).split(",")))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Time: %s\nRotation X: %s, Y: %s, Z: %s rad/s\nAcceleration X: %s, Y: %s, Z: %s m/s^2\nTemperature: 25.00 degC\n",
        "t=%s\n\t\tGyro X: %s \tY: %s \tZ: %s radians/s \n\t\tAccel X: %s \tY: %s \tZ: %s m/s^2 ",
        "t: %s s\nG: %s, %s, %s\nA: %s, %s, %s\nPitch, Roll: 1.2, 3.4",
        "time: %s | Gyro: X=%s Y=%s Z=%s | Accel: X=%s Y=%s Z=%s",
        "t: %s\nGyro (rad/sec): (%s, %s, %s)\nAccelerometer (m/s^2): (%s, %s, %s)",
        "t: %s, Gyr (rad/s) [ %s, %s, %s ], Acc (m/s^2) [ %s, %s, %s ]"
      })
  void aSampleMayBeLabelledAndSpreadOverLines(String form) {
    ImuLog log =
        read(
            WALK.text(
                "MPU6050 found!\nGyro range set to: 500 deg/s",
                j -> format(form, (Object[]) (t(j) + "," + WALK.all(j)).split(",", -1))));
    WALK.assertIs(log);
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void aPrintoutTakesItsTimeFromTheMonitor() {
    WALK.assertIs(
        read(
            WALK.text(
                "",
                j ->
                    format(
                        "10:00:%1$06.3f -> Gyro: %2$s\n10:00:%1$06.3f -> Accel: %3$s",
                        j / 100.0, WALK.g(j, 1), WALK.a(j, 1)))));
    assertRefused(
        "Acceleration X: 0.10, Y: 0.20, Z: 9.80 m/s^2\nTemperature: 25.00 degC\n".repeat(30),
        "no gyroscope",
        "Acceleration Z (m/s^2)");
  }
}
