package so3lab.io.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads one column of time stamps as offsets from a whole-numbered origin, since a double cannot
 * hold nanoseconds since 1970. Dates and times of day come out in seconds.
 */
public final class Stamps {
  private static final long LARGE = 1_000_000;
  private static final int MOST_DIGITS = 19;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:(?<date>.{6,30}?)[T_ ,]+)?(?:(?<h>\\d{1,2}):)?(?<m>\\d{1,2}):(?<s>\\d{1,2})"
              + "(?:(?<mark>[.,:])(?<fraction>\\d{1,12}))? ?(?<half>[AP]M)?"
              + " ?(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zh>\\d\\d):?(?<zm>\\d\\d)?)?");
  private static final Pattern MONTH = Pattern.compile("[ -]([A-Za-z]{3})[a-z]*[ -]");
  private static final DateTimeFormatter DATE =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("[uuuu-M-d][uuuu/M/d][uuuu.M.d][d.M.uuuu][d-MMM-uuuu]")
          .toFormatter(Locale.US)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final Pattern DASHED_TIME =
      Pattern.compile("(?<=[T_ ])(\\d\\d)[-.](\\d\\d)[-.](\\d\\d)");

  /** A stamp's text, where its fraction stands in it, and what the fraction is divided by. */
  private record Second(String text, int from, int to, long whole, double scale) {}

  private final Numbers numbers;
  private Second last;
  private boolean started;
  private long origin;
  private boolean clock;
  private double period;
  private String lastDate = "";
  private long lastDay = Long.MIN_VALUE;

  public Stamps(Numbers numbers) {
    this.numbers = numbers;
  }

  public static boolean isClock(String cell) {
    return match(cell) != null;
  }

  private static Matcher match(String cell) {
    if (cell.length() < 4 || cell.length() > 64) {
      return null;
    }
    String spaced = cell.replace('\u00a0', ' ').replace('\u202f', ' ');
    String text =
        cell.contains(":") ? spaced : DASHED_TIME.matcher(spaced).replaceFirst("$1:$2:$3");
    Matcher match = CLOCK.matcher(text.strip());
    return text.contains(":") && match.matches() ? match : null;
  }

  public long origin() {
    return origin;
  }

  /** Returns whether the stamps were dates or times of day. */
  public boolean areClockTimes() {
    return clock;
  }

  /** Returns the seconds after which stamps with no date start again, or 0. */
  public double period() {
    return period;
  }

  /** Returns a cell's offset from the origin, NaN if it is missing, or Numbers.UNREADABLE. */
  public double read(Records row, int cell) {
    if (row.isEmpty(cell)) {
      return Double.NaN;
    }
    if (!started || clock) {
      double same = inLastSecond(row.bytes(), row.start(cell), row.end(cell));
      return Double.isNaN(same) ? read(row.text(cell), row.line()) : same;
    }
    if (origin == 0) {
      return numbers.read(row, cell);
    }
    byte[] bytes = row.bytes();
    int start = row.start(cell);
    int end = row.end(cell);
    int i = start;
    long whole = 0;
    for (; i < end && i - start < MOST_DIGITS && Numbers.isDigit(bytes[i]); i++) {
      whole = 10 * whole + bytes[i] - '0';
    }
    long fraction = 0;
    double scale = 1;
    // After four digits, neither mark can be one that groups thousands.
    if (i - start > 3 && i < end && (bytes[i] == '.' || bytes[i] == ',')) {
      for (i++; i < end && scale < 1e18 && Numbers.isDigit(bytes[i]); i++) {
        fraction = 10 * fraction + bytes[i] - '0';
        scale *= 10;
      }
    }
    return i == end && whole >= 0 && origin > 0
        ? (double) (whole - origin) + fraction / scale
        : read(row.text(cell), row.line());
  }

  /**
   * Reads, without parsing it again, a stamp that differs from the last only in its fraction; or
   * NaN.
   */
  private double inLastSecond(byte[] bytes, int start, int end) {
    if (last == null || end - start != last.text.length()) {
      return Double.NaN;
    }
    long fraction = 0;
    for (int i = 0; i < end - start; i++) {
      byte c = bytes[start + i];
      boolean inFraction = i >= last.from && i < last.to;
      if (inFraction ? !Numbers.isDigit(c) : c != last.text.charAt(i)) {
        return Double.NaN;
      }
      fraction = inFraction ? 10 * fraction + c - '0' : fraction;
    }
    return offset(last.whole, (double) fraction / last.scale);
  }

  /** Does the same for text, which stands in the given line. */
  public double read(String cell, int line) {
    if (Numbers.isMissing(cell)) {
      return Double.NaN;
    }
    Matcher match = started && !clock ? null : match(cell);
    if (match != null) {
      clock = true;
      return seconds(cell, match);
    }
    String plain = clock ? null : numbers.plain(cell, line);
    double rough = plain == null ? Double.NaN : Double.parseDouble(plain);
    if (!(Math.abs(rough) < 9e18)) {
      return Numbers.UNREADABLE;
    }
    if (Math.abs(rough) < LARGE) {
      return offset(0, rough);
    }
    BigDecimal exact = new BigDecimal(plain);
    BigDecimal whole = exact.setScale(0, RoundingMode.DOWN);
    return offset(whole.longValue(), exact.subtract(whole).doubleValue());
  }

  /** Returns the offset of whole + rest. The first stamp sets the origin. */
  public double offset(long whole, double rest) {
    if (!started) {
      started = true;
      origin = whole;
    }
    return ((whole ^ origin) < 0 ? (double) whole - (double) origin : (double) (whole - origin))
        + rest;
  }

  private double seconds(String cell, Matcher match) {
    // Two parts are minutes and seconds, except after a date, where a spreadsheet drops the
    // seconds.
    boolean coarse =
        match.group("h") == null && match.group("date") != null && match.group("fraction") == null;
    long hours = part(match, coarse ? "m" : "h");
    String half = match.group("half");
    if (half != null) {
      hours = hours % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    long zone = 60 * part(match, "zh") + part(match, "zm");
    long minutes =
        60 * hours
            + part(match, coarse ? "s" : "m")
            + ("-".equals(match.group("sign")) ? zone : -zone);
    long day = match.group("date") == null ? Long.MIN_VALUE : day(match.group("date"));
    if (day == Long.MIN_VALUE) {
      period = match.group("h") == null && !coarse ? 3600 : 86_400;
      day = 0;
    }
    String digits = match.group("fraction");
    // After a colon, the digits count milliseconds even if they are not padded with zeros.
    int places = digits == null ? 0 : digits.length();
    places = ":".equals(match.group("mark")) ? Math.max(places, 3) : places;
    long whole = 86_400 * day + 60 * minutes + (coarse ? 0 : part(match, "s"));
    last =
        cell.length() != match.end()
            ? null
            : new Second(
                cell, match.start("fraction"), match.end("fraction"), whole, Math.pow(10, places));
    return offset(whole, (double) part(match, "fraction") / Math.pow(10, places));
  }

  private static long part(Matcher match, String group) {
    return match.group(group) == null ? 0 : Long.parseLong(match.group(group));
  }

  /**
   * Returns the day since 1970, or MIN_VALUE for a date like 01/02/2024. Its order need not be
   * guessed: the time of day and the wrap at midnight give the same steps.
   */
  private long day(String date) {
    if (!date.equals(lastDate)) {
      lastDate = date;
      try {
        lastDay =
            LocalDate.parse(MONTH.matcher(date.strip()).replaceFirst("-$1-"), DATE).toEpochDay();
      } catch (DateTimeException e) {
        lastDay = Long.MIN_VALUE;
      }
    }
    return lastDay;
  }
}
