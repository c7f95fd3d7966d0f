package so3lab.plot.canvas;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Colours for curves, from the colour-blind-safe sets of Okabe and Ito and of Paul Tol. */
public final class Palette {
  public static final Color BLUE = new Color(0x0072b2);
  public static final Color VERMILION = new Color(0xd55e00);
  public static final Color GREEN = new Color(0x009e73);
  static final Color ORANGE = new Color(0xe69f00);
  private static final Color PINK = new Color(0xcc79a7);
  private static final Color SKY = new Color(0x56b4e9);
  private static final Color INDIGO = new Color(0x332288);
  private static final Color WINE = new Color(0x882255);
  private static final Color OLIVE = new Color(0x999933);
  private static final Color BROWN = new Color(0x663300);
  private static final Color SLATE = new Color(0x555f6b);
  private static final Color GREY = new Color(0xa6a6a6);

  public static final Look TRUTH = new Look(Color.BLACK, Pen.stroke(1.1, 5, 3));

  /** For each of a great many lines. */
  public static final Look FAN = new Look(Pen.faded(SLATE, 0.45), Pen.stroke(0.7));

  /** For the x, y and z of a vector. */
  public static final List<Color> AXES = List.of(VERMILION, GREEN, BLUE);

  private static final Map<String, Color> FILTERS =
      Map.ofEntries(
          Map.entry("TRIAD", GREY),
          Map.entry("Wahba", SLATE),
          Map.entry("Mahony", BROWN),
          Map.entry("MEKF", BLUE),
          Map.entry("H∞", VERMILION),
          Map.entry("GAME", GREEN),
          Map.entry("GAME as printed", OLIVE),
          Map.entry("H∞-GAME", ORANGE),
          Map.entry("Chordal", PINK),
          Map.entry("Chordal H∞", WINE),
          Map.entry("Chordal smoother", INDIGO),
          Map.entry("Mixed H₂/H∞", ORANGE),
          Map.entry("MEKF with bias", SKY),
          Map.entry("USQUE", ORANGE),
          Map.entry("H∞ with bias", VERMILION),
          Map.entry("q-method EKF", INDIGO),
          Map.entry("Invariant EKF", GREEN),
          Map.entry("Madgwick with bias", BROWN),
          Map.entry("Mahony with bias", OLIVE),
          Map.entry("Madgwick", WINE),
          Map.entry("IMU", INDIGO),
          Map.entry("IMU smoother", SKY));

  private static final List<Color> IN_ORDER =
      List.of(BLUE, VERMILION, GREEN, PINK, ORANGE, INDIGO, SKY, WINE, OLIVE, BROWN);

  /** For other names. The colours of the paper's three filters come last, not to suggest them. */
  private static final List<Color> SPARE =
      List.of(INDIGO, ORANGE, SKY, WINE, OLIVE, PINK, BROWN, GREEN, BLUE, VERMILION);

  /** Colours this far apart in RGB are told apart at a glance. */
  private static final double DISTINCT = 95;

  private Palette() {}

  public static Look solid(Color colour) {
    return look(colour, 0);
  }

  /**
   * Returns looks for series that need not be filters: in a fixed order, unless one names a filter.
   * One that is called "truth" is dashed in black.
   */
  public static List<Look> series(List<String> names) {
    List<String> others = names.stream().filter(name -> !name.equalsIgnoreCase("truth")).toList();
    Iterator<Look> looks =
        others.stream().anyMatch(FILTERS::containsKey)
            ? filters(others).iterator()
            : inOrder().iterator();
    return names.stream()
        .map(name -> name.equalsIgnoreCase("truth") ? TRUTH : looks.next())
        .toList();
  }

  private static Stream<Look> inOrder() {
    return Stream.iterate(0, i -> i + 1)
        .map(i -> look(IN_ORDER.get(i % IN_ORDER.size()), i / IN_ORDER.size()));
  }

  /**
   * Returns a different look for each of the filters in a figure. A built-in name always has its
   * own colour. A variant such as "H∞ (γ = 0.7)" has its family's if that is free. Any other has
   * the first spare colour that is unlike those in use, and is dashed once the colours run out.
   */
  public static List<Look> filters(List<String> names) {
    Look[] looks = new Look[names.size()];
    List<Color> used = new ArrayList<>();
    for (boolean exact : new boolean[] {true, false}) {
      for (int i = 0; i < looks.length; i++) {
        Color own = FILTERS.get(exact ? names.get(i) : family(names.get(i)));
        if (looks[i] == null && own != null && !used.contains(own)) {
          looks[i] = solid(own);
          used.add(own);
        }
      }
    }
    int round = 0;
    for (int i = 0; i < looks.length; i++) {
      if (looks[i] == null) {
        if (used.containsAll(SPARE)) {
          used.clear();
          round++;
        }
        Color spare = spare(used);
        looks[i] = look(spare, round);
        used.add(spare);
      }
    }
    return Arrays.asList(looks);
  }

  /** Returns a look for one more series beside these, which keep theirs. */
  public static Look next(String name, List<Look> others) {
    if (name.equalsIgnoreCase("truth")) {
      return TRUTH;
    }
    Stream<Look> own =
        Stream.of(name, family(name))
            .filter(FILTERS::containsKey)
            .map(FILTERS::get)
            .map(Palette::solid);
    Stream<Look> any = inOrder().limit((long) IN_ORDER.size() * Look.DASHES.length);
    return Stream.concat(own, any).filter(look -> !others.contains(look)).findFirst().orElse(FAN);
  }

  private static Look look(Color colour, int round) {
    return new Look(colour, Look.dashed(1.6, round));
  }

  /** Returns the longest built-in name that this one starts with as a whole word, or "". */
  private static String family(String name) {
    return FILTERS.keySet().stream()
        .filter(known -> Stream.of(" ", ",", "(").anyMatch(end -> name.startsWith(known + end)))
        .max(Comparator.comparingInt(String::length))
        .orElse("");
  }

  private static Color spare(List<Color> used) {
    return SPARE.stream()
        .max(Comparator.comparingDouble(colour -> Math.min(DISTINCT, nearest(colour, used))))
        .orElseThrow();
  }

  private static double nearest(Color colour, List<Color> others) {
    return others.stream()
        .mapToDouble(other -> Math.sqrt(Png.squaredDistance(colour.getRGB(), other.getRGB())))
        .min()
        .orElse(DISTINCT);
  }
}
