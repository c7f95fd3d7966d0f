package so3lab.plot.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * How a curve is drawn.
 *
 * @param marker or null for a dot on each value, if they are few or not joined
 * @param chosen whether the user has styled it, so that nothing else may
 */
public record Look(Color colour, BasicStroke stroke, Marker marker, boolean chosen) {
  private static final List<String> DASH_NAMES = List.of("solid", "dashed", "dotted", "dash-dot");
  static final float[][] DASHES = {{}, {7, 3}, {2, 2}, {8, 2, 2, 2}};
  private static final List<String> MARKER_NAMES =
      List.of("circle", "square", "triangle", "diamond", "cross", "no marker");
  private static final Map<String, Integer> COLOURS =
      Map.of(
          "black", 0, "grey", 0x808080, "blue", 0x0072b2, "red", 0xd55e00, "green", 0x009e73,
          "orange", 0xe69f00, "purple", 0x882255);

  public Look(Color colour, BasicStroke stroke) {
    this(colour, stroke, null, false);
  }

  /** Returns a stroke with one of the dashes, which are taken in turn from the solid line at 0. */
  public static BasicStroke dashed(double width, int turn) {
    return Pen.stroke(width, DASHES[turn % DASHES.length]);
  }

  /** Returns whether it is translucent, as one of a great many lines is. */
  public boolean isFaint() {
    return colour.getAlpha() < 255;
  }

  public boolean isSolid() {
    return stroke.getDashArray() == null;
  }

  /** Returns it with the colour, dash or marker that the user's word names. */
  public Look with(String word) {
    if (DASH_NAMES.contains(word)) {
      return new Look(
          colour, dashed(stroke.getLineWidth(), DASH_NAMES.indexOf(word)), marker, true);
    }
    if (MARKER_NAMES.contains(word)) {
      return new Look(colour, stroke, Marker.ALL.get(MARKER_NAMES.indexOf(word)), true);
    }
    if (!COLOURS.containsKey(word) && !word.matches("#\\p{XDigit}{6}")) {
      throw new IllegalArgumentException(
          "There is no style \"%s\": give a colour as #rrggbb or from %s, a dash from %s, or a marker from %s."
              .formatted(word, new TreeSet<>(COLOURS.keySet()), DASH_NAMES, MARKER_NAMES));
    }
    Color own = COLOURS.containsKey(word) ? new Color(COLOURS.get(word)) : Color.decode(word);
    return new Look(Pen.faded(own, colour.getAlpha() / 255.0), stroke, marker, true);
  }

  /**
   * Returns it for a print in grey, as one of so many from the darkest: with a marker, a dash and a
   * lightness of its own. What the user chose stays.
   */
  public Look inGrey(int turn, int count) {
    Marker own = marker == null ? Marker.ALL.get(turn % (Marker.ALL.size() - 1)) : marker;
    double now = Pen.luma(colour);
    double wanted = 50 + 95.0 * turn / (count - 1);
    double share = wanted < now ? 1 - wanted / now : (wanted - now) / (255 - now);
    Color shade = Pen.mix(colour, wanted < now ? Color.BLACK : Color.WHITE, share);
    BasicStroke line = dashed(Math.min(1.3, stroke.getLineWidth()), turn);
    return new Look(chosen ? colour : shade, chosen ? stroke : line, own, chosen);
  }
}
