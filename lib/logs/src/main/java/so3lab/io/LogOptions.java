package so3lab.io;

import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import so3lab.data.Frame;
import so3lab.internal.Require;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Overrides;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;

/**
 * What a log does not say, or says wrongly. Whatever is set here wins over the file and over the
 * reader's own rules. Immutable: each {@code with} method returns a copy.
 *
 * <pre>{@code
 * ImuLog.read(LogOptions.defaults().withSampleRate(119).withUnit(Channel.GYRO, "deg/s"), path)
 * }</pre>
 */
public final class LogOptions {
  private final Consumer<Overrides> changes;

  /** What the changes add up to. The reader only looks at it. */
  final Overrides stated = new Overrides();

  private LogOptions(Consumer<Overrides> changes) {
    this.changes = changes;
    changes.accept(stated);
  }

  /** Returns the options that override nothing. */
  public static LogOptions defaults() {
    return new LogOptions(o -> {});
  }

  /**
   * Names the columns from the left, for a file with no header or in place of its header. The names
   * are read like any header, such as {@code "t", "gx (deg/s)"}. Columns named "" and those past
   * the last name are ignored.
   */
  public LogOptions withHeader(String... names) {
    List<String> list = names(names);
    Require.positive("The number of names", list.size(), "name the columns from the left");
    return copy(o -> o.header = list);
  }

  /**
   * Chooses a channel's columns by name: one for TIME, x, y, z for a sensor, and w, x, y, z for
   * TRUTH. Write {@code "file.csv:name"} where several files have such a column. With no names, the
   * magnetometer or the truth is left out.
   */
  public LogOptions withColumns(Channel channel, String... names) {
    List<String> list = names(names);
    int width =
        switch (Require.present("channel", channel)) {
          case TIME -> 1;
          case TRUTH -> 4;
          default -> 3;
        };
    boolean optional = channel == Channel.MAGNETOMETER || channel == Channel.TRUTH;
    Require.that(
        list.size() == width || (optional && list.isEmpty()),
        "The number of columns",
        list.size(),
        width + " for " + channel,
        "name one column for each component");
    return copy(o -> o.columns.put(channel.quantity(), list));
  }

  /**
   * States what one unit of a channel's numbers is. For raw counts, put the scale first, as in
   * {@code "0.07 deg/s"} or {@code "1/16384 g"}.
   *
   * @param unit for TIME s, ms, us, ns, min, h or days; for GYRO rad/s, deg/s, mrad/s, mdps or rpm;
   *     for ACCELEROMETER m/s^2, g, mg, cm/s^2 or ft/s^2; for MAGNETOMETER uT, nT, mT, T, G or mG
   */
  public LogOptions withUnit(Channel channel, String unit) {
    Unit parsed =
        Unit.of(Require.present("channel", channel).quantity(), Require.present("unit", unit));
    if (parsed == null) {
      throw new IllegalArgumentException(
          "unit = %s is no unit of %s: %s."
              .formatted(Words.quote(unit), channel, Unit.choices(channel.quantity())));
    }
    return copy(o -> o.units.put(channel.quantity(), parsed));
  }

  /**
   * States what a sensor reads for zero, as an analog one does half way up its converter's range.
   * It is subtracted before the unit applies.
   *
   * @param levels in the file's own numbers: one for all axes, or one each for its x, y and z
   */
  public LogOptions withZero(Channel sensor, double... levels) {
    requireSensor(sensor, "zero level");
    int count = Require.present("levels", levels).length;
    Require.that(
        count == 1 || count == 3,
        "The number of levels",
        count,
        "1 or 3",
        "give one for all axes, or one for each");
    for (double level : levels) {
      Require.finite("A level", level, "give what the sensor reads for zero");
    }
    List<Double> each = List.of(levels[0], levels[1 % count], levels[2 % count]);
    return copy(o -> o.zeros.put(sensor.quantity(), each));
  }

  /**
   * States the sample rate in Hz. Rows are then evenly spaced and any time column is ignored, but
   * samples that a counter shows to be lost still leave a gap.
   */
  public LogOptions withSampleRate(double hertz) {
    Require.that(
        hertz >= 1e-6 && hertz <= 1e9, "rate", hertz, "from 1e-6 to 1e9", "give the rate in Hz");
    return copy(o -> o.rate = hertz);
  }

  /**
   * Takes every forward step of the clock up to this many seconds as time that really passed, and
   * every longer one as a jump of the clock, which is closed. By default the data decides. Infinity
   * keeps all gaps.
   */
  public LogOptions withLongestGap(double seconds) {
    Require.that(seconds > 0, "longest gap", seconds, "positive", "give a time in seconds");
    return copy(o -> o.longestGap = seconds);
  }

  /**
   * Turns the whole log, truth included, into other body axes.
   *
   * @param axes the new x, y and z in terms of the old, such as {@code "x,-y,-z"}; right-handed
   */
  public LogOptions withAxes(String axes) {
    AxisMap parsed = AxisMap.parse(axes);
    if (!parsed.isRotation()) {
      throw new IllegalArgumentException(
          "axes = %s is a mirror image, which no turn of the body gives: change one sign, or correct one sensor with withAxes(channel, axes)."
              .formatted(Words.quote(axes)));
    }
    return copy(o -> o.bodyAxes = parsed);
  }

  /**
   * Corrects one sensor whose axes differ from the others', before {@link #withAxes(String)}. It
   * replaces any change of sign or axes that the reader would make to that sensor by itself.
   *
   * @param axes the true x, y and z in terms of the file's, such as {@code "y,x,-z"}
   */
  public LogOptions withAxes(Channel sensor, String axes) {
    requireSensor(sensor, "axes");
    AxisMap parsed = AxisMap.parse(axes);
    return copy(o -> o.axes.put(sensor.quantity(), parsed));
  }

  /** States the world frame of the file's truth, ENU by default. The log holds it in ENU. */
  public LogOptions withTruthFrame(Frame frame) {
    Require.present("frame", frame);
    return copy(o -> o.truthFrame = frame);
  }

  /** States the ASCII character between cells. A space stands for any run of spaces and tabs. */
  public LogOptions withDelimiter(char delimiter) {
    if (delimiter > '~' || Character.isDigit(delimiter) || "\"\r\n".indexOf(delimiter) >= 0) {
      throw new IllegalArgumentException(
          "delimiter = '" + delimiter + "' cannot part cells: give one such as ',' or ';'.");
    }
    return copy(o -> o.delimiter = delimiter);
  }

  /** States the decimal mark, '.' or ','. The other one may then group thousands. */
  public LogOptions withDecimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException(
          "mark = '" + mark + "' is no decimal mark: give '.' or ','.");
    }
    return copy(o -> o.decimal = mark);
  }

  /** States the encoding of files with no byte-order mark. It matters only for column names. */
  public LogOptions withEncoding(Charset encoding) {
    Require.present("encoding", encoding);
    return copy(o -> o.encoding = encoding);
  }

  private static void requireSensor(Channel sensor, String what) {
    if (Require.present("sensor", sensor) == Channel.TIME || sensor == Channel.TRUTH) {
      throw new IllegalArgumentException(
          "sensor = " + sensor + " has no " + what + ": give GYRO, ACCELEROMETER or MAGNETOMETER.");
    }
  }

  private static List<String> names(String... names) {
    for (String name : Require.present("names", names)) {
      Require.present("A name", name);
    }
    return List.of(names);
  }

  private LogOptions copy(Consumer<Overrides> change) {
    return new LogOptions(changes.andThen(change));
  }

  @Override
  public String toString() {
    return stated.toString();
  }
}
