package so3lab.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Labels from column names: {@code steady_rms_deg} becomes "Steady RMS error (°)". */
public final class Labels {
  public static final String TIME = "Time (s)";

  private static final Pattern ENDING = Pattern.compile("_((deg|rad|arcsec)(_s)?|dps|hz|ms|s)$");

  private static final Map<String, String> WORDS =
      Map.of("rms", "RMS error", "nees", "NEES", "gamma", "γ", "theta", "θ", "p0", "P₀");

  /** Columns of recordings and estimates, whose names carry no unit. */
  private static final Map<String, String> IMPLIED_UNITS =
      Map.of("t|dt", "s", "[gb][xyz]|bias_[xyz]", "rad/s", "a[xyz]", "m/s²");

  /** A unit such as (°), [deg/s] or (1/°) at the end of a label. */
  private static final Pattern DEGREES =
      Pattern.compile("([(\\[](1/|per )?)(?:°|deg|degrees?)((/[^)\\]]+)?[)\\]]\\s*)$");

  private Labels() {}

  /** Returns the name and the unit. */
  public static String of(String column) {
    return name(column) + unit(column);
  }

  /** Returns one label for an axis that several columns share: the words and unit they share. */
  public static String shared(List<String> columns) {
    if (!shareUnit(columns)) {
      return "";
    }
    List<String> words = new ArrayList<>(words(columns.get(0)));
    columns.forEach(column -> words.retainAll(words(column)));
    String common = String.join("_", words);
    String unit = unit(columns.get(0));
    if (common.isEmpty()) {
      return unit.isEmpty() ? "" : (unit.matches(".*(°|arcsec).") ? "Angle" : "Value") + unit;
    }
    return name(common) + unit;
  }

  private static List<String> words(String column) {
    return List.of(stem(column).split("_", -1));
  }

  public static boolean shareUnit(List<String> columns) {
    return columns.stream().map(Labels::unit).distinct().count() == 1;
  }

  /** Returns the name alone. One that is not plain snake case is the user's own wording. */
  public static String name(String column) {
    String stem = stem(column);
    if (stem.equals("t") || !stem.matches("[a-z][a-z0-9_]*")) {
      return stem.equals("t") ? "Time" : stem;
    }
    List<String> words = words(column).stream().map(w -> WORDS.getOrDefault(w, w)).toList();
    String text = String.join(" ", words).replace("error error", "error");
    return text.matches("[a-z]{3}.*")
        ? Character.toUpperCase(text.charAt(0)) + text.substring(1)
        : text;
  }

  /** Returns the names with a number added to each repeat, so that a legend tells them apart. */
  public static List<String> distinct(List<String> names) {
    Set<String> unique = new LinkedHashSet<>();
    for (String name : names) {
      String candidate = name;
      for (int k = 2; !unique.add(candidate); k++) {
        candidate = name + " (" + k + ")";
      }
    }
    return List.copyOf(unique);
  }

  public static boolean isDegrees(String label) {
    return label.endsWith("(°)");
  }

  /** Returns the label with arcseconds for any degrees in its unit. */
  public static String inArcseconds(String label) {
    return DEGREES.matcher(label).replaceFirst("$1arcsec$3");
  }

  /** Returns what the values under a label are multiplied by to go with {@link #inArcseconds}. */
  public static double toArcseconds(String label) {
    Matcher unit = DEGREES.matcher(label);
    return !unit.find() ? 1 : unit.group(2) == null ? 3600 : 1.0 / 3600;
  }

  private static String stem(String column) {
    return ENDING.matcher(column).replaceFirst("");
  }

  /** Returns the unit in brackets after a space, or nothing. */
  private static String unit(String column) {
    Matcher ending = ENDING.matcher(column);
    if (ending.find()) {
      String unit = ending.group(1).replace("dps", "deg_s").replace('_', '/');
      return " (" + unit.replace("deg", "°").replace("hz", "Hz") + ")";
    }
    Optional<String> names = IMPLIED_UNITS.keySet().stream().filter(column::matches).findAny();
    return names.map(key -> " (" + IMPLIED_UNITS.get(key) + ")").orElse("");
  }
}
