package so3lab.io.convert;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.DateUtil;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.file.LogFile;

/** What both kinds of workbook share: their bytes, and how a cell is written as text. */
final class BookCells {
  /** The day that spreadsheets count from. */
  private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

  private static final double LAST_DAY = 2_958_465;

  /** A date holds its time to about a microsecond, so it is rounded to ten. */
  private static final long TICK_NANOS = 10_000;

  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSS", Locale.ROOT);
  private static final Pattern BREAKS = Pattern.compile("[\\p{Cntrl}\"]");

  private BookCells() {}

  /** Returns all of a file, if the heap has room for so many times its size. */
  static byte[] bytes(LogFile file, int times) throws IOException {
    Limits.heap(file.name(), (double) times * file.size());
    try (InputStream in = file.open()) {
      return in.readAllBytes();
    }
  }

  /** Returns the table for one sheet. A slash in its name would be taken for a folder's. */
  static TableText table(LogFile file, String sheet) {
    return new TableText(file.name() + "[" + text(sheet).replace('/', ' ') + "]");
  }

  static String text(String value) {
    return BREAKS.matcher(value).replaceAll(" ").strip();
  }

  /** Writes a number with all of its digits, or as a date and time if its format says so. */
  static String number(double value, Integer formatIndex, String format) {
    if (formatIndex != null
        && formatIndex != 0
        && value >= 0
        && value < LAST_DAY
        && DateUtil.isADateFormat(formatIndex, format)) {
      long days = (long) value;
      long ticks = Math.round((value - (double) days) * 86_400e9 / TICK_NANOS);
      return STAMP.format(DAY_ZERO.plusDays(days).plusNanos(ticks * TICK_NANOS));
    }
    return value == Math.rint(value) && Math.abs(value) < 9e18
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Returns the refusal for whatever exception a library meets a workbook with. */
  static Refusal refusal(LogFile file, Exception e) {
    return e instanceof Refusal refusal
        ? refusal
        : new Refusal(
            file.name()
                + " cannot be read as a workbook: it is damaged, has a password, or is some other document. If a spreadsheet opens it, save it as CSV.",
            e);
  }
}
