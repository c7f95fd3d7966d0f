package so3lab.io.common;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the reader found and did, gathered for the log's summary and warnings. */
public final class Report {
  private static final String ITEMS =
      "source,rows,duration,rate,time,gyro,accelerometer,magnetometer,truth,gaps,skipped rows";

  private final Map<String, String> items = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Adds to what an item says. */
  public void add(String item, String text) {
    items.merge(item, text, (before, more) -> before + "; " + more);
  }

  /** Puts text before what is said of a channel. */
  public void addFirst(Quantity channel, String text) {
    items.merge(Words.name(channel), text, (after, first) -> first + "; " + after);
  }

  public void add(Quantity channel, String text) {
    add(Words.name(channel), text);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns every item in its fixed order, with "none" where there is nothing to say. */
  public Map<String, String> items() {
    Map<String, String> ordered = new LinkedHashMap<>();
    List.of(ITEMS.split(",", -1))
        .forEach(item -> ordered.put(item, items.getOrDefault(item, "none")));
    return ordered;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
