package so3lab.io.sheet;

import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import so3lab.io.common.Quantity;
import so3lab.io.common.Unit;

/** Settings that a file states in the lines above its header. */
public final class Preamble {
  private static final Pattern RATE =
      Pattern.compile(
          "(?im)(?:\\b(?:sampl(?:e|ing)|update|output|data|imu|log(?:ging)?)[ _-]?(?:rate|freq(?:uency)?)"
              + "|^\\W{0,4}(?:rate|freq(?:uency)?|fs|odr))[ _(\\[]{0,2}(k?hz)?[)\\]]?[ \\t:=,;\"]{1,6}"
              + "(\\d{1,7}(?:[.,]\\d{1,20})?)(?![\\d.])[ \\t,;]?([a-z]*)");

  private Preamble() {}

  /** Returns the sample rate in Hz, or null unless exactly one is stated. */
  public static Double rate(Sheet sheet) {
    List<Double> rates =
        RATE.matcher(sheet.preamble)
            .results()
            .filter(m -> m.group(3).matches("(?i)|k?hz|sps|samples|ms"))
            .map(Preamble::hertz)
            .filter(rate -> rate > 0 && Double.isFinite(rate))
            .distinct()
            .toList();
    return rates.size() == 1 ? rates.get(0) : null;
  }

  /** Some apps give the period, as in "Sampling Rate: 10ms". */
  private static double hertz(MatchResult rate) {
    double value = Double.parseDouble(rate.group(2).replace(',', '.'));
    if (rate.group(3).equalsIgnoreCase("ms")) {
      return 1000 / value;
    }
    return (rate.group(1) + rate.group(3)).matches("(?i).*khz.*") ? 1000 * value : value;
  }

  /** Returns the value in a line such as "gscale,0.001", or "". */
  public static String setting(Sheet sheet, String name) {
    Matcher match =
        Pattern.compile("(?im)^" + name + "[,;=\\t] ?([^\\s,;]+)").matcher(sheet.preamble);
    return match.find() ? match.group(1) : "";
  }

  /** Returns the unit stated as in "gyro: deg/s" or "acceleration in g", or null. */
  public static Unit unit(Sheet sheet, Quantity channel) {
    String word =
        switch (channel) {
          case TIME -> "time(?:stamps?)?";
          case GYRO -> "gyr[a-z]{0,8}";
          case ACCELEROMETER -> "acc[a-z]{0,12}";
          default -> "mag[a-z]{0,10}";
        };
    String unit =
        "(?:[ _]?units?)?(?: in |[ \\t]?[:=(\\[,;\\t]{1,2} ?)([^\\d\\s,;)\\]][^\\s,;)\\]]{0,12})";
    Stream<MatchResult> found =
        Pattern.compile("(?i)\\b" + word + unit).matcher(sheet.preamble).results();
    return found
        .map(m -> Unit.of(channel, m.group(1)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
