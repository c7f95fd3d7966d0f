package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.t;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import so3lab.data.DataBridge;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.Table;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** The headers of devices and apps, each over the same motion in that format's own units. */
class FormatsTest extends ReadingTest {

  private static Arguments form(String name, String header, IntFunction<String> row) {
    return Arguments.of(name, header, row);
  }

  static Stream<Arguments> singleFiles() {
    Walk w = WALK;
    return Stream.of(
        form("plain", PLAIN, j -> t(j) + "," + w.all(j)),
        form(
            "EuRoC",
            "#timestamp [ns]," + axes("w_RS_S_* [rad s^-1]") + "," + axes("a_RS_S_* [m s^-2]"),
            j -> nanos(j) + "," + w.g(j, 1) + "," + w.a(j, 1)),
        form(
            "TUM-VI with blanks",
            "# timestamp[ns] w.x w.y w.z a.x a.y a.z",
            j -> (nanos(j) + "," + w.g(j, 1) + "," + w.a(j, 1)).replace(',', ' ')),
        form(
            "ROS",
            "%time,field.header.seq,field.header.stamp,field.header.frame_id,"
                + axes("field.orientation.*")
                + ",field.orientation.w,"
                + axes("field.angular_velocity.*")
                + ",field.angular_velocity_covariance0,field.angular_velocity_covariance1,field.angular_velocity_covariance2,"
                + axes("field.linear_acceleration.*"),
            j ->
                (nanos(j) + j % 3 * 2_000_000L)
                    + ","
                    + j
                    + ","
                    + nanos(j)
                    + ",imu,0,0,0,1,"
                    + w.g(j, 1)
                    + ",0,0,0,"
                    + w.a(j, 1)),
        form(
            "ROS 2",
            "header.stamp.sec,header.stamp.nanosec,"
                + axes("angular_velocity.*")
                + ","
                + axes("linear_acceleration.*"),
            j ->
                nanos(j) / 1_000_000_000
                    + ","
                    + nanos(j) % 1_000_000_000
                    + ","
                    + w.g(j, 1)
                    + ","
                    + w.a(j, 1)),
        form(
            "x-io",
            "Time (s),"
                + axes("Gyroscope § (deg/s)")
                + ","
                + axes("Accelerometer § (g)")
                + ","
                + axes("Magnetometer § (G)"),
            j -> t(j) + "," + w.g(j, DEG) + "," + w.a(j, IN_G) + "," + w.m(j, 0.01)),
        form(
            "PX4",
            "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],gyro_integral_dt,accelerometer_timestamp_relative,"
                + "accelerometer_m_s2[0],accelerometer_m_s2[1],accelerometer_m_s2[2],magnetometer_timestamp_relative,"
                + "magnetometer_ga[0],magnetometer_ga[1],magnetometer_ga[2]",
            j ->
                (112_614_307 + 10_000 * j)
                    + ","
                    + w.g(j, 1)
                    + ",0.01,"
                    + j
                    + ","
                    + w.a(j, 1)
                    + ","
                    + -j
                    + ","
                    + w.m(j, 0.01)),
        form(
            "Xsens MT",
            "// Start Time: 0\n// Sample rate: 100.0Hz\nCounter\t"
                + (axes("Acc_§") + "," + axes("Gyr_§")).replace(',', '\t'),
            j ->
                ((65_500 + j) % 65_536 + "," + w.a(j, 1) + "," + w.g(j, 1) + ",")
                    .replace(',', '\t')),
        form(
            "Xsens MTi ticks",
            "// General information:\nPacketCounter,SampleTimeFine,"
                + axes("Acc_§")
                + ","
                + axes("FreeAcc_§")
                + ","
                + axes("Gyr_§"),
            j -> j + "," + (7000 + 100 * j) + "," + w.a(j, 1) + ",0.1,0.1,0.1," + w.g(j, 1)),
        form(
            "Xsens DOT",
            "sep=,\nDeviceTag:,left\nOutputRate:,100Hz\n\nPacketCounter,SampleTimeFine,"
                + axes("Euler_§")
                + ","
                + axes("Acc_§")
                + ","
                + axes("Gyr_§")
                + ",",
            j ->
                (j
                        + ","
                        + (4_294_000_000L + 10_000L * j) % (1L << 32)
                        + ",1,2,3,"
                        + w.a(j, 1)
                        + ","
                        + w.g(j, DEG)
                        + ",")
                    .replace(",", ", ")),
        form(
            "WitMotion",
            "time,DeviceName,"
                + axes("Acc§(g)")
                + ","
                + axes("As§(°/s)")
                + ","
                + axes("Angle§(°)")
                + ","
                + axes("H§(uT)"),
            j ->
                format("2024-5-2 7:48:%d:%d,WT901,", 45 + j / 100, j % 100 * 10)
                    + w.a(j, IN_G)
                    + ","
                    + w.g(j, DEG)
                    + ",1,2,3,"
                    + w.m(j, 1)),
        form(
            "Chinese names",
            "时间," + axes("加速度§(g)") + "," + axes("角速度§(°/s)"),
            j -> t(j) + "," + w.a(j, IN_G) + "," + w.g(j, DEG)),
        form(
            "SensorLog on iOS",
            "loggingTime(txt),accelerometerTimestamp_sinceReboot(s),"
                + axes("accelerometerAcceleration§(G)")
                + ",gyroTimestamp_sinceReboot(s),"
                + axes("gyroRotation§(rad/s)")
                + ","
                + axes("motionUserAcceleration§(G)"),
            j ->
                "2017-06-23 15:42:4"
                    + j / 100
                    + ".144 +0200,"
                    + (62_608 + j / 100.0)
                    + ","
                    + w.a(j, -IN_G)
                    + ","
                    + (62_608 + j / 100.0)
                    + ","
                    + w.g(j, 1)
                    + ",0.01,0.01,0.01"),
        form(
            "Core Motion",
            ",time,"
                + axes("gravity.*")
                + ","
                + axes("rotationRate.*")
                + ","
                + axes("userAcceleration.*"),
            j ->
                j
                    + ","
                    + t(j)
                    + ","
                    + w.a(j, -0.99 * IN_G)
                    + ","
                    + w.g(j, 1)
                    + ","
                    + w.a(j, -0.01 * IN_G)),
        form(
            "Physics Toolbox",
            "time," + axes("gF*") + "," + axes("a*") + "," + axes("w*") + "," + axes("B*"),
            j -> t(j) + "," + w.a(j, IN_G) + ",0.5,0.6,0.7," + w.g(j, 1) + "," + w.m(j, 1)),
        form(
            "AndroSensor",
            axes("ACCELEROMETER § (m/s²)")
                + ","
                + axes("GRAVITY § (m/s²)")
                + ","
                + axes("LINEAR ACCELERATION § (m/s²)")
                + ","
                + axes("GYROSCOPE § (rad/s)")
                + ","
                + axes("MAGNETIC FIELD § (μT)")
                + ",Time since start in ms ",
            j ->
                w.a(j, 1)
                    + ","
                    + w.a(j, 0.99)
                    + ",0,0,0,"
                    + w.g(j, 1)
                    + ","
                    + w.m(j, 1)
                    + ","
                    + 10 * j),
        form(
            "OpenLog Artemis",
            "rtcDate,rtcTime,"
                + axes("a§")
                + ","
                + axes("g§")
                + ","
                + axes("m§")
                + ",imu_degC,output_Hz,",
            j ->
                format("01/02/2000,00:00:%05.2f,", j / 100.0)
                    + w.a(j, 1000 * IN_G)
                    + ","
                    + w.g(j, DEG)
                    + ","
                    + w.m(j, "x,-y,-z")
                    + ",20,100,"),
        form(
            "ArduPilot",
            "LineNo,TimeUS,I," + axes("Gyr§") + "," + axes("Acc§") + ",EG,EA,T",
            j -> 7 * j + "," + 10_000 * j + ",0," + w.g(j, 1) + "," + w.a(j, 1) + ",0,0,45"),
        form(
            "MAVLink",
            "time_usec," + axes("*acc") + "," + axes("*gyro"),
            j -> 10_000 * j + "," + w.a(j, 1) + "," + w.g(j, 1)),
        form(
            "MAVLink, scaled",
            "time_boot_ms," + axes("*acc") + "," + axes("*gyro"),
            j -> 10 * j + "," + w.a(j, 1000 * IN_G) + "," + w.g(j, 1000)),
        form(
            "Core Motion's names in g",
            "t," + axes("rotation_rate_*") + "," + axes("gravity_*") + "," + axes("acceleration_*"),
            j -> t(j) + "," + w.g(j, 1) + "," + w.a(j, -0.99 * IN_G) + "," + w.a(j, -0.01 * IN_G)),
        form(
            "Core Motion's names on Android",
            "t," + axes("rotation_rate_*") + "," + axes("gravity_*") + "," + axes("acceleration_*"),
            j -> t(j) + "," + w.g(j, 1) + "," + w.a(j, 0.99) + "," + w.a(j, 0.01)),
        form(
            "MPU-6050 sketch",
            "millis," + axes("Ac§") + ",Tmp," + axes("Gy§"),
            j -> 10 * j + "," + w.a(j, IN_G) + ",25.1," + w.g(j, DEG)),
        form(
            "units as endings",
            "time_ms,"
                + axes("acc_*_mg")
                + ","
                + axes("gyro_*_dps")
                + ","
                + axes("mag_*_uT")
                + ","
                + axes("pos_*_m"),
            j ->
                10 * j
                    + ","
                    + w.a(j, 1000 * IN_G)
                    + ","
                    + w.g(j, DEG)
                    + ","
                    + w.m(j, 1)
                    + ",1,2,3"),
        form(
            "units after a slash",
            "t/s," + axes("a_*/m/s^2") + "," + axes("omega_*/rad/s"),
            j -> t(j) + "," + w.a(j, 1) + "," + w.g(j, 1)),
        form(
            "a bias beside the gyro",
            "t," + axes("gyro_bias_*") + "," + axes("gyro_*") + "," + axes("accel_*"),
            j -> t(j) + ",0.1,0.1,0.1," + w.g(j, 1) + "," + w.a(j, 1)),
        form(
            "roll, pitch and yaw rates",
            "Time,roll,pitch,yaw,RollRate,PitchRate,YawRate,Acc1,Acc2,Acc3",
            j -> t(j) + ",1,2,3," + w.g(j, DEG) + "," + w.a(j, 1)),
        form(
            "a row of units",
            "Timestamp,"
                + axes("Shimmer_Gyro_§_CAL")
                + ","
                + axes("Shimmer_Accel_§_CAL")
                + "\nms,deg/s,deg/s,deg/s,m/(s^2),m/(s^2),m/(s^2)",
            j -> 10 * j + "," + w.g(j, DEG) + "," + w.a(j, 1)),
        form(
            "a row of groups",
            "Time,Accelerometer,,,Gyroscope,,\n,X,Y,Z,X,Y,Z",
            j -> t(j) + "," + w.a(j, 1) + "," + w.g(j, 1)),
        form(
            "known by the unit alone",
            "Tid (s)," + axes("Kiihtyvyys * (m/s^2)") + "," + axes("Kulmanopeus * (rad/s)"),
            j -> t(j) + "," + w.a(j, 1) + "," + w.g(j, 1)),
        form(
            "a serial plotter's labels",
            "",
            j -> labelled("t,ax,ay,az,gx,gy,gz", t(j) + "," + w.a(j, IN_G) + "," + w.g(j, DEG))),
        form(
            "sensors taking turns",
            "timestamp,sensor,x,y,z",
            j -> nanos(j) + ",ACC," + w.a(j, 1) + "\n" + nanos(j) + ",GYRO," + w.g(j, 1)));
  }

  private static String labelled(String names, String cells) {
    String[] name = names.split(",", -1);
    String[] cell = cells.split(",", -1);
    return String.join(
        ",", IntStream.range(0, name.length).mapToObj(i -> name[i] + ":" + cell[i]).toList());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("singleFiles")
  void readsTheSameMotion(String name, String header, IntFunction<String> row) {
    ImuLog log = read(WALK.text(header, row));
    WALK.assertIs(log);
    assertThat(log.hasTruth()).isFalse();
    assertThat(log.hasMagnetometer())
        .as(name)
        .isEqualTo(header.matches("(?is).*(mag|,mx|,hx|,bx).*"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("singleFiles")
  void letterCaseDoesNotMatter(ArgumentsAccessor form) {
    String header = form.getString(1);
    IntFunction<?> row = form.get(2, IntFunction.class);
    WALK.assertIs(read(WALK.text(header.toUpperCase(Locale.ROOT), j -> (String) row.apply(j))));
    WALK.assertIs(read(WALK.text(header.toLowerCase(Locale.ROOT), j -> (String) row.apply(j))));
  }

  @Test
  void epochNanosecondsKeepEveryDigit() {
    ImuLog log =
        read(
            WALK.text(
                "timestamp,gx,gy,gz,ax,ay,az,mx,my,mz", j -> (nanos(j) + j) + "," + WALK.all(j)));
    assertThat(DataBridge.imuSamples(log).time()[7]).isEqualTo(0.070000007);
  }

  private Map<String, String> phyphox() {
    return Map.of(
        "Gyroscope.csv",
            WALK.text(
                "\"Time (s)\"," + axes("\"§ (rad/s)\""),
                j -> (0.02 + j / 100.0) + "," + WALK.g(j, 1)),
        "Accelerometer.csv",
            WALK.text(
                "\"Time (s)\"," + axes("\"Acceleration * (m/s^2)\""),
                j -> (0.023 + j / 100.0) + "," + WALK.a(j, 1)),
        "Linear Accelerometer.csv",
            WALK.text("\"Time (s)\"," + axes("\"§ (m/s^2)\""), j -> t(j) + ",0.1,0.2,0.3"),
        "Magnetometer.csv",
            WALK.text(
                "\"Time (s)\"," + axes("\"§ (µT)\""),
                j -> (0.016 + j / 100.0) + "," + WALK.m(j, 1)),
        "meta/device.csv", "\"property\",\"value\"\n\"version\",\"1.1.16\"\n",
        "__MACOSX/._Gyroscope.csv", "\0\5\26\7\0\2\0\0");
  }

  @Test
  void phyphoxAsFolderFilesOrZip() throws IOException {
    phyphox().forEach((name, text) -> write("export/" + name, text));
    Path export = folder.resolve("export");
    for (ImuLog log :
        List.of(
            ImuLog.read(export),
            ImuLog.read(Walk.zip(folder.resolve("export.zip"), phyphox())),
            ImuLog.read(
                export.resolve("Magnetometer.csv"),
                export.resolve("Accelerometer.csv"),
                export.resolve("Gyroscope.csv")))) {
      WALK.assertIs(log);
      assertThat(log.hasMagnetometer()).isTrue();
      assertThat(log.warnings()).isEmpty();
    }
  }

  @Test
  void sensorLoggerWithoutGravitySaysWhichFilesHaveIt() {
    sensorLogger("Gyroscope", j -> WALK.g(j, 1));
    sensorLogger("Accelerometer", j -> WALK.a(j, 0.1));
    assertThat(ImuLog.read(folder).toString())
        .contains("Gravity is missing", "TotalAcceleration.csv", "Gravity.csv");

    sensorLogger("TotalAcceleration", j -> WALK.a(j, 1));
    write(
        "Orientation.csv",
        WALK.text("time,seconds_elapsed,qz,qy,qx,qw", j -> nanos(j) + "," + t(j) + ",0,0,0,1"));
    ImuLog log = ImuLog.read(folder);
    WALK.assertIs(log);
    assertThat(log.warnings()).isEmpty();
    assertThat(log.hasTruth()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"android,false,1", "ios,false,-1", "ios,true,1"})
  void sensorLoggerAddsGravityWithThePlatformsSign(String platform, String standardised, int sign) {
    sensorLogger("Gyroscope", j -> WALK.g(j, 1));
    sensorLogger("GyroscopeUncalibrated", j -> WALK.g(j, 1.01));
    sensorLogger("Accelerometer", j -> WALK.a(j, sign * 0.1));
    sensorLogger("AccelerometerUncalibrated", j -> WALK.a(j, sign * 0.102));
    sensorLogger("Gravity", j -> WALK.a(j, sign * 0.9));
    assertThat(ImuLog.read(folder).warnings()).singleElement().asString().contains("Metadata.csv");
    write(
        "Metadata.csv",
        "version,platform,sensors,standardisation\n3,"
            + platform
            + ",Accelerometer|Gravity,"
            + standardised);
    WALK.assertIs(ImuLog.read(folder));
  }

  @Test
  void eurocFolderGivesItsGroundTruthAndNotItsBiases() {
    write(
        "mav0/imu0/data.csv",
        WALK.text(
            "#timestamp [ns]," + axes("w_RS_S_* [rad s^-1]") + "," + axes("a_RS_S_* [m s^-2]"),
            j -> nanos(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1)));
    write("mav0/cam0/data.csv", WALK.text("#timestamp [ns],filename", j -> nanos(j) + ",a.png"));
    write(
        "mav0/state_groundtruth_estimate0/data.csv",
        WALK.text(
            "#timestamp, q_RS_w [],"
                + axes(" q_RS_* []")
                + ","
                + axes(" b_w_RS_S_* [rad s^-1]")
                + ","
                + axes(" b_a_RS_S_* [m s^-2]"),
            j -> nanos(j) + 256 + "," + WALK.q(j) + ",0,0,0,0,0,0"));
    ImuLog log = ImuLog.read(folder);
    WALK.assertIs(log);
    assertThat(DataBridge.rawTruth(log).quaternions()).containsExactly(WALK.truth, within(1e-12));
  }

  @Test
  void itsOwnTableReadsBackExactlyFromFileOrMemory() {
    ImuLog log =
        read(
            WALK.text(
                PLAIN + ",qw,qx,qy,qz",
                j ->
                    (j / 100.0 + 0.002 * Math.sin(j))
                        + ","
                        + WALK.g(j, 1)
                        + ","
                        + WALK.a(j, 1)
                        + ","
                        + (j % 4 == 0 ? WALK.m(j, 1) : ",,")
                        + ","
                        + WALK.q(j)));
    Csv.write(log.table(), folder.resolve("again.csv"));
    for (ImuLog again :
        List.of(ImuLog.read(folder.resolve("again.csv")), ImuLog.read(log.table()))) {
      for (String name : log.table().columnNames()) {
        assertThat(again.table().column(name).asList())
            .isEqualTo(log.table().column(name).asList());
      }
      assertThat(again.hasTruth()).isTrue();
      assertThat(again.warnings()).isEmpty();
    }
  }

  @Test
  void aTableMayHoldLongsOrInstants() {
    Table table = read(WALK.plain()).table();
    table.replaceColumn(
        "t", LongColumn.create("t", IntStream.range(0, WALK.n).mapToLong(ReadingTest::nanos)));
    WALK.assertIs(ImuLog.read(table), 1e-12);
    table.replaceColumn(
        "t",
        InstantColumn.create(
            "t",
            IntStream.range(0, WALK.n)
                .mapToObj(j -> Instant.ofEpochMilli(1_700_000_000_000L + 10L * j))
                .toList()));
    WALK.assertIs(ImuLog.read(table));
  }

  private static Matrix matrix(double[] values, int width) {
    Matrix matrix = Mat5.newMatrix(values.length / width, width);
    for (int i = 0; i < values.length; i++) {
      matrix.setDouble(i / width, i % width, values[i]);
    }
    return matrix;
  }

  static Path broad(Walk walk, Path file, int compression) throws IOException {
    double[] truth = walk.truth.clone();
    Arrays.fill(truth, 8, 12, Double.NaN);
    MatFile mat =
        Mat5.newMatFile()
            .addArray("imu_gyr", matrix(walk.gyro, 3))
            .addArray("imu_acc", matrix(walk.force, 3))
            .addArray("imu_mag", matrix(walk.field, 3))
            .addArray("opt_quat", matrix(truth, 4))
            .addArray(
                "movement",
                matrix(IntStream.range(0, walk.n).mapToDouble(j -> j < 10 ? 0 : 1).toArray(), 1))
            .addArray("sampling_rate", Mat5.newScalar(100));
    try (var sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(compression).writeMat(mat);
    }
    return file;
  }

  @Test
  void aBroadFileGivesTruthAndTheScoredRows() throws IOException {
    ImuLog log = ImuLog.read(broad(WALK, folder.resolve("trial.mat"), 1));
    WALK.assertIs(log);
    assertThat(DataBridge.rawTruth(log).quaternions()[8]).isNaN();
    assertThat(DataBridge.rawTruth(log).quaternions()[12]).isCloseTo(WALK.truth[12], within(1e-12));
    assertThat(Arrays.copyOfRange(DataBridge.rawTruth(log).scored(), 8, 12))
        .containsExactly(false, false, true, true);
  }

  @Test
  void twoSensorsOrRecordingsAreNeverMixed() {
    assertRefused(
        WALK.text(
            "t," + axes("left_gyro_*") + "," + axes("right_gyro_*") + "," + axes("acc_*"),
            j -> t(j) + "," + WALK.g(j, 1) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1)),
        "more than one gyro",
        "withColumns(Channel.GYRO, \"left_gyro_x\"");
    String two =
        WALK.text(
            "t,device,gx,gy,gz,ax,ay,az,mx,my,mz",
            j -> t(j) + ",A," + WALK.all(j) + "\n" + t(j) + ",B," + WALK.all(0));
    assertRefused(two, "log.csv[A]", "log.csv[B]");
    WALK.assertIs(read(DEFAULTS.withColumns(Channel.GYRO, "A:gx", "A:gy", "A:gz"), two));

    write("both/monday.csv", WALK.plain());
    write("both/tuesday.csv", WALK.plain());
    assertRefused(folder.resolve("both"), "monday.csv", "tuesday.csv");
  }

  @Test
  void theFilesOfALoggerThatStartsANewOneNowAndThenAreJoined() {
    for (int part = 0; part < 3; part++) {
      int number = part;
      write(
          "log" + (part + 9) + ".csv",
          WALK.text(PLAIN, j -> j / 100 == number ? t(j) + "," + WALK.all(j) : null));
    }
    WALK.assertIs(ImuLog.read(folder));
  }

  @Test
  void aMissingSensorIsNamedWithTheColumnsFound() {
    assertRefused(
        WALK.text("t,Acc_X,Acc_Y,Acc_Z", j -> t(j) + "," + WALK.a(j, 1)),
        "no gyroscope",
        "t, Acc_X, Acc_Y, Acc_Z");
    assertRefused(WALK.text("t,gx,gy,gz", j -> t(j) + "," + WALK.g(j, 1)), "no accelerometer");
    assertThat(read(WALK.plain().replace("mz", "other")).warnings())
        .singleElement()
        .asString()
        .contains("mx, my");
  }
}
