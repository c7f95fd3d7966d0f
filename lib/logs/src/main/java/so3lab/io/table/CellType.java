package so3lab.io.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import so3lab.io.text.Numbers;
import tech.tablesaw.api.ColumnType;

/** What a cell of a CSV file looks like, and the mark that keeps text from looking like more. */
public enum CellType {
  MISSING(ColumnType.STRING),
  INTEGER(ColumnType.INTEGER),
  LONG(ColumnType.LONG),
  DOUBLE(ColumnType.DOUBLE),
  BOOLEAN(ColumnType.BOOLEAN),
  DATE(ColumnType.LOCAL_DATE),
  TIME(ColumnType.LOCAL_TIME),
  DATE_TIME(ColumnType.LOCAL_DATE_TIME),
  INSTANT(ColumnType.INSTANT),
  TEXT(ColumnType.STRING);

  /** With a leading zero it is a code, such as 007, whose zeros must stay. */
  private static final Pattern WHOLE = Pattern.compile("[+-]?(0|[1-9]\\d*)");

  private static final Pattern CODE = Pattern.compile("0\\d+");
  private static final Pattern SPECIAL = Pattern.compile("(?i)nan|[+-]?inf(inity)?");
  private static final Pattern DATED =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)?(T?\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,3})?)?)?(Z)?");

  @SuppressWarnings("ImmutableEnumChecker") // Tablesaw's types are constants.
  final ColumnType column;

  CellType(ColumnType column) {
    this.column = column;
  }

  static CellType of(String cell) {
    if (SPECIAL.matcher(cell).matches()) {
      return DOUBLE;
    }
    if (Numbers.isMissing(cell)) {
      return MISSING;
    }
    if (WHOLE.matcher(cell).matches()) {
      return whole(cell);
    }
    if (Numbers.isNumber(cell)) {
      return CODE.matcher(cell).matches() ? TEXT : DOUBLE;
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return BOOLEAN;
    }
    return DATED.matcher(cell).matches() ? dated(cell) : TEXT;
  }

  private static CellType whole(String cell) {
    try {
      long value = Long.parseLong(cell);
      // Tablesaw takes the least value of each type for a missing one.
      return value > Integer.MIN_VALUE && value <= Integer.MAX_VALUE ? INTEGER : LONG;
    } catch (NumberFormatException e) {
      return TEXT;
    }
  }

  private static CellType dated(String cell) {
    CellType type =
        cell.endsWith("Z")
            ? INSTANT
            : cell.contains("T") ? DATE_TIME : cell.contains(":") ? TIME : DATE;
    try {
      return type.parse(cell) != null ? type : TEXT;
    } catch (DateTimeException e) {
      return TEXT;
    }
  }

  /** Returns the value of a cell that is no double. */
  Object parse(String cell) {
    return switch (this) {
      case INTEGER -> Integer.valueOf(cell);
      case LONG -> Long.valueOf(cell);
      case BOOLEAN -> Boolean.valueOf(cell);
      case DATE -> LocalDate.parse(cell);
      case TIME -> LocalTime.parse(cell);
      case DATE_TIME -> LocalDateTime.parse(cell);
      case INSTANT -> Instant.parse(cell);
      default -> unmark(cell);
    };
  }

  boolean isNumber() {
    return this == INTEGER || this == LONG || this == DOUBLE;
  }

  /** Returns the type of a column that holds both. */
  CellType and(CellType other) {
    if (this == other || this == MISSING || other == MISSING) {
      return this == MISSING ? other : this;
    }
    return isNumber() && other.isNumber() ? (compareTo(other) > 0 ? this : other) : TEXT;
  }

  /** Puts an apostrophe before text that a spreadsheet or this reader would take for more. */
  public static String mark(String text) {
    return needsMark(text) ? "'" + text : text;
  }

  static String unmark(String cell) {
    return cell.startsWith("'") && needsMark(cell.substring(1)) ? cell.substring(1) : cell;
  }

  private static boolean needsMark(String text) {
    String bare = StringUtils.stripStart(text, "'");
    if (bare.isEmpty()) {
      return false;
    }
    String first = bare.stripLeading();
    return "\t\r\n".indexOf(bare.charAt(0)) >= 0
        || first.isEmpty()
        || "=+-@＝＋－＠".indexOf(first.charAt(0)) >= 0
        || of(bare) != TEXT;
  }
}
