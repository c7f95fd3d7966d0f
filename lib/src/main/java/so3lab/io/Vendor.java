package so3lab.io;

import static so3lab.io.Channel.ACCELEROMETER;
import static so3lab.io.Channel.GYRO;
import static so3lab.io.Channel.MAGNETOMETER;
import static so3lab.io.Channel.TIME;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What the makers of a format leave unsaid in its files.
 *
 * @param marks what a file must all hold, in its preamble and header in lower case, with only their
 *     letters, digits, commas and slashes kept
 */
record Vendor(String name, List<String> marks, Map<Channel, Unit> units) {
  static final Vendor NONE = new Vendor("", List.of(), Map.of());

  /** Repeats the magnetometer's last sample in every row of the gyro. */
  static final Vendor PX4 =
      new Vendor(
          "PX4",
          List.of(",gyrorad0,|,magnetometerga0,"),
          Map.of(TIME, Unit.MICROSECOND, GYRO, Unit.RADIANS));

  /** Takes gravity out of Accelerometer.csv, and on iOS keeps Core Motion's sign. */
  static final Vendor SENSOR_LOGGER =
      new Vendor(
          "Sensor Logger",
          List.of(",time,", ",secondselapsed,"),
          Map.of(GYRO, Unit.RADIANS, MAGNETOMETER, Unit.MICROTESLA));

  /** Reports the opposite of the specific force: -1 g on z when the phone lies face up. */
  static final Vendor CORE_MOTION =
      new Vendor(
          "Apple Core Motion",
          List.of("useraccelerationx|accelerometeraccelerationx"),
          Map.of(GYRO, Unit.RADIANS, ACCELEROMETER, Unit.G, MAGNETOMETER, Unit.MICROTESLA));

  private static final List<Vendor> KNOWN =
      List.of(
          PX4,
          SENSOR_LOGGER,
          CORE_MOTION,
          new Vendor(
              "BROAD", List.of(",imugyr0,", ",imuacc0,", "samplingrate"), si(Unit.MICROTESLA)),
          new Vendor(
              "ROS",
              List.of("header/?stamp", "(angularvelocity|magneticfield)/?x"),
              si(Unit.TESLA)),
          new Vendor(
              "Xsens MT Manager",
              List.of("//", ",gyrx,", "counter,|sampletimefine,"),
              Map.of(
                  GYRO, Unit.RADIANS, ACCELEROMETER, Unit.METRES, TIME, new Unit("0.1 ms", 1e-4))),
          new Vendor(
              "Xsens DOT",
              List.of("devicetag", "sampletimefine,"),
              Map.of(GYRO, Unit.DEGREES, ACCELEROMETER, Unit.METRES, TIME, Unit.MICROSECOND)),
          new Vendor(
              "ArduPilot",
              List.of(",timeus,", ",gyrx,", ",(eg|gh|ghz),"),
              Map.of(GYRO, Unit.RADIANS, ACCELEROMETER, Unit.METRES)),
          new Vendor(
              "Physics Toolbox",
              List.of(",gfx,", ",wx,"),
              Map.of(GYRO, Unit.RADIANS, MAGNETOMETER, Unit.MICROTESLA)),
          new Vendor(
              "OpenLog Artemis",
              List.of(",rtcdate,", ",rtctime,"),
              Map.of(
                  GYRO, Unit.DEGREES, ACCELEROMETER, Unit.MILLI_G, MAGNETOMETER, Unit.MICROTESLA)));

  private static final int LONGEST = 5000;

  private static Map<Channel, Unit> si(Unit field) {
    return Map.of(GYRO, Unit.RADIANS, ACCELEROMETER, Unit.METRES, MAGNETOMETER, field);
  }

  static Vendor of(Sheet sheet) {
    String text = start(sheet.preamble()) + "," + start(String.join(",", sheet.header())) + ",";
    String key = text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9,/]", "");
    return KNOWN.stream()
        .filter(v -> v.marks.stream().allMatch(mark -> Pattern.compile(mark).matcher(key).find()))
        .findFirst()
        .orElse(NONE);
  }

  private static String start(String text) {
    return text.substring(0, Math.min(text.length(), LONGEST));
  }
}
