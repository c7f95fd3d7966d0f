package so3lab.io.common;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.collections4.IterableUtils;
import so3lab.internal.stream.ImuSamples;

/**
 * A unit of a channel.
 *
 * @param factor what turns it into s, rad/s, m/s² or µT
 */
public record Unit(String label, double factor) {
  public static final Unit SECOND = new Unit("s", 1);
  public static final Unit MILLISECOND = new Unit("ms", 1e-3);
  public static final Unit MICROSECOND = new Unit("µs", 1e-6);
  public static final Unit NANOSECOND = new Unit("ns", 1e-9);
  public static final Unit DAY = new Unit("days", 86_400);
  public static final Unit RADIANS = new Unit("rad/s", 1);
  public static final Unit DEGREES = new Unit("deg/s", Math.PI / 180);
  public static final Unit METRES = new Unit("m/s²", 1);
  public static final Unit G = new Unit("g", ImuSamples.GRAVITY);

  private record Spelling(Quantity channel, Pattern pattern, Unit unit) {
    Spelling(Quantity channel, String regex, Unit unit) {
      this(channel, Pattern.compile(regex), unit);
    }
  }

  private static final String S = "(s|secs?|seconds?)";
  private static final String PER_S = "((/|per|p)?" + S + "|" + S + "-1)";
  private static final String PER_S2 = "((/|per|p)?" + S + "(2|\\?|s|/s|q|squared)|" + S + "-2)";

  // "?" stands for any run of characters outside ASCII. So °, µ and ² are known in every code page.
  private static final List<Spelling> SPELLINGS =
      List.of(
          new Spelling(Quantity.GYRO, "rad(ians?)?" + PER_S, RADIANS),
          new Spelling(
              Quantity.GYRO, "(deg(rees?)?|grad)" + PER_S + "|dps|[do?]/" + S + "|\\?s-1", DEGREES),
          new Spelling(Quantity.GYRO, "mrad" + PER_S, new Unit("mrad/s", 1e-3)),
          new Spelling(
              Quantity.GYRO, "(m|milli-?)dps|m(deg|\\?)/s", new Unit("mdps", Math.PI / 180e3)),
          new Spelling(Quantity.GYRO, "rpm", new Unit("rpm", Math.PI / 30)),
          new Spelling(Quantity.ACCELEROMETER, "(m|met(er|re)s?)" + PER_S2, METRES),
          new Spelling(Quantity.ACCELEROMETER, "g|gs|g's|gn|g-?force", G),
          new Spelling(
              Quantity.ACCELEROMETER, "mg|milli-?g", new Unit("mg", ImuSamples.GRAVITY / 1000)),
          new Spelling(Quantity.ACCELEROMETER, "cm" + PER_S2, new Unit("cm/s²", 1e-2)),
          new Spelling(Quantity.ACCELEROMETER, "mm" + PER_S2, new Unit("mm/s²", 1e-3)),
          new Spelling(Quantity.ACCELEROMETER, "ft" + PER_S2, new Unit("ft/s²", 0.3048)),
          new Spelling(Quantity.MAGNETOMETER, "(u|\\?|micro-?)t(eslas?)?", new Unit("µT", 1)),
          new Spelling(Quantity.MAGNETOMETER, "(n|nano)t(eslas?)?", new Unit("nT", 1e-3)),
          new Spelling(Quantity.MAGNETOMETER, "(m|milli)t(eslas?)?", new Unit("mT", 1e3)),
          new Spelling(Quantity.MAGNETOMETER, "t|teslas?", new Unit("T", 1e6)),
          new Spelling(Quantity.MAGNETOMETER, "g|ga|gs|gauss", new Unit("gauss", 100)),
          new Spelling(Quantity.MAGNETOMETER, "(m|milli)g(a|auss)?", new Unit("mG", 0.1)),
          new Spelling(Quantity.TIME, S, SECOND),
          new Spelling(Quantity.TIME, "(m|milli)" + S, MILLISECOND),
          new Spelling(Quantity.TIME, "(u|\\?|micro)" + S, MICROSECOND),
          new Spelling(Quantity.TIME, "(n|nano)" + S, NANOSECOND),
          new Spelling(Quantity.TIME, "min(utes?)?", new Unit("min", 60)),
          new Spelling(Quantity.TIME, "h|hours?", new Unit("h", 3600)),
          new Spelling(Quantity.TIME, "days?", DAY));

  /** Turns away with one match the many words that are no unit. */
  private static final Pattern ANY =
      Pattern.compile(
          SPELLINGS.stream().map(s -> s.pattern.pattern()).collect(Collectors.joining("|")));

  private static final String NUMBER = "(\\d*\\.?\\d+(?:[eE][+-]?\\d+)?)";
  private static final Pattern SCALED =
      Pattern.compile(NUMBER + "(?:\\s*/\\s*" + NUMBER + ")?\\s*(\\D.*)");
  private static final Pattern FILLER = Pattern.compile("[\\s^*·⋅._{}()\\[\\]]");
  private static final Pattern FOREIGN = Pattern.compile("[^\\x00-\\x3e\\x40-\\x7f]+");
  private static final int LONGEST = 48;

  /** Returns the unit that the text names, perhaps after a scale, or null if it names none. */
  public static Unit of(Quantity channel, String text) {
    if (text.length() > LONGEST) {
      return null;
    }
    Matcher scaled = SCALED.matcher(text.strip());
    if (!scaled.matches()) {
      return named(channel, text);
    }
    Unit unit = named(channel, scaled.group(3));
    double scale =
        Double.parseDouble(scaled.group(1))
            / (scaled.group(2) == null ? 1 : Double.parseDouble(scaled.group(2)));
    return unit != null && scale > 1e-20 && scale < 1e20
        ? new Unit(text.strip(), scale * unit.factor)
        : null;
  }

  private static Unit named(Quantity channel, String text) {
    String key = key(text);
    Spelling found =
        IterableUtils.find(
            SPELLINGS, s -> s.channel == channel && s.pattern.matcher(key).matches());
    return found == null ? null : found.unit;
  }

  private static String key(String text) {
    String plain =
        Normalizer.normalize(text.replace("Â", ""), Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replace('−', '-');
    return FOREIGN.matcher(FILLER.matcher(plain).replaceAll("")).replaceAll("?");
  }

  /** Returns the channel that is measured in this unit, or null. A bare "g" is not gauss. */
  public static Quantity channel(String text) {
    Matcher scaled = SCALED.matcher(text.strip());
    if (text.length() > LONGEST
        || !ANY.matcher(key(scaled.matches() ? scaled.group(3) : text)).matches()) {
      return null;
    }
    return IterableUtils.find(List.of(Quantity.values()), c -> of(c, text) != null);
  }

  public static String choices(Quantity channel) {
    List<String> labels =
        SPELLINGS.stream().filter(s -> s.channel == channel).map(s -> s.unit.label).toList();
    return labels.isEmpty()
        ? "a quaternion has none"
        : "give one of " + Words.list(labels) + ", after a scale such as 1/16384 for raw counts";
  }

  /** Converts values in place. */
  public void apply(double[] values) {
    // Dividing by 1000 gives the nearest double, which multiplying by 0.001 does not.
    double divisor = Math.rint(1 / factor);
    boolean divide = factor < 1 && 1 / divisor == factor;
    for (int i = 0; i < values.length && factor != 1; i++) {
      values[i] = divide ? values[i] / divisor : values[i] * factor;
    }
  }
}
