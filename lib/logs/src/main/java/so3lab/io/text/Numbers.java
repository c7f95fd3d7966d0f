package so3lab.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import so3lab.io.common.Refusal;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;

/**
 * Numbers as people and spreadsheets write them. A cell that can be read in only one way is read
 * so. Others, like 1,234, follow the decimal mark that the rest of the file shows.
 */
public final class Numbers {
  /** What is returned for a cell that is neither a number nor a sign of a missing one. */
  static final double UNREADABLE = Double.MAX_VALUE;

  private static final int LONGEST = 400;
  private static final String EXPONENT = "([eE][+-]?\\d+)?";
  private static final Pattern POINT =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}(,\\d{3})+)(\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern COMMA =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}(\\.\\d{3})+)(,\\d+)?|,\\d+)" + EXPONENT);
  private static final Pattern GROUPING = Pattern.compile("(?<=\\d)[ '’](?=\\d{3}(\\D|$))");
  private static final Pattern MISSING =
      Pattern.compile("(?i)|[+-]?nan(\\(ind\\))?|#?n/?a|null|none|nil|-+");

  private static final Pattern OVERFLOW =
      Pattern.compile("(?i)[+-]?(inf(inity)?|ovf)|#[A-Z/0]+[!?]");
  private static final Pattern WITH_UNIT =
      Pattern.compile("[+-]?\\d[\\d.,]*+(?:[eE][+-]?\\d+)?+( ?[^\\d\\s]\\S{0,11})");

  private final String name;
  private final boolean stated;
  private final byte[] scratch = new byte[LONGEST];
  private boolean point;
  private boolean comma;

  /** Starts with the decimal mark that the user stated, or null. */
  public Numbers(String name, Character mark) {
    this.name = name;
    stated = mark != null;
    point = stated && mark == '.';
    comma = stated && mark == ',';
  }

  public static boolean isNumber(String cell) {
    if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
      return false;
    }
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    if (isPlain(bytes, 0, bytes.length)) {
      return true;
    }
    String text = tidy(cell);
    return POINT.matcher(text).matches() || COMMA.matcher(text).matches();
  }

  /** Returns whether a cell is like -12.5, as nearly all are, without the cost of a pattern. */
  private static boolean isPlain(byte[] bytes, int start, int end) {
    int points = 0;
    for (int i = bytes[start] == '-' ? start + 1 : start; i < end; i++) {
      if (bytes[i] == '.' ? ++points > 1 : !isDigit(bytes[i])) {
        return false;
      }
    }
    return isDigit(bytes[end - 1]) && end - start <= LONGEST;
  }

  /** Returns the unit after a number, as in "0.98 g", with any space before it; or "". */
  public static String unitAfter(String cell) {
    Matcher match = WITH_UNIT.matcher(cell);
    return match.matches() && Unit.channel(match.group(1)) != null ? match.group(1) : "";
  }

  /** Returns whether a cell is a number, with or without a unit. */
  public static boolean isQuantity(String cell) {
    return isNumber(cell) || !unitAfter(cell.strip()).isEmpty();
  }

  public static boolean isMissing(String cell) {
    return cell.length() < 12 && MISSING.matcher(cell.strip()).matches();
  }

  /** Undoes typography: wide digits, grouping spaces, and the ways of writing a minus. */
  static String tidy(String cell) {
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).strip().replace('−', '-');
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    } else if (text.length() > 1 && text.endsWith("-")) {
      text = "-" + text.substring(0, text.length() - 1);
    }
    return GROUPING.matcher(text).replaceAll("");
  }

  /** Returns whether a cell is a number with a point that cannot be grouping thousands. */
  public boolean isPlainDouble(Records row, int cell) {
    return point && !row.isEmpty(cell) && isPlain(row.bytes(), row.start(cell), row.end(cell));
  }

  /** Notes which decimal mark a cell shows, if it shows one beyond doubt. */
  public void learn(String cell) {
    boolean news = (!point && cell.contains(".")) || (!comma && cell.contains(","));
    if (!stated && news && cell.length() <= LONGEST) {
      String text = tidy(cell);
      boolean asPoint = POINT.matcher(text).matches();
      boolean asComma = COMMA.matcher(text).matches();
      point |= asPoint && !asComma;
      comma |= asComma && !asPoint;
    }
  }

  /**
   * Returns a cell's value, NaN if it is missing, an infinity for "ovf" or "#DIV/0!", or {@link
   * #UNREADABLE}.
   */
  public double read(Records row, int cell) {
    if (row.isEmpty(cell)) {
      return Double.NaN;
    }
    byte[] bytes = row.bytes();
    int start = row.start(cell);
    int length = row.end(cell) - start;
    if (length == 3 && bytes[start] == 'N' && bytes[start + 1] == 'a' && bytes[start + 2] == 'N') {
      return Double.NaN;
    }
    if (length <= LONGEST && isDigit(bytes[start + length - 1])) {
      try {
        if (!comma) {
          return JavaDoubleParser.parseDouble(bytes, start, length);
        }
        if (commaToPoint(bytes, start, length)) {
          return JavaDoubleParser.parseDouble(scratch, 0, length);
        }
      } catch (NumberFormatException e) {
        return read(row.text(cell), row.line());
      }
    }
    return read(row.text(cell), row.line());
  }

  public static boolean isDigit(byte c) {
    return c >= '0' && c <= '9';
  }

  private boolean commaToPoint(byte[] bytes, int start, int length) {
    for (int i = 0; i < length; i++) {
      byte c = bytes[start + i];
      if (c == '.') {
        return false;
      }
      scratch[i] = c == ',' ? (byte) '.' : c;
    }
    return true;
  }

  /** Does the same for text, which stands in the given line. */
  public double read(String cell, int line) {
    if (isMissing(cell)) {
      return Double.NaN;
    }
    if (OVERFLOW.matcher(cell).matches()) {
      return cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    String plain = plain(cell, line);
    return plain == null ? UNREADABLE : JavaDoubleParser.parseDouble(plain);
  }

  /** Returns the number as Java writes it, with every digit kept, or null if it is none. */
  String plain(String cell, int line) {
    if (cell.length() > LONGEST) {
      return null;
    }
    learn(cell);
    String text = tidy(cell);
    boolean asPoint = POINT.matcher(text).matches();
    boolean asComma = COMMA.matcher(text).matches();
    if (asPoint && asComma && text.contains(",")) {
      if (!point && !comma) {
        throw new Refusal(
            "%s, line %s: nothing shows whether the comma in %s is a decimal mark or groups thousands. Save the file with decimal points, or read a log with %s."
                .formatted(name, line, Words.quote(cell), Words.option("withDecimal(',')")));
      }
      asPoint = !comma;
    } else if (asPoint && asComma) {
      asPoint = point || !comma;
    }
    if (asPoint) {
      return text.replace(",", "");
    }
    return asComma ? text.replace(".", "").replace(',', '.') : null;
  }
}
