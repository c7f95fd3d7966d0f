package so3lab.io.convert;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import so3lab.io.common.Refusal;
import so3lab.io.common.Words;
import so3lab.io.file.LogFile;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;

/**
 * Parts a log whose rows start with a tag, and in which each tag has its own columns. They are
 * declared in a comment, as in "# Gyro,time,x,y,z", or in a row like "FMT,1,45,IMU,Qfff,TimeUS,…".
 */
final class TaggedRows {
  private static final Pattern COMMENT = Pattern.compile("# ?([A-Za-z]\\w{0,40})");
  private static final String FORMAT = "FMT";
  private static final int FORMAT_TAG = 3;
  private static final int FORMAT_NAMES = 5;
  private static final int MOST_TAGS = 300;

  private TaggedRows() {}

  /** Returns whether the start of a file declares tags and uses one. */
  static boolean areIn(String head) {

    Set<String> tags = new HashSet<>();
    for (String line : head.lines().toList()) {
      String first = line.substring(0, Math.max(0, line.indexOf(',')));
      Matcher comment = first.startsWith("#") ? COMMENT.matcher(first) : null;
      if (comment != null && comment.matches()) {
        tags.add(comment.group(1));
      } else if (tags.contains(first)
          || (first.equals(FORMAT) && line.contains("Type,Length,Name"))) {
        return true;
      }
    }
    return false;
  }

  /** Returns a table for each tag that has rows and a sensor's columns. */
  static List<LogFile> tables(TextFile file) throws IOException {
    String name = file.source().name();
    Map<String, TableText> tables = new LinkedHashMap<>();
    Set<String> declared = new LinkedHashSet<>();
    try (Records row = file.open(false)) {
      while (row.next()) {
        String first = row.text(0);
        boolean format = first.equals(FORMAT) && row.size() > FORMAT_NAMES;
        Matcher comment = row.isComment() && row.size() > 1 ? COMMENT.matcher(first) : null;
        if (format || (comment != null && comment.matches())) {
          String tag = format ? row.text(FORMAT_TAG) : comment.group(1);
          int from = format ? FORMAT_NAMES : 1;
          if (declared.size() < MOST_TAGS
              && declared.add(tag)
              && PlainTables.sensorAxes(row.texts().subList(from, row.size())) >= 3) {
            tables.put(tag, new TableText(name + "[" + tag + "]"));
            tables.get(tag).add(row.line(), rest(row, from));
          }
        } else if (row.size() > 1 && tables.containsKey(first)) {
          tables.get(first).add(row.line(), rest(row, 1));
        }
      }
    }
    List<LogFile> files =
        tables.values().stream().filter(t -> t.rows() > 1).map(TableText::file).toList();
    if (files.isEmpty()) {
      throw new Refusal(
          "%s has no rows of a gyroscope or an accelerometer: switch on the logging of these sensors, and record again. It declares rows of %s."
              .formatted(name, Words.list(declared)));
    }
    return files;
  }

  private static byte[] rest(Records row, int from) {
    return Arrays.copyOfRange(row.bytes(), row.start(from), row.end(row.size() - 1));
  }
}
