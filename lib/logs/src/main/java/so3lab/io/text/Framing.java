package so3lab.io.text;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import so3lab.io.common.Unit;

/**
 * What a sketch, a serial monitor, a script or a spreadsheet writes around the values of each line.
 *
 * @param stamped whether the monitor puts its own time first, as in "14:07:55.010 -> 0.1,0.2"
 * @param keys for each column, the name that every line repeats, as in "ax:0.1,ay:0.2"; or none
 * @param opening what each line starts with, such as a bracket or a quote around all of it; or ""
 * @param closing what each line ends with, or ""
 */
public record Framing(boolean stamped, List<String> keys, String opening, String closing) {
  public static final Framing NONE = new Framing(false, List.of(), "", "");

  /** The name of the monitor's column, by which it ranks below the device's own clock. */
  public static final String STAMP_NAME = "host time";

  private static final int LINES_JUDGED = 40;
  private static final List<String> NO_ENDS = List.of("", "");
  public static final Pattern STAMP = Pattern.compile("(?m)^\\d\\d:\\d\\d:\\d\\d\\.\\d{3} ->");
  private static final Pattern KEY = Pattern.compile("\\b([A-Za-z]\\w{0,30}) ?[:=] ?(?=[-+.\\d])");

  /** Three or more cells, in brackets, in quotes, as Python shows bytes, or before semicolons. */
  private static final Pattern WRAPPED =
      Pattern.compile("(b'|[\\[(\"]|)([^\\[\\]()\"'\\\\;]++)([\\])\"];*+|(?:\\\\[rn]){0,2}'|;++)");

  /** Looks at the start of a file. */
  public static Framing of(String head) {
    List<String> all = head.lines().filter(line -> !line.isBlank()).toList();
    // The last lines are judged, since a board may print many of its own as it starts.
    List<String> lines = all.subList(Math.max(0, all.size() - LINES_JUDGED), all.size());
    boolean stamped =
        2 * lines.stream().filter(line -> STAMP.matcher(line).lookingAt()).count() > lines.size();
    List<String> bare =
        lines.stream().map(line -> STAMP.matcher(line).replaceFirst("").strip()).toList();
    List<String> usual = usual(bare, Framing::ends, NO_ENDS);
    List<String> keys = usual(bare, Framing::keys, List.of());
    keys = stamped && !keys.isEmpty() ? ListUtils.union(List.of(STAMP_NAME), keys) : keys;
    return new Framing(stamped, keys, usual.get(0), usual.get(1));
  }

  private static List<String> ends(String line) {
    Matcher match = WRAPPED.matcher(line);
    return match.matches() && match.group(2).split("[,\t]", 4).length > 2
        ? List.of(match.group(1), match.group(3))
        : NO_ENDS;
  }

  /** Returns the names before the values of a line, if every value has one. */
  private static List<String> keys(String line) {
    List<String> keys = KEY.matcher(line).results().map(m -> m.group(1)).toList();
    boolean everyCell =
        keys.size() >= 3
            && KEY.matcher(line).lookingAt()
            && Stream.of(KEY.matcher(line).replaceAll("").strip().split("[,;|\\s]+", 0))
                    .filter(cell -> Unit.channel(cell) == null || Numbers.isQuantity(cell))
                    .count()
                == keys.size();
    return everyCell ? keys : List.of();
  }

  /** Returns what most lines agree on. */
  private static List<String> usual(
      List<String> lines, Function<String, List<String>> feature, List<String> otherwise) {
    List<List<String>> all = lines.stream().map(feature).toList();
    return all.stream()
        .filter(one -> Collections.frequency(all, one) > 0.6 * all.size())
        .findFirst()
        .orElse(otherwise);
  }

  /** Returns the text with only its values and their delimiters left. */
  String values(String text) {
    String bare = stamped ? STAMP.matcher(text).replaceAll("") : text;
    if (!closing.isEmpty()) {
      bare =
          bare.replaceAll(
              "(?m)^ ?" + Pattern.quote(opening) + "|" + Pattern.quote(closing) + "$", "");
    }
    return keys.isEmpty() ? bare : KEY.matcher(bare).replaceAll("");
  }

  /** Returns the names of the columns, given those in the file's header. */
  public List<String> names(List<String> header) {
    if (!keys.isEmpty()) {
      return keys;
    }
    return stamped && !header.isEmpty() && Stamps.isClock(header.get(0))
        ? Stream.concat(Stream.of(STAMP_NAME), header.stream().skip(1)).toList()
        : header;
  }
}
