package so3lab.plot.canvas;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Axis labels from column names: {@code steady_rms_deg} becomes "Steady RMS error (°)". */
public final class Labels {
  public static final String TIME = "Time (s)";

  /** Suffixes and their units, each before any shorter suffix that it ends with. */
  private static final List<Map.Entry<String, String>> UNITS =
      List.of(
          Map.entry("_deg_s", "°/s"),
          Map.entry("_arcsec_s", "arcsec/s"),
          Map.entry("_arcsec", "arcsec"),
          Map.entry("_rad_s", "rad/s"),
          Map.entry("_dps", "°/s"),
          Map.entry("_deg", "°"),
          Map.entry("_rad", "rad"),
          Map.entry("_hz", "Hz"),
          Map.entry("_ms", "ms"),
          Map.entry("_s", "s"));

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
    List<String> words = List.of(stem(columns.get(0)).split("_", -1));
    String common =
        words.stream()
            .filter(
                w -> columns.stream().allMatch(c -> ("_" + stem(c) + "_").contains("_" + w + "_")))
            .collect(Collectors.joining("_"));
    String unit = unit(columns.get(0));
    if (common.isEmpty()) {
      return unit.isEmpty() ? "" : (unit.matches(".*(°|arcsec).") ? "Angle" : "Value") + unit;
    }
    return name(common) + unit;
  }

  public static boolean shareUnit(List<String> columns) {
    return columns.stream().map(Labels::unit).distinct().count() == 1;
  }

  /** Returns the name alone. One that is not plain snake case is the user's own wording. */
  public static String name(String column) {
    String stem = stem(column);
    if (stem.equals("t")) {
      return "Time";
    }
    if (!stem.matches("[a-z][a-z0-9_]*")) {
      return stem;
    }
    String text =
        Arrays.stream(stem.split("_", -1))
            .map(word -> WORDS.getOrDefault(word, word))
            .collect(Collectors.joining(" "))
            .replace("error error", "error");
    return text.matches("[a-z]{3}.*")
        ? text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1)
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
    return column.substring(
        0, column.length() - ending(column).map(Map.Entry::getKey).orElse("").length());
  }

  private static Optional<Map.Entry<String, String>> ending(String column) {
    return UNITS.stream().filter(unit -> column.endsWith(unit.getKey())).findFirst();
  }

  /** Returns the unit in brackets after a space, or nothing. */
  private static String unit(String column) {
    return ending(column)
        .or(
            () ->
                IMPLIED_UNITS.entrySet().stream().filter(e -> column.matches(e.getKey())).findAny())
        .map(unit -> " (" + unit.getValue() + ")")
        .orElse("");
  }
}
