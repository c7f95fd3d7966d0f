package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Channel.ACCELEROMETER;
import static so3lab.io.Channel.GYRO;
import static so3lab.io.Channel.MAGNETOMETER;
import static so3lab.io.Channel.TIME;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import so3lab.data.DataBridge;
import so3lab.data.MagnetometerCalibration;
import so3lab.internal.algebra.Vec3;

/** Each cure that a message or the manual offers, tried on the fault that it is for. */
class CuresTest extends ReadingTest {
  private static final Walk LONG = Walk.tumbling(1000);
  private static final Walk LEVEL = Walk.level(1000);
  private static final Walk STILL = Walk.still(300);
  private static final String SIX = "t,gx,gy,gz,ax,ay,az";
  private static final String BARE = "t," + axes("gyr_*") + "," + axes("acc_*");
  private static final String STATED = "t," + axes("g* (rad/s)") + "," + axes("a* (m/s²)");
  private static final String ROS =
      "header.stamp," + axes("angular_velocity.*") + "," + axes("linear_acceleration.*");

  /** Returns the warnings, or the refusal. */
  private static String said(LogOptions options, Path path) {
    try {
      return String.join("\n", ImuLog.read(options, path).warnings());
    } catch (LogException e) {
      return e.getMessage();
    }
  }

  private static Arguments fault(
      String name,
      Walk walk,
      String header,
      IntFunction<String> row,
      String offered,
      LogOptions cure) {
    return Arguments.of(name, walk, header, row, offered, cure);
  }

  private static IntFunction<String> scaled(Walk walk, double gyro, double force) {
    return j -> t(j) + "," + walk.g(j, gyro) + "," + walk.a(j, force);
  }

  private static IntFunction<String> stamped(IntFunction<Object> stamp) {
    return j -> stamp.apply(j) + "," + WALK.all(j);
  }

  private static IntFunction<String> turned(Walk walk, String gyro, String force, String field) {
    return j ->
        String.join(
            ",",
            t(j),
            Walk.turned(walk.gyro, j, gyro),
            Walk.turned(walk.force, j, force),
            walk.m(j, field));
  }

  static Stream<Arguments> units() {
    LogOptions degrees = DEFAULTS.withUnit(GYRO, "deg/s");
    String offer = "withUnit(Channel.GYRO, \"deg/s\")";
    Walk slow = new Walk(1000, t -> new Vec3().set(0, 0, 0.1 * Math.sin(t)));
    Walk spun = new Walk(300, t -> new Vec3().set(0, 0, 80));
    return Stream.of(
        fault("no unit, at rest", STILL, BARE, scaled(STILL, DEG, 1), offer, degrees),
        fault("plain names, level", slow, SIX, scaled(slow, DEG, 1), offer, degrees),
        fault("the header is wrong", WALK, STATED, scaled(WALK, DEG, 1), offer, degrees),
        fault("the header is wrong, level", LEVEL, STATED, scaled(LEVEL, DEG, 1), offer, degrees),
        fault("ROS in degrees, level", LEVEL, ROS, scaled(LEVEL, DEG, 1), offer, degrees),
        fault(
            "ROS in degrees, with a bias",
            STILL,
            ROS,
            j -> t(j) + "," + STILL.g(j, 500) + "," + STILL.a(j, 1),
            "contradicts",
            DEFAULTS.withUnit(GYRO, "0.002 rad/s")),
        fault(
            "really that fast",
            spun,
            SIX,
            scaled(spun, 1, 1),
            "withUnit(Channel.GYRO, \"rad/s\")",
            DEFAULTS.withUnit(GYRO, "rad/s")),
        fault(
            "units differ by axis",
            WALK,
            STATED.replace("gz (rad/s)", "gz (deg/s)"),
            scaled(WALK, 1, 1),
            "withUnit(Channel.GYRO, \"rad/s\")",
            DEFAULTS.withUnit(GYRO, "rad/s")),
        fault(
            "g under m/s²",
            WALK,
            STATED,
            scaled(WALK, 1, IN_G),
            "withUnit(Channel.ACCELEROMETER, \"g\")",
            DEFAULTS.withUnit(ACCELEROMETER, "g")),
        fault(
            "mg",
            WALK,
            SIX,
            scaled(WALK, 1, 1000 * IN_G),
            "\"mg\"",
            DEFAULTS.withUnit(ACCELEROMETER, "mg")),
        fault(
            "too weak for gravity",
            WALK,
            STATED,
            scaled(WALK, 1, 0.3048),
            "correct the unit with withUnit",
            DEFAULTS.withUnit(ACCELEROMETER, "1/0.3048 m/s²")),
        fault(
            "too strong for gravity",
            WALK,
            STATED,
            scaled(WALK, 1, 1 / 0.3048),
            "withUnit and withZero",
            DEFAULTS.withUnit(ACCELEROMETER, "ft/s²")));
  }

  static Stream<Arguments> axes() {
    return Stream.of(
        fault(
            "the gyro's sign",
            LONG,
            PLAIN.replace(SIX, STATED),
            turned(LONG, "-x,-y,-z", "x,y,z", "x,y,z"),
            "withAxes(Channel.GYRO, \"-x,-y,-z\")",
            DEFAULTS.withAxes(GYRO, "-x,-y,-z")),
        fault(
            "the accelerometer's axes",
            LONG,
            PLAIN,
            turned(LONG, "x,y,z", "y,-x,z", "x,y,z"),
            "withAxes(Channel.ACCELEROMETER, \"-y,x,z\")",
            DEFAULTS.withAxes(ACCELEROMETER, "-y,x,z")),
        fault(
            "a magnetometer with opposite signs",
            LONG,
            PLAIN,
            turned(LONG, "x,y,z", "x,y,z", "-x,y,z"),
            "\"x,-y,-z\"). The opposite signs fit too",
            DEFAULTS.withAxes(MAGNETOMETER, "-x,y,z")),
        fault(
            "an MPU-9250, level",
            LEVEL,
            PLAIN.replace(SIX, STATED),
            turned(LEVEL, "x,y,z", "x,y,z", "y,x,-z"),
            "cannot tell which are right. Take them from the data sheet",
            DEFAULTS.withAxes(MAGNETOMETER, "y,x,-z")));
  }

  static Stream<Arguments> clocks() {
    LogOptions rate = DEFAULTS.withSampleRate(100);
    return Stream.of(
        fault(
            "no time",
            WALK,
            PLAIN.replace("t,", "k,"),
            stamped(Walk::t),
            "withSampleRate(100)",
            rate),
        fault(
            "an odd name for time",
            WALK,
            PLAIN.replace("t,", "k,"),
            stamped(Walk::t),
            "withColumns(Channel.TIME, name)",
            DEFAULTS.withColumns(TIME, "k")),
        fault(
            "ms under s",
            WALK,
            PLAIN.replace("t,", "t (s),"),
            stamped(j -> 10 * j),
            "withUnit(Channel.TIME, \"ms\")",
            DEFAULTS.withUnit(TIME, "ms")),
        fault(
            "an unconfirmed unit of time",
            STILL,
            STATED,
            j -> 100 * j + "," + STILL.g(j, 1) + "," + STILL.a(j, 1),
            "withUnit(Channel.TIME,",
            DEFAULTS.withUnit(TIME, "100 us")),
        fault(
            "stamps are lacking",
            WALK,
            PLAIN,
            stamped(j -> j < 100 ? t(j) : ""),
            "withSampleRate",
            rate),
        fault(
            "stamps are rounded off",
            WALK,
            PLAIN,
            stamped(j -> j < 200 ? "0.5" : "0.6"),
            "withSampleRate",
            rate),
        fault(
            "a clock at the wrong speed",
            LONG,
            STATED,
            j -> j / 400.0 + "," + LONG.g(j, 1) + "," + LONG.a(j, 1),
            "withSampleRate",
            rate),
        fault(
            "a jump at rest",
            STILL,
            STATED,
            j -> j / 100.0 + (j < 99 ? 0 : 5) + "," + STILL.g(j, 1) + "," + STILL.a(j, 1),
            "withLongestGap",
            DEFAULTS.withLongestGap(1)));
  }

  static Stream<Arguments> columns() {
    IntFunction<String> row = stamped(Walk::t);
    LogOptions header = DEFAULTS.withHeader(PLAIN.split(",", -1));
    return Stream.of(
        fault("no header", WALK, "", row, "withHeader", header),
        fault("a short header", WALK, SIX, row, "withHeader", header),
        fault(
            "an odd delimiter",
            WALK,
            PLAIN.replace(',', ':'),
            j -> row.apply(j).replace(',', ':'),
            "withDelimiter(':')",
            DEFAULTS.withDelimiter(':')),
        fault(
            "an odd name for the gyro",
            WALK,
            PLAIN.replace("gx,gy,gz", "u,v,k"),
            row,
            "withColumns(Channel.GYRO,",
            DEFAULTS.withColumns(GYRO, "u", "v", "k")),
        fault(
            "a misspelt axis",
            WALK,
            PLAIN.replace("mz", "m3z"),
            row,
            "withColumns(Channel.MAGNETOMETER, x, y, z)",
            DEFAULTS.withColumns(MAGNETOMETER, "mx", "my", "m3z")),
        fault(
            "a useless magnetometer",
            WALK,
            PLAIN,
            j -> scaled(WALK, 1, 1).apply(j) + "," + WALK.m(j, 1 + j / 100.0),
            "withColumns(Channel.MAGNETOMETER)",
            DEFAULTS.withColumns(MAGNETOMETER)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"units", "axes", "clocks", "columns"})
  void theOfferedOptionGivesTheTrueMotion(
      String name,
      Walk walk,
      String header,
      IntFunction<String> row,
      String offered,
      LogOptions cure) {
    Path file = write("log.csv", walk.text(header, row));
    assertThat(said(DEFAULTS, file)).as(name).contains(offered);
    walk.assertIs(ImuLog.read(cure, file));
  }

  @Test
  void anAnalogSensorsZeroLevel() {
    IntFunction<String> row =
        j ->
            IntStream.range(0, 6)
                .mapToObj(
                    i ->
                        Long.toString(
                            Math.round(
                                i < 3
                                    ? 370 + WALK.gyro[3 * j + i] / 0.0169
                                    : 509 + i + 104 * IN_G * WALK.force[3 * j + i - 3])))
                .collect(Collectors.joining(",", t(j) + ",", ""));
    Path file = write("log.csv", WALK.text(SIX, row));
    assertThat(said(DEFAULTS, file)).contains("raw counts", "withZero(Channel.GYRO, 3");
    LogOptions scales = DEFAULTS.withUnit(GYRO, "0.0169 rad/s").withUnit(ACCELEROMETER, "1/104 g");
    assertThat(said(scales, file)).contains("withZero");
    ImuLog log =
        ImuLog.read(scales.withZero(GYRO, 370).withZero(ACCELEROMETER, 512, 513, 514), file);
    assertThat(DataBridge.imuSamples(log).gyro()).containsExactly(WALK.gyro, within(0.01));
    assertThat(DataBridge.imuSamples(log).accelerometer())
        .containsExactly(WALK.force, within(0.05));
    assertThat(log.warnings()).isEmpty();
    assertThatThrownBy(() -> DEFAULTS.withZero(GYRO, 1, 2)).hasMessageContaining("1 or 3");
    assertThatThrownBy(() -> DEFAULTS.withZero(GYRO, Double.NaN)).hasMessageContaining("finite");
    assertThatThrownBy(() -> DEFAULTS.withZero(TIME, 1)).hasMessageContaining("no zero level");
  }

  @Test
  void axesAreOfferedInTermsOfTheFilesWhateverWasTriedFirst() {
    Path file = write("log.csv", LONG.text(PLAIN, turned(LONG, "x,y,z", "x,y,z", "y,x,-z")));
    assertThat(said(DEFAULTS.withAxes(MAGNETOMETER, "y,z,x"), file))
        .contains("withAxes(Channel.MAGNETOMETER, \"y,x,-z\")");
  }

  @Test
  void anAccelerometerWithTheOppositeSignShowsInTheSummary() {
    String text = WALK.text(SIX, scaled(WALK, 1, -1));
    assertThat(item(read(text), "accelerometer")).contains("-z points up at first");
    WALK.assertIs(read(DEFAULTS.withAxes(ACCELEROMETER, "-x,-y,-z"), text));
  }

  @Test
  void gravityThatWasRemovedIsAddedBackFromBesideIt() {
    IntFunction<String> row = j -> t(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 0.01);
    assertThat(read(WALK.text(STATED, row)).warnings())
        .anyMatch(w -> w.contains("the gravity vector beside it"));
    WALK.assertIs(
        read(
            WALK.text(
                STATED + "," + axes("gravity_*"), j -> row.apply(j) + "," + WALK.a(j, 0.99))));
  }

  @Test
  void aPauseThatWasTakenForAJumpIsKept() {
    Path file = write("log.csv", WALK.text(PLAIN, stamped(j -> j / 100.0 + (j < 150 ? 0 : 100))));
    assertThat(said(DEFAULTS, file)).contains("To keep such steps as gaps, use withLongestGap");
    assertThat(DataBridge.imuSamples(ImuLog.read(DEFAULTS.withLongestGap(200), file)).time()[150])
        .isEqualTo(101.5);
  }

  @Test
  void twoRecordingsInOneFileAreSplit() {
    String second = WALK.plain().replace(SIX, BARE);
    assertThat(
            said(DEFAULTS, write("log.csv", WALK.plain() + WALK.plain().replace("\n0.", "\n0.0"))))
        .contains("split the file");
    assertThat(said(DEFAULTS, write("log.csv", WALK.plain() + second)))
        .contains("line 302", "split the file there");
    WALK.assertIs(
        read((WALK.plain() + second).lines().skip(301).collect(Collectors.joining("\n"))));
  }

  @Test
  void filesOnTheirOwnClocksShareAnother() {
    write(
        "gyro.csv",
        WALK.text("sensor time,host,x,y,z", j -> t(j) + "," + t(j) + "," + WALK.g(j, 1)));
    write(
        "acc.csv",
        WALK.text("sensor time,host,x,y,z", j -> t(j + 9000) + "," + t(j) + "," + WALK.a(j, 1)));
    assertThat(said(DEFAULTS, folder)).contains("withColumns(Channel.TIME, name)");
    WALK.assertIs(ImuLog.read(DEFAULTS.withColumns(TIME, "host"), folder));
    assertThat(said(DEFAULTS.withColumns(GYRO, "x", "y", "z"), folder))
        .contains("write \"file:column\"");
    WALK.assertIs(
        ImuLog.read(
            DEFAULTS
                .withColumns(TIME, "host")
                .withColumns(GYRO, "gyro.csv:x", "gyro.csv:y", "gyro.csv:z"),
            folder));
  }

  @Test
  void filesOfDifferentLengthsAreAlignedByTheirStampsAndNotByARate() {
    write("gyro.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.g(j, 1)));
    write("acc.csv", WALK.text("t,x,y,z", j -> t(j) + "," + WALK.a(j, 1)) + "3,0,0,9.8\n");
    assertThat(said(DEFAULTS.withSampleRate(100), folder)).contains("leave out withSampleRate");
    WALK.assertIs(ImuLog.read(folder));
  }

  @Test
  void columnsTakenForTwoSensorsAreNamedForBoth() {
    Path file = write("log.csv", WALK.text("t,ax,ay,az,gx,gy,gz", scaled(WALK, 1, 1)));
    LogOptions gyro = DEFAULTS.withColumns(GYRO, "ax", "ay", "az");
    assertThat(said(gyro, file)).contains("name the other one's columns");
    WALK.assertIs(ImuLog.read(gyro.withColumns(ACCELEROMETER, "gx", "gy", "gz"), file));
  }

  @Test
  void aTruthFromWorldToBodyIsNegated() {
    Function<Double, String> text =
        sign ->
            LONG.text(
                PLAIN + ",qw,qx,qy,qz",
                j ->
                    format(
                        "%s,%s,%s,%s,%s,%s",
                        t(j),
                        LONG.all(j),
                        LONG.truth[4 * j],
                        sign * LONG.truth[4 * j + 1],
                        sign * LONG.truth[4 * j + 2],
                        sign * LONG.truth[4 * j + 3]));
    assertThat(read(text.apply(-1.0)).warnings())
        .singleElement()
        .asString()
        .contains("negate its x, y and z");
    assertThat(read(text.apply(1.0)).warnings()).isEmpty();
  }

  @Test
  void anOffsetOfTheMagnetometerIsFitted() {
    Walk iron =
        new Walk(2000, t -> new Vec3().set(2 * Math.cos(0.5 * t), 1.5 * Math.sin(0.3 * t), 1));
    double[] earth = iron.field.clone();
    Arrays.setAll(iron.field, i -> iron.field[i] + 25);
    ImuLog log = read(iron.plain());
    assertThat(log.warnings()).singleElement().asString().contains("MagnetometerCalibration");
    double[] field =
        DataBridge.imuSamples(MagnetometerCalibration.fit(log).apply(log)).magnetometer();
    assertThat(field).containsExactly(earth, within(2.0));
  }
}
