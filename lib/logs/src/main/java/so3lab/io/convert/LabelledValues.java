package so3lab.io.convert;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import so3lab.io.common.Unit;
import so3lab.io.file.Encoding;
import so3lab.io.file.LogFile;
import so3lab.io.text.Framing;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;

/**
 * Makes a table of labelled values that a sample spreads over one line or several, as sketches and
 * {@code ros2 topic echo} print them:
 *
 * <pre>
 * Acceleration X: 0.12, Y: -0.31, Z: 9.79 m/s^2
 * Gyro: 0.01, 0.02, 0.00
 * </pre>
 *
 * A sample ends where a label comes again.
 */
final class LabelledValues {
  private static final int LONGEST_LINE = 1000;
  private static final int FEWEST_SAMPLES = 3;
  private static final String NUMBER =
      "(?:[-+]?\\d++(?:\\.\\d*+)?+(?:[eE][-+]?\\d++)?+(?!:\\d)|nan|ovf|inf)";
  private static final Pattern LABELLED =
      Pattern.compile(
          "([A-Za-z][^:=,;|\\t]{0,40}?)(?:[:=]\\s*+[(\\[]?+| \\[(?=\\s*+[-+\\d]))\\s*+((?:"
              + NUMBER
              + "[\\s,;|)\\]]*+){0,9}+)");
  private static final Pattern LABEL_END = Pattern.compile("\\D[:=\\[]");
  private static final Pattern WORD = Pattern.compile("[^\\s,;|:=]++(?!\\s*[:=])");
  private static final Pattern AXIS = Pattern.compile("(?i)(?:(.*)[ _.])?[wxyz]");

  private final List<String> names = new ArrayList<>();

  /** What a bare X, Y or Z belongs to: the last label that named a vector. */
  private String vector = "";

  private LabelledValues() {}

  /** Returns the printout that the start of a file shows, or null if it is something else. */
  static LabelledValues of(String head) {
    List<String> lines = head.lines().filter(line -> !line.isBlank()).toList();
    long labelled = lines.stream().filter(LABEL_END.asPredicate()).count();
    if (4 * labelled < lines.size() || PlainTables.sensorAxes(Framing.of(head).keys()) >= 6) {
      return null;
    }
    LabelledValues printout = new LabelledValues();
    Map<String, Integer> counts = new LinkedHashMap<>();
    lines.forEach(
        line -> printout.values(line).keySet().forEach(n -> counts.merge(n, 1, Integer::sum)));
    counts.values().removeIf(count -> count < FEWEST_SAMPLES);
    printout.names.addAll(counts.keySet());
    return PlainTables.sensorAxes(printout.names) >= 3 ? printout : null;
  }

  LogFile table(LogFile file, Encoding encoding) throws IOException {
    TableText table = new TableText(file.name());
    table.add(1, names);
    Map<String, String> sample = new HashMap<>();
    int first = 0;
    // No delimiter occurs, so a line is one cell.
    try (Records row = new TextFile(file, encoding, '\1', Framing.NONE).open(false)) {
      while (row.next()) {
        Map<String, String> values = values(row.text(0));
        values.keySet().retainAll(names);
        if (values.keySet().stream()
            .anyMatch(n -> !n.equals(Framing.STAMP_NAME) && sample.containsKey(n))) {
          flush(sample, first, table);
        }
        first = sample.isEmpty() ? row.line() : first;
        values.forEach(sample::putIfAbsent);
      }
    }
    flush(sample, first, table);
    return table.file();
  }

  private void flush(Map<String, String> sample, int line, TableText table) {
    table.add(line, names.stream().map(name -> sample.getOrDefault(name, "")).toList());
    sample.clear();
  }

  /** Returns the values of a line by their columns' names, which end in any unit that follows. */
  private Map<String, String> values(String line) {
    List<String> labels = new ArrayList<>();
    List<String> numbers = new ArrayList<>();
    Matcher match = LABELLED.matcher(line);
    for (int at = 0, bare = 0; line.length() <= LONGEST_LINE && match.find(at); ) {
      add(match.group(1).strip(), match.group(2), labels, numbers);
      at = match.end();
      Matcher word = WORD.matcher(line).region(at, line.length());
      if (bare < labels.size() && word.lookingAt() && Unit.channel(word.group()) != null) {
        boolean ofVector = AXIS.matcher(labels.get(labels.size() - 1)).matches();
        for (int i = Math.max(bare, labels.size() - (ofVector ? 3 : 1)); i < labels.size(); i++) {
          labels.set(i, labels.get(i) + " (" + word.group() + ")");
        }
        bare = labels.size();
        at = word.end();
      }
    }
    Map<String, String> values = new LinkedHashMap<>();
    Matcher stamp = Framing.STAMP.matcher(line);
    if (!labels.isEmpty() && stamp.lookingAt()) {
      values.put(Framing.STAMP_NAME, stamp.group().replace(" ->", ""));
    }
    for (int i = 0; i < labels.size(); i++) {
      values.put(labels.get(i), numbers.get(i));
    }
    return values;
  }

  private void add(String label, String text, List<String> labels, List<String> numbers) {
    String[] found = text.split("[\\s,;|)\\]]+", 0);
    Matcher axis = AXIS.matcher(label);
    if (text.isEmpty()) {
      vector = label;
    } else if (found.length == 3 && !axis.matches()) {
      Stream.of(" x", " y", " z").forEach(name -> labels.add(label + name));
      numbers.addAll(List.of(found));
    } else if (found.length == 1) {
      vector = axis.matches() && axis.group(1) != null ? axis.group(1) : vector;
      labels.add(label.length() == 1 && axis.matches() ? vector + " " + label : label);
      numbers.add(found[0]);
    }
  }
}
