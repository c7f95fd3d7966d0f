package so3lab.io.common;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import so3lab.internal.Text;

/** Pieces of messages. Text from a file is shortened, so that no file can flood a cell. */
public final class Words {
  private static final int LONGEST = 60;
  private static final int MOST_LISTED = 40;

  private Words() {}

  public static String quote(String text) {
    return '"' + shorten(text) + '"';
  }

  private static String shorten(String text) {
    String start = text.length() > LONGEST ? text.substring(0, LONGEST) + "…" : text;
    return start.replaceAll("\\p{Cntrl}", " ");
  }

  public static String list(Collection<String> names) {
    return list(names, MOST_LISTED);
  }

  public static String list(Collection<String> names, int most) {
    String shown = names.stream().limit(most).map(Words::shorten).collect(Collectors.joining(", "));
    return names.size() > most ? shown + " and " + (names.size() - most) + " more" : shown;
  }

  /** Returns some cells up to the last one that holds something. */
  public static List<String> filled(List<String> cells) {
    int n = cells.size();
    while (n > 0 && cells.get(n - 1).isEmpty()) {
      n--;
    }
    return cells.subList(0, n);
  }

  /** Returns "1 row" or "3 rows". */
  public static String count(long n, String noun) {
    return n + " " + noun + (n == 1 ? "" : "s");
  }

  public static String number(double value) {
    return Text.number(value, 4);
  }

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns an override as a user would type it. */
  public static String option(String call) {
    return "LogOptions.defaults()." + call;
  }

  public static String withColumns(Quantity channel, String prefix, List<String> names) {
    return names.stream()
        .map(name -> '"' + prefix + name + '"')
        .collect(Collectors.joining(", ", "withColumns(Channel." + channel + ", ", ")"));
  }

  public static String withUnit(Quantity channel, String unit) {
    return "withUnit(Channel." + channel + ", \"" + unit + "\")";
  }
}
