package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static so3lab.io.Walk.t;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where files hold more than one device or recording, their sensors are never mixed. */
class SeveralSensorsTest extends ReadingTest {
  private static final Walk OTHER = Walk.still(300);

  private static String six(Walk walk, int j) {
    return walk.g(j, 1) + "," + walk.a(j, 1);
  }

  private static String xyz(String name) {
    return name + "x," + name + "y," + name + "z";
  }

  @ParameterizedTest
  @ValueSource(strings = {"I", "instance", "address", "Device name"})
  void devicesThatTakeTurns(String column) {
    String text =
        WALK.text(
            "t," + column + ",gx,gy,gz,ax,ay,az",
            j -> t(j) + ",0," + six(OTHER, j) + "\n" + t(j) + ",1," + six(WALK, j));
    assertRefused(text, "more than one gyro", "log.csv[0]:gx");
    WALK.assertIs(
        read(
            DEFAULTS.withColumns(Channel.GYRO, "log.csv[1]:gx", "log.csv[1]:gy", "log.csv[1]:gz"),
            text));
  }

  @Test
  void aLapNumberOrOneGarbledNameIsNoSecondDevice() {
    WALK.assertIs(
        read(
            WALK.text(
                "t,id,device,gx,gy,gz,ax,ay,az",
                j -> t(j) + "," + j / 100 + (j == 7 ? ",lef," : ",left,") + six(WALK, j))));
  }

  @Test
  void sensorsWrittenOneAfterTheOther() {
    Walk walk = Walk.tumbling(600);
    ImuLog log =
        read(
            walk.text("t,kind,x,y,z", j -> t(j) + ",ACC," + walk.a(j, 1))
                + walk.text("", j -> t(j) + ",GYRO," + walk.g(j, 1)));
    walk.assertIs(log);
  }

  @Test
  void choosingAGyroChoosesTheAccelerometerBesideIt() {
    String header =
        String.join(
            ",", "t", xyz("shank_gyr_"), xyz("shank_acc_"), xyz("thigh_gyr_"), xyz("thigh_acc_"));
    String text = WALK.text(header, j -> t(j) + "," + six(OTHER, j) + "," + six(WALK, j));
    assertRefused(text, "more than one gyro");
    WALK.assertIs(read(DEFAULTS.withColumns(Channel.GYRO, xyz("thigh_gyr_").split(",")), text));
  }

  @Test
  void anotherRecordingInTheFolderLendsNoMagnetometer() {
    write("monday.csv", OTHER.plain());
    write(
        "tuesday.csv",
        WALK.text("t," + xyz("gyro_") + "," + xyz("acc_"), j -> t(j) + "," + six(WALK, j)));
    assertRefused(folder, "more than one gyro", "monday.csv", "tuesday.csv");
    ImuLog log = ImuLog.read(DEFAULTS.withColumns(Channel.GYRO, xyz("gyro_").split(",")), folder);
    WALK.assertIs(log);
    assertThat(log.hasMagnetometer()).isFalse();
  }

  @Test
  void ofAShimmersTwoAccelerometersTheWideRangeIsTaken() {
    String header = String.join(",", "t", xyz("Accel_LN_"), xyz("Gyro_"), xyz("Accel_WR_"));
    WALK.assertIs(read(WALK.text(header, j -> t(j) + "," + OTHER.a(j, 1) + "," + six(WALK, j))));
  }

  @Test
  void accelerationWithoutGravityIsKnownInOtherLanguages() {
    sensor("Gyroskop.csv", j -> WALK.g(j, 1));
    sensor("Beschleunigung mit g.csv", j -> WALK.a(j, 1));
    sensor("Beschleunigung ohne g.csv", j -> "0.1,0.1,0.1");
    WALK.assertIs(ImuLog.read(folder));
  }

  private void sensor(String file, IntFunction<String> values) {
    write(file, WALK.text("Zeit (s),X,Y,Z", j -> t(j) + "," + values.apply(j)));
  }
}
