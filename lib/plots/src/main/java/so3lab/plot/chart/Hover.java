package so3lab.plot.chart;

import java.awt.BasicStroke;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.Html;
import so3lab.plot.canvas.AxisStyle.Mark;
import so3lab.plot.canvas.FigureFiles;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.LineChart.Fitted;

/**
 * What hover.js needs to give a painted chart's values under the pointer, and to zoom it: the
 * layout and the points, as JSON in an attribute. A point is stored as its place along the axes, to
 * a millionth of their length.
 */
record Hover(
    Rectangle2D box,
    Scale x,
    String xLabel,
    List<Mark> xMarks,
    List<Fitted> panels,
    List<Rectangle2D> areas) {
  /** For all curves together, at about four bytes each, which keeps a notebook small. */
  private static final int MOST_POINTS = 16_000;

  private static final double STEPS = 1e6;

  /** Places are held within so many lengths of an axis. */
  private static final double FAR = 500;

  /** What a JSON string cannot hold as it is. */
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cntrl}\\p{Cs}\"\\\\]");

  private static final String DIGITS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

  String html() {
    if (!Stream.concat(Stream.of(x), panels.stream().map(Fitted::y))
        .allMatch(axis -> Double.isFinite(axis.range().span()))) {
      return "";
    }
    int share = share();
    // Each encoded series is stored once, since curves mostly share their x.
    Map<String, Integer> series = new LinkedHashMap<>();
    List<String> described = new ArrayList<>();
    for (int i = 0; i < panels.size(); i++) {
      Fitted panel = panels.get(i);
      var curves =
          panel.inPaintingOrder().stream().map(c -> curve(c, panel, share, series)).toList();
      String up = axis(panel.y(), panel.panel().label(), panel.panel().style().marks());
      described.add(list(box(areas.get(i)), up, curves));
    }
    boolean thinned = sizes().anyMatch(size -> size > share);
    List<String> points = series.keySet().stream().map(Hover::quoted).toList();
    String json = Html.escape(list(box(box), axis(x, xLabel, xMarks), described, points, thinned));
    return "<span data-chart=\""
        + json
        + "\"></span>"
        + FigureFiles.script(Hover.class, "hover.js");
  }

  private IntStream sizes() {
    return panels.stream()
        .flatMap(panel -> panel.panel().curves().stream())
        .mapToInt(curve -> (int) rowsInView(curve).count());
  }

  /** Returns the most points that a line may have, if the shorter ones keep all of theirs. */
  private int share() {
    int[] sizes = sizes().sorted().toArray();
    int left = MOST_POINTS;
    int i = 0;
    while (i < sizes.length - 1 && sizes[i] <= left / (sizes.length - i)) {
      left -= sizes[i++];
    }
    return Math.max(8, left / Math.max(1, sizes.length - i));
  }

  private String curve(Plotted shown, Fitted panel, int share, Map<String, Integer> series) {
    Curve curve = shown.curve;
    Scale y = panel.y();
    boolean whole = rowsInView(curve).count() <= share;

    // A thinned line pays for its own x. It is read again only if it can keep more than the page.
    int most = whole ? Integer.MAX_VALUE : share / 2;
    boolean finer = whole || (most > 4 * box.getWidth() && count(shown.line) <= most);
    Plotted kept =
        finer ? new Plotted(curve, x, (int) Math.min(STEPS, most / 4.0), y.log()) : shown;
    List<List<Point2D>> line = curve.kind().isDots() ? List.of(dots(curve, most)) : kept.line;
    BasicStroke stroke = curve.look().stroke();
    return list(
        quoted(curve.name()),
        quoted(curve.kind().name()),
        panel.curves().indexOf(shown),
        quoted("#%08x".formatted(Integer.rotateLeft(curve.look().colour().getRGB(), 8))),
        stroke.getLineWidth(),
        stroke.getDashArray() == null ? List.of() : Arrays.toString(stroke.getDashArray()),
        shown.dotRadius(),
        points(line, y, most, series),
        points(kept.low, y, most, series),
        points(kept.high, y, most, series));
  }

  private IntStream rowsInView(Curve curve) {
    return IntStream.range(0, curve.size())
        .filter(i -> x.range().contains(curve.x().applyAsDouble(i)));
  }

  private static int count(List<List<Point2D>> pieces) {
    return pieces.stream().mapToInt(List::size).sum();
  }

  /** Returns the dots within the x axis, or an even choice of them. */
  private List<Point2D> dots(Curve curve, int most) {
    int[] rows = rowsInView(curve).toArray();
    List<Point2D> dots = new ArrayList<>();
    for (int i = 0; i < rows.length; i += (rows.length - 1) / most + 1) {
      dots.add(
          new Point2D.Double(curve.x().applyAsDouble(rows[i]), curve.y().applyAsDouble(rows[i])));
    }
    return dots;
  }

  /** Returns the numbers of the series that hold the x and the y of the pieces. */
  private String points(
      List<List<Point2D>> pieces, Scale y, int most, Map<String, Integer> series) {
    int count = count(pieces);
    int group = count <= most ? 1 : (2 * count + most - 1) / most;
    List<List<Point2D>> kept = pieces.stream().map(piece -> peaks(piece, group)).toList();
    return Stream.of(
            encoded(kept, p -> x.fraction(p.getX())), encoded(kept, p -> y.fraction(p.getY())))
        .map(text -> series.computeIfAbsent(text, unused -> series.size()))
        .toList()
        .toString();
  }

  /** Returns the ends of a piece, and the lowest and the highest of each group of its points. */
  private static List<Point2D> peaks(List<Point2D> piece, int group) {
    if (group == 1) {
      return piece;
    }
    Set<Point2D> kept = new LinkedHashSet<>(piece.subList(0, 1));
    for (int i = 0; i < piece.size(); i += group) {
      List<Point2D> part = piece.subList(i, Math.min(piece.size(), i + group));
      Point2D low = Collections.min(part, Comparator.comparingDouble(Point2D::getY));
      Point2D high = Collections.max(part, Comparator.comparingDouble(Point2D::getY));
      part.stream().filter(point -> point.equals(low) || point.equals(high)).forEach(kept::add);
    }
    kept.add(piece.get(piece.size() - 1));
    return List.copyOf(kept);
  }

  /**
   * Writes each step from one place to the next with its sign in the lowest bit, five bits to a
   * character, whose sixth bit says that more follow. A space parts the pieces.
   */
  private static String encoded(List<List<Point2D>> pieces, ToDoubleFunction<Point2D> place) {
    StringBuilder text = new StringBuilder();
    long last = 0;
    for (List<Point2D> piece : pieces) {
      text.append(text.isEmpty() ? "" : " ");
      for (Point2D point : piece) {
        double fraction = place.applyAsDouble(point);
        long here = Math.round(STEPS * (fraction > -FAR ? Math.min(FAR, fraction) : -FAR));
        long bits = here < last ? 2 * (last - here) + 1 : 2 * (here - last);
        for (; bits >= 32; bits >>= 5) {
          text.append(DIGITS.charAt(32 + (int) (bits & 31)));
        }
        text.append(DIGITS.charAt((int) bits));
        last = here;
      }
    }
    return text.toString();
  }

  private static String axis(Scale scale, String label, List<Mark> marks) {
    List<String> lines =
        marks.stream()
            .filter(mark -> Double.isFinite(scale.fraction(mark.value())))
            .map(mark -> list(scale.fraction(mark.value()), quoted(mark.label())))
            .toList();
    return list(scale.range().low(), scale.range().high(), scale.log(), quoted(label), lines);
  }

  private static String box(Rectangle2D box) {
    return list(box.getX(), box.getY(), box.getWidth(), box.getHeight());
  }

  /** Returns a JSON array, which is how a Java list prints. */
  private static String list(Object... parts) {
    return Arrays.toString(parts);
  }

  private static String quoted(String text) {
    return '"'
        + UNSAFE.matcher(text).replaceAll(c -> "\\\\u%04x".formatted((int) c.group().charAt(0)))
        + '"';
  }
}
