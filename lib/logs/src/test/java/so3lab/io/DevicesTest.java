package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Channel.ACCELEROMETER;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.reversed;
import static so3lab.io.Walk.t;

import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.internal.stream.ImuSamples;

/** What is known of apps and devices beyond their headers, each over the same motion. */
class DevicesTest extends ReadingTest {
  private static final String METADATA =
      "version,device name,platform,sensors,sampleRateMs,standardisation\n3,phone,%s,%s,%s,%s";
  private static final String WRIST =
      "time,seconds_elapsed,"
          + axes("rotationRate§")
          + ","
          + axes("gravity§")
          + ","
          + axes("acceleration§");

  private static void assertClean(ImuLog log, boolean magnetometer) {
    WALK.assertIs(log);
    assertThat(log.hasMagnetometer()).isEqualTo(magnetometer);
    assertThat(log.hasTruth()).isFalse();
    assertThat(log.warnings()).isEmpty();
  }

  private void metadata(String platform, int sensors, boolean standardised) {
    write(
        "Metadata.csv",
        format(
            METADATA, platform, "Gravity|".repeat(sensors), "10|".repeat(sensors), standardised));
  }

  private void worn(String name, double sign, double gravityUnit) {
    worn(name, sign, gravityUnit, IN_G);
  }

  private void worn(String name, double sign, double gravityUnit, double unit) {
    write(
        name + ".csv",
        WALK.text(
            WRIST,
            j ->
                nanos(j)
                    + ","
                    + t(j)
                    + ","
                    + WALK.g(j, 1)
                    + ","
                    + WALK.a(j, sign * 0.99 * gravityUnit)
                    + ","
                    + WALK.a(j, sign * 0.01 * unit)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 30})
  void anIphoneIsKnownHoweverManySensorsItsMetadataLists(int sensors) {
    sensorLogger("Gyroscope", j -> WALK.g(j, 1));
    sensorLogger("Accelerometer", j -> WALK.a(j, -0.1));
    sensorLogger("Gravity", j -> WALK.a(j, -0.9));
    metadata("ios", sensors, false);
    assertClean(ImuLog.read(folder), false);
    assertThat(Csv.read(folder.resolve("Metadata.csv")).getString(0, "platform")).isEqualTo("ios");
  }

  @Test
  void withoutMetadataTheSignIsNeverGuessedInSilence() {
    sensorLogger("Gyroscope", j -> WALK.g(j, 1));
    sensorLogger("Accelerometer", j -> WALK.a(j, -0.1));
    sensorLogger("Gravity", j -> WALK.a(j, -0.9));
    assertThat(ImuLog.read(folder).warnings())
        .singleElement()
        .asString()
        .contains("Android's sign", "withAxes(Channel.ACCELEROMETER, \"-x,-y,-z\")");
    assertClean(ImuLog.read(DEFAULTS.withAxes(ACCELEROMETER, "-x,-y,-z"), folder), false);

    sensorLogger("AccelerometerUncalibrated", j -> WALK.a(j, -IN_G));
    WALK.assertIs(ImuLog.read(folder));
    assertThat(ImuLog.read(folder).warnings()).singleElement().asString().contains("iPhone's sign");
  }

  @Test
  void aWatchHasApplesSignAndBorrowsNothingFromThePhone() {
    worn("WristMotion", -1, IN_G);
    assertClean(ImuLog.read(folder), false);
    Walk still = Walk.still(WALK.n);
    sensorLogger("AccelerometerUncalibrated", j -> still.a(j, -IN_G));
    sensorLogger("Gravity", j -> still.a(j, -1));
    sensorLogger("Magnetometer", j -> still.m(j, 1));
    assertClean(ImuLog.read(folder), false);
  }

  @Test
  void earphonesMayHaveGravityInAnotherUnitThanTheAcceleration() {
    worn("Headphone", -1, 1);
    assertClean(ImuLog.read(folder), false);
  }

  @Test
  void aWatchThatStayedInGThoughStandardisedIsPointedOut() {
    worn("WristMotion", 1, IN_G);
    metadata("ios", 3, true);
    assertThat(ImuLog.read(folder).warnings())
        .singleElement()
        .asString()
        .contains("withAxes(Channel.ACCELEROMETER, \"x,y,z\")");
    assertClean(ImuLog.read(DEFAULTS.withAxes(ACCELEROMETER, "x,y,z"), folder), false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"WristMotion", "Headphone"})
  void standardisedAWatchOrEarphonesHaveAndroidsUnitAndSign(String name) {
    worn(name, 1, 1, 1);
    assertClean(ImuLog.read(folder), false);
    metadata("ios", 3, true);
    assertClean(ImuLog.read(folder), false);
  }

  @Test
  void sensorLogsCalibratedFieldIsTakenUnlessItIsSwitchedOff() {
    String header =
        "t,"
            + axes("accelerometerAcceleration§(G)")
            + ","
            + axes("gyroRotation§(rad/s)")
            + ","
            + axes("magnetometer§(µT)")
            + ","
            + axes("motionMagneticField§(µT)");
    IntFunction<String> inertial = j -> t(j) + "," + WALK.a(j, -IN_G) + "," + WALK.g(j, 1) + ",";
    assertClean(
        read(WALK.text(header, j -> inertial.apply(j) + WALK.m(j, 9) + "," + WALK.m(j, 1))), true);
    assertClean(read(WALK.text(header, j -> inertial.apply(j) + WALK.m(j, 1) + ",0,0,0")), true);
  }

  /** The linear accelerometer's and the g-force's events come so long after the gyro's. */
  @ParameterizedTest
  @CsvSource({"0, 0, 300", "0.0002, 0.0004, 900", "0, 0.003, 600"})
  void physicsToolboxKeepsTheTimesOfItsEvents(double first, double second, int rows) {
    IntFunction<String> rest = j -> ",0.1,0.2,0.3," + WALK.g(j, 1);
    ImuLog log =
        read(
            WALK.text(
                "time," + axes("gF*") + "," + axes("a*") + "," + axes("w*"),
                j -> {
                  String held = j == 0 ? "0,0,0" : WALK.a(j - 1, IN_G);
                  return String.join(
                      "\n",
                      t(j) + "," + held + rest.apply(j),
                      (j / 100.0 + first) + "," + held + rest.apply(j),
                      (j / 100.0 + second) + "," + WALK.a(j, IN_G) + rest.apply(j));
                }));
    ImuSamples read = DataBridge.imuSamples(log);
    assertThat(read.time()).hasSize(rows);
    assertThat(read.time()[rows - 1]).isCloseTo(2.99 + second, within(1e-9));
    assertThat(read.accelerometer()[3 * rows - 1]).isCloseTo(WALK.force[899], within(1e-9));
    assertThat(item(log, "gaps")).isEqualTo("none");
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void aGForceIsInGHoweverItIsShaken() {
    ImuLog log =
        read(
            WALK.text(
                "time," + axes("gF*") + "," + axes("w*"),
                j -> t(j) + "," + WALK.a(j, (0.7 + j / 150.0) * IN_G) + "," + WALK.g(j, 1)));
    assertThat(DataBridge.imuSamples(log).accelerometer()[2])
        .isCloseTo(0.7 * WALK.force[2], within(1e-9));
  }

  @Test
  void physicsToolboxThatStartsFaceDownMayBeAnIphone() {
    String text =
        WALK.text(
            "time," + axes("gF*") + "," + axes("w*"),
            j -> t(j) + "," + WALK.a(j, -IN_G) + "," + WALK.g(j, 1));
    assertThat(read(text).warnings())
        .singleElement()
        .asString()
        .contains("iPhone", "withAxes(Channel.ACCELEROMETER, \"-x,-y,-z\")");
    assertClean(read(DEFAULTS.withAxes(ACCELEROMETER, "-x,-y,-z"), text), false);
  }

  private void topic(String name, String header, IntFunction<String> row) {
    write(
        "log_7_2024-3-5_" + name + ".csv",
        WALK.text("timestamp," + header, j -> (50_000_000 + 10_000 * j) + "," + row.apply(j)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ofPx4sTopicsOnlyTheSensorsCount(boolean old) {
    String inertial = axes("gyro_rad[@]") + "," + axes("accelerometer_m_s2[@]");
    String field = axes("magnetometer_ga[@]");
    if (old) {
      topic(
          "sensor_combined_0",
          inertial + "," + field,
          j -> WALK.g(j, 1) + "," + WALK.a(j, 1) + "," + WALK.m(j, 0.01));
    } else {
      topic("sensor_combined_0", inertial, j -> WALK.g(j, 1) + "," + WALK.a(j, 1));
      topic("vehicle_magnetometer_0", field, j -> WALK.m(j, 0.01));
      topic("vehicle_magnetometer_1", field, j -> "1,2,3");
    }
    topic("sensor_mag_0", "x,y,z," + axes("*_raw"), j -> "1,2,3,4,5,6");
    topic("sensor_gyro_0", "x,y,z", j -> "1,2,3");
    topic(
        "estimator_innovations_0",
        axes("mag_field[@]") + "," + axes("gravity[@]"),
        j -> "1,2,3,4,5,6");
    topic(
        "vehicle_imu_status_0",
        axes("mean_accel[@]") + "," + axes("mean_gyro[@]"),
        j -> "1,2,3,4,5,6");
    topic("control_state_0", axes("*_acc") + ",roll_rate,pitch_rate,yaw_rate", j -> "1,2,3,4,5,6");
    topic("vehicle_attitude_groundtruth_0", "q[0],q[1],q[2],q[3]", j -> "1,0,0,0");
    write("log_7_2024-3-5_vehicle_command_0.csv", "timestamp,param1\n");
    assertClean(ImuLog.read(folder), true);
  }

  @Test
  void ofAnArduPilotLogTheFirstImuAndCompassCount() {
    String formats =
        """
        FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns
        FMT, 1, 54, IMU, QBffffffII, TimeUS,I,GyrX,GyrY,GyrZ,AccX,AccY,AccZ,EG,EA
        FMT, 2, 35, MAG, QBhhhhhh, TimeUS,I,MagX,MagY,MagZ,OfsX,OfsY,OfsZ
        FMT, 3, 30, XKF2, QBffffff, TimeUS,C,GX,GY,GZ,MX,MY,MZ
        """;
    String sample =
        "IMU,%1$s,0,%2$s,0,0\nIMU,%1$s,1,1,2,3,4,5,6,0,0\nMAG,%1$s,0,%3$s,5,5,5\nMAG,%1$s,1,1,2,3,5,5,5\nXKF2,%1$s,0,1,2,3,4,5,6";
    String rows =
        WALK.text(
            "",
            j ->
                format(sample, 10_000 * j, WALK.g(j, 1) + "," + WALK.a(j, 1), WALK.m(j, 10))
                    .replace(",", ", "));
    assertClean(read(formats + "PARM, 1, NAME, 0\n".repeat(5000) + rows), true);
    assertRefused(formats + "PARM, 1, NAME, 0\n", "no rows of a gyroscope", "IMU, MAG");
  }

  @Test
  void eachKindOfGnssLoggersRowsHasItsOwnHeader() {
    String header =
        "# Header Description:\n#\n# Raw,utcTimeMillis,TimeNanos,Svid\n"
            + format(
                "# UncalAccel,%1$s,%2$s\n# UncalGyro,%1$s,%3$s,%4$s\n# UncalMag,%1$s,%5$s\n#",
                "utcTimeMillis,elapsedRealtimeNanos",
                axes("UncalAccel§Mps2"),
                axes("UncalGyro§RadPerSec"),
                axes("Drift§RadPerSec"),
                axes("UncalMag§MicroT"));
    String sample =
        "Raw,1,2,3\nUncalAccel,%1$s,%2$s\nUncalGyro,%1$s,%3$s,0,0,0\nUncalMag,%1$s,%4$s";
    String text =
        WALK.text(
            header,
            j ->
                format(
                    sample,
                    100 * (j / 10) + "," + 10_000_000L * j,
                    WALK.a(j, 1),
                    WALK.g(j, 1),
                    WALK.m(j, 1)));
    assertClean(read(text), true);
    assertClean(read(text.replace('\n', '\r')), true);
    assertThat(read(text.replace(WALK.g(100, 1), "?,?,?")).warnings())
        .anyMatch(w -> w.contains("log.csv[UncalGyro], line 410"));
  }

  private static String rosStamp(int j) {
    return nanos(j) / 1_000_000_000 + "," + nanos(j) % 1_000_000_000;
  }

  @ParameterizedTest
  @ValueSource(strings = {"imu_link", ""})
  void ros2EchoesCsvWithNoHeader(String frame) {
    String covariance = ",0.0".repeat(9);
    write(
        "imu.csv",
        WALK.text(
            "WARNING: topic [/imu] does not appear to be published yet",
            j ->
                rosStamp(j)
                    + ","
                    + frame
                    + ",0.0,0.0,0.0,1.0"
                    + covariance
                    + ","
                    + WALK.g(j, 1)
                    + covariance
                    + ","
                    + WALK.a(j, 1)
                    + covariance));
    write(
        "mag.csv",
        WALK.text("", j -> rosStamp(j) + "," + frame + "," + WALK.m(j, 1e-6) + covariance));
    assertClean(ImuLog.read(folder), true);
    String saved =
        WALK.text(
            "",
            j ->
                rosStamp(j)
                    + ","
                    + frame
                    + ",0".repeat(13)
                    + ","
                    + WALK.g(j, 1)
                    + covariance
                    + ","
                    + WALK.a(j, 1)
                    + covariance
                    + ",");
    assertClean(read(saved.replace(',', ';').replace('.', ',')), false);
    assertRefused(WALK.text("", j -> j + ",1" + ",0.5".repeat(38)), "no header");
  }

  @Test
  void rosEchoesYaml() {
    String message =
        "header:\n  stamp:\n    sec: %s\n    nanosec: %s\n  frame_id: imu\n"
            + "angular_velocity:\n  x: %s\n  y: %s\n  z: %s\nangular_velocity_covariance:\n"
            + "- 0.0\n".repeat(9)
            + "linear_acceleration:\n  x: %s\n  y: %s\n  z: %s\n---";
    assertClean(
        read(
            WALK.text(
                "",
                j ->
                    format(
                        message,
                        (Object[])
                            (rosStamp(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1))
                                .split(",", -1)))),
        false);
  }

  @Test
  void aFlattenedMessageNamesItsVectorsInEmptyColumns() {
    assertClean(
        read(
            WALK.text(
                "stamp,secs,nsecs,angular_velocity,x,y,z,linear_acceleration,x,y,z",
                j -> "," + rosStamp(j) + ",," + WALK.g(j, 1) + ",," + WALK.a(j, 1))),
        false);
  }

  /** The format says g, but some cameras' scale leads to m/s². */
  @ParameterizedTest
  @ValueSource(doubles = {IN_G, 1})
  void gcsvHasItsScalesAboveTheHeader(double unit) {
    write(
        "clip.gcsv",
        WALK.text(
            "GYROFLOW IMU LOG\nversion,1.3\ntimestamp,1644159993\ntscale,0.01\ngscale,0.002\nascale,0.0005\nmscale,0.001\n"
                + PLAIN,
            j -> j + "," + WALK.g(j, 500) + "," + WALK.a(j, 2000 * unit) + "," + WALK.m(j, 10)));
    assertClean(ImuLog.read(folder), true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x,-y,-z", "x,y,z"})
  void anArtemisHasItsMagnetometerTurnedUnlessThatWasDone(String axes) {
    assertClean(
        read(
            WALK.text(
                "rtcDate,rtcTime,aX,aY,aZ,gX,gY,gZ,mX,mY,mZ,imu_degC,",
                j ->
                    format(
                        "01/02/2000,00:00:%05.2f,%s,%s,%s,20,",
                        j / 100.0, WALK.a(j, 1000 * IN_G), WALK.g(j, DEG), WALK.m(j, axes)))),
        true);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "1000, true", "1000, false"})
  void anArtemisGivesTwoGyrosTheSameNames(double perDegree, boolean moving) {
    Walk walk = moving ? WALK : Walk.still(300);
    ImuLog log =
        read(
            walk.text(
                "rtcDate,rtcTime,aX,aY,aZ,gX,gY,gZ,output_Hz,",
                j ->
                    format(
                        "01/02/2000,00:00:%05.2f,%s,%s,100,",
                        j / 100.0, walk.a(j, 1000 * IN_G), walk.g(j, perDegree * DEG))));
    walk.assertIs(log);
    assertThat(log.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mmc5603.*", "AK09918C.*", "Magnetic_Field_Uncalibrated.*"})
  void androidsRotationVectorsAreNoSensors(String field) {
    String decoys = axes("Geomagnetic_Rotation_Vector.*") + "," + axes("gyro rotation vector *");
    String header =
        "t," + decoys + "," + axes("gyro.*") + "," + axes("accel.*") + "," + axes(field);
    assertClean(
        read(WALK.text(header, j -> t(j) + ",0.1,0.2,0.3,0.1,0.2,0.3," + WALK.all(j))), true);
  }

  @Test
  void anAndroidTraceHasATypeInEachRowAndNoHeader() {
    String sample =
        "%1$s,TYPE_ACCELEROMETER,%2$s,3\n%1$s,TYPE_GYROSCOPE,%3$s,3\n%1$s,TYPE_MAGNETIC_FIELD,%4$s,3\n%1$s,TYPE_GEOMAGNETIC_ROTATION_VECTOR,0.1,0.2,0.3,3\n%1$s,TYPE_GYROSCOPE_UNCALIBRATED,1,2,3,0,0,0,3";
    String scan = "1403636579750,TYPE_WIFI,cafe,0e:74:9c:a7:b2:e4,-43,5805,1403636579000\n";
    String remarks = "#,startTime:1403636579750\n#,type:4,name:Gyro,version:1,vendor:A,power:1\n";
    String text =
        WALK.text(
            "",
            j -> format(sample, nanos(j) / 1_000_000, WALK.a(j, 1), WALK.g(j, 1), WALK.m(j, 1)));
    assertClean(read((remarks + text).replace(',', '\t')), true);
    assertClean(read((remarks + scan.repeat(350) + text).replace(',', '\t')), true);
  }

  @Test
  void otherLabelledRowsAreOfferedTheHeaderThatWorks() {
    String text =
        WALK.text(
            "# phone: Pixel, place: hall, by: hand",
            j -> format("%1$s,acc,%2$s\n%1$s,gyro,%3$s", t(j), WALK.a(j, 1), WALK.g(j, 1)));
    assertRefused(text, "no header", "withHeader(\"t\", \"sensor\", \"x\", \"y\", \"z\"), path");
    assertClean(read(DEFAULTS.withHeader("t", "sensor", "x", "y", "z"), text), false);
  }

  @Test
  void aMicroStrainKeepsGpsTimeAndHasRowsForItsReceiver() {
    String header =
        "DATA_START\nGPS TFlags,GPS Week,GPS TOW,IMU Timestamp [x800E],"
            + axes("§ Accel [x8004]")
            + ","
            + axes("§ Gyro [x8005]")
            + ","
            + axes("§ Mag [x8006]")
            + ",Lat [x8103]";
    IntFunction<String> fix =
        j -> j % 25 == 24 ? "\n7,2100," + (4e5 + j / 100.0) + ",".repeat(11) + "51.5" : "";
    assertClean(
        read(
            WALK.text(
                header,
                j ->
                    format(
                        "7,2100,%s,%s,%s,%s,%s,%s",
                        4e5 + j / 100.0,
                        625 * j,
                        WALK.a(j, IN_G),
                        WALK.g(j, 1),
                        WALK.m(j, 0.01),
                        fix.apply(j)))),
        true);
  }

  @ParameterizedTest
  @CsvSource({"10000, 57.29577951308232, DOT", "100, 1, MT Manager"})
  void xsensTicksTellTheDeviceWhenItsFirstLinesAreGone(int ticks, double scale, String device) {
    Walk level = Walk.level(300);
    ImuLog log =
        read(
            level.text(
                "Packet Counter,Sample Time Fine," + axes("Acc_§") + "," + axes("Gyr_§"),
                j -> j + "," + (5000 + ticks * j) + "," + level.a(j, 1) + "," + level.g(j, scale)));
    level.assertIs(log);
    assertThat(item(log, "gyro")).contains(device);
    assertThat(log.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"AngVel§1, Acc§1, Mag§1", "gyro_*12, acc_*12, mag_*12", "g_*2, a_*2, m_*2"})
  void aSensorsNumberMayFollowItsAxis(String gyro, String force, String field) {
    String header = String.join(",", "Time", axes(gyro), axes(force), axes(field));
    assertClean(read(WALK.text(header, j -> t(j) + "," + WALK.all(j))), true);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1.5})
  void ofTwoAccelerationsTheOneWithGravityIsTaken(double shaking) {
    String header =
        "t," + axes("lacc_*") + "," + axes("gyro_*") + "," + axes("acc_*") + "," + axes("m*");
    IntFunction<String> linear =
        j -> shaking * Math.sin(j / 5.0) + "," + shaking * Math.sin(j / 7.0) + ",0.02";
    assertClean(
        read(WALK.text(header, j -> t(j) + "," + linear.apply(j) + "," + WALK.all(j))), true);
    assertRefused(
        WALK.text(header, j -> t(j) + "," + WALK.a(j, IN_G) + "," + WALK.all(j)),
        "more than one accelerometer");
  }

  @Test
  void matlabMobileOnceItsTimetablesAreWritten() {
    Map<String, IntFunction<String>> tables =
        Map.of(
            "Acceleration",
            j -> WALK.a(j, 1),
            "AngularVelocity",
            j -> WALK.g(j, 1),
            "MagneticField",
            j -> WALK.m(j, 1));
    tables.forEach(
        (name, xyz) ->
            write(
                name + ".csv",
                WALK.text(
                    "Timestamp,X,Y,Z",
                    j -> format("05-Mar-2024 14:03:%06.3f,%s", j / 100.0, xyz.apply(j)))));
    assertClean(ImuLog.read(folder), true);
    assertThat(item(ImuLog.read(folder), "magnetometer")).contains("µT, as MATLAB Mobile");
  }

  @ParameterizedTest
  @ValueSource(strings = {"IMU", "imu", "MPU", "raw"})
  void aSensorsNameMayBeGluedToAnother(String prefix) {
    assertClean(
        read(
            WALK.text(
                "t,"
                    + axes(prefix + "gyro[@]")
                    + ","
                    + axes(prefix + "acc[@]")
                    + ","
                    + axes(prefix + "mag[@]"),
                j -> t(j) + "," + WALK.all(j))),
        true);
  }

  @Test
  void aVectorThatIsPassedOverIsNamed() {
    assertThat(item(read(WALK.plain().replace("mx,my,mz", axes("kompas_*"))), "source"))
        .contains("not used: kompas_x to kompas_z");
  }

  @Test
  void anUnknownAppThatPartsGravityAndStartsFaceDownMayBeAnIphones() {
    String text =
        WALK.text(
            "t," + axes("gyro§") + "," + axes("acc§") + "," + axes("grav§"),
            j ->
                t(j)
                    + ","
                    + WALK.g(j, 1)
                    + ","
                    + WALK.a(j, -0.01 * IN_G)
                    + ","
                    + WALK.a(j, -0.99 * IN_G));
    assertThat(read(text).warnings()).singleElement().asString().contains("iPhone");
    assertClean(read(DEFAULTS.withAxes(Channel.ACCELEROMETER, "-x,-y,-z"), text), false);
  }

  @Test
  void sensorLoggersFilesMayBeRenamedOrLackTheElapsedTime() {
    Map<String, IntFunction<String>> files =
        Map.of(
            "Gyroscope",
            j -> WALK.g(j, 1),
            "Accelerometer",
            j -> WALK.a(j, -0.1),
            "Gravity",
            j -> WALK.a(j, -0.9));
    files.forEach(
        (name, xyz) ->
            write(
                "walk_" + name + ".csv",
                WALK.text("time,z,y,x", j -> nanos(j) + "," + reversed(xyz.apply(j)))));
    write("walk_Metadata.csv", "version,platform\n2,ios");
    write("zoo_Metadata.csv", "version,platform\n2,android");
    assertClean(ImuLog.read(folder), false);
  }
}
