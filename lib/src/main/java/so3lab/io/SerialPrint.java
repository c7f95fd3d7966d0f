package so3lab.io;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a microcontroller and its serial monitor write around the values of each line.
 *
 * @param stamped whether the monitor puts its own time first, as in "14:07:55.010 -> 0.1,0.2"
 * @param keys for each column, the name that every line repeats, as in "ax:0.1,ay:0.2"; or none
 */
record SerialPrint(boolean stamped, List<String> keys) {
  static final SerialPrint NONE = new SerialPrint(false, List.of());

  /** The name of the monitor's column, by which it ranks below the device's own clock. */
  private static final String STAMP_NAME = "host time";

  private static final int LINES_JUDGED = 40;
  private static final Pattern STAMP = Pattern.compile("(?m)^\\d\\d:\\d\\d:\\d\\d\\.\\d{3} ->");
  private static final Pattern KEY = Pattern.compile("\\b([A-Za-z]\\w{0,30}) ?[:=] ?(?=[-+.\\d])");

  /** Looks at the start of a file. */
  static SerialPrint of(String head) {
    boolean stamped =
        2 * STAMP.matcher(head).results().count()
            > head.lines().filter(line -> !line.isBlank()).count();
    List<String> keys = keys(STAMP.matcher(head).replaceAll(""));
    return new SerialPrint(
        stamped,
        stamped && !keys.isEmpty()
            ? Stream.concat(Stream.of(STAMP_NAME), keys.stream()).toList()
            : keys);
  }

  private static List<String> keys(String head) {
    List<String> all = head.lines().filter(line -> !line.isBlank()).toList();
    // The last lines are judged, since a board may print many of its own as it starts.
    List<String> lines = all.subList(Math.max(0, all.size() - LINES_JUDGED), all.size());
    List<List<String>> keys =
        lines.stream()
            .map(line -> KEY.matcher(line).results().map(m -> m.group(1)).toList())
            .toList();
    List<String> middle = keys.isEmpty() ? List.of() : keys.get(keys.size() / 2);
    boolean everyCell =
        middle.size() >= 3
            && KEY.matcher(lines.get(keys.size() / 2).strip()).lookingAt()
            && KEY.matcher(lines.get(keys.size() / 2))
                    .replaceAll("")
                    .strip()
                    .split("[,;|\\s]+", 0)
                    .length
                == middle.size();
    return everyCell && Collections.frequency(keys, middle) > 0.6 * keys.size()
        ? middle
        : List.of();
  }

  /** Returns the text with only its values and their delimiters left. */
  String values(String text) {
    String bare = stamped ? STAMP.matcher(text).replaceAll("") : text;
    return keys.isEmpty() ? bare : KEY.matcher(bare).replaceAll("");
  }

  /** Returns the names of the columns, given those in the file's header. */
  List<String> names(List<String> header) {
    if (!keys.isEmpty()) {
      return keys;
    }
    return stamped && !header.isEmpty() && Stamps.isClock(header.get(0))
        ? Stream.concat(Stream.of(STAMP_NAME), header.stream().skip(1)).toList()
        : header;
  }
}
