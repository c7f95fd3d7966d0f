package so3lab.plot.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Strokes, fills and text on a Java2D surface.
 *
 * @param letterings collects the text of a vector file, which sets it itself; or null to paint it
 * @param overlays collects HTML that brings a part of the picture to life, made only if it is shown
 */
public record Pen(
    Graphics2D graphics, Page page, List<Lettering> letterings, List<Supplier<String>> overlays) {
  public static final Color INK = new Color(0x222222);
  public static final Color MUTED = new Color(0x5f6368);
  public static final Color RULE = new Color(0xb4b8bd);
  public static final Color GRID = new Color(0xe8eaed);
  public static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  public static final Font TEXT = SMALL.deriveFont(12f);
  static final Font TITLE = SMALL.deriveFont(Font.BOLD, 13f);

  /** From one line of text to the next. */
  public static final int LINE = 14;

  /** Alignments: the share of a text's width that lies before its anchor. */
  public static final double LEFT = 0;

  public static final double CENTRE = 0.5;
  public static final double RIGHT = 1;

  private static final FontRenderContext METRICS = new FontRenderContext(null, true, true);
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]");
  private static final int LONGEST_TEXT = 200;

  public Pen {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  /** Returns a round-jointed stroke, dashed if lengths of dashes and gaps are given. */
  public static BasicStroke stroke(double width, float... dashes) {
    return dashes.length == 0
        ? new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)
        : new BasicStroke(
            (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }

  public static Color faded(Color colour, double opacity) {
    return new Color(
        colour.getRed(), colour.getGreen(), colour.getBlue(), (int) Math.round(255 * opacity));
  }

  /** Returns the colour that lies this share of the way from one to another. */
  public static Color mix(Color from, Color to, double share) {
    float[] parts = from.getRGBColorComponents(null);
    float[] other = to.getRGBColorComponents(null);
    for (int i = 0; i < 3; i++) {
      parts[i] = (float) ((1 - share) * parts[i] + share * other[i]);
    }
    return new Color(parts[0], parts[1], parts[2]);
  }

  /** Continues a path to the point, or starts it there. */
  public static void extend(Path2D path, double x, double y) {
    if (path.getCurrentPoint() == null) {
      path.moveTo(x, y);
    } else {
      path.lineTo(x, y);
    }
  }

  /** Returns how light a colour looks in grey, from 0 to 255. */
  public static double luma(Color colour) {
    return 0.299 * colour.getRed() + 0.587 * colour.getGreen() + 0.114 * colour.getBlue();
  }

  public double width(String text, Font font) {
    return text.isEmpty() ? 0 : layout(text, face(text, font)).getAdvance();
  }

  /** Returns the text, with an ellipsis for its middle if it is wider than the room. */
  public String fitted(String text, Font font, double room) {
    int[] letters = text.codePoints().toArray();
    String shown = text;
    for (int keep = Math.min(letters.length, LONGEST_TEXT) / 2;
        keep > 0 && (shown.length() > LONGEST_TEXT || width(shown, font) > room);
        keep--) {
      shown = new String(letters, 0, keep) + "…" + new String(letters, letters.length - keep, keep);
    }
    return shown;
  }

  /** Returns the text as one line, or on paper in as many as its words need. */
  public List<String> lines(String text, Font font, double room) {
    return page.onPaper() ? wrapped(text, font, room) : List.of(text);
  }

  /** Returns the text in as many lines as its words need. */
  List<String> wrapped(String text, Font font, double room) {
    List<String> lines = new ArrayList<>();
    for (String word : text.split(" ", -1)) {
      int last = lines.size() - 1;
      boolean fits = last >= 0 && width(lines.get(last) + " " + word, font) <= room;
      lines.add(fits ? lines.remove(last) + " " + word : word);
    }
    return lines;
  }

  /** On paper, all text has the one size that was asked for, but for a label that lacks room. */
  private Font face(String text, Font font) {
    Font sized = page.onPaper() && font.getSize() >= SMALL.getSize() ? font.deriveFont(12f) : font;
    return letterings == null ? sized : Lettering.face(sized, clean(text));
  }

  private static String clean(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  static TextLayout layout(String text, Font font) {
    return new TextLayout(clean(text), font, METRICS);
  }

  public void fill(Shape shape, Color colour) {
    graphics.setColor(colour);
    graphics.fill(shape);
  }

  public void draw(Shape shape, Color colour, BasicStroke stroke) {
    graphics.setColor(colour);
    graphics.setStroke(stroke);
    graphics.draw(shape);
  }

  public void line(double x0, double y0, double x1, double y1, Color colour, BasicStroke stroke) {
    draw(new Line2D.Double(x0, y0, x1, y1), colour, stroke);
  }

  public void dot(double x, double y, double radius, Color colour) {
    fill(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius), colour);
  }

  /** Writes one line whose middle is at the height y. */
  public void text(String text, double x, double y, double align, Font font, Color colour) {
    write(text, AffineTransform.getTranslateInstance(x, y), align, font, colour);
  }

  /** Writes one centred line, which is shortened to the room. */
  public void caption(String text, double x, double y, double room, Font font, Color colour) {
    text(fitted(text, font, room), x, y, CENTRE, font, colour);
  }

  /** Writes as {@link #text} does, on a white patch that keeps it legible over lines. */
  public void label(String text, double x, double y, double align, Color colour) {
    if (!text.isEmpty()) {
      double width = width(text, SMALL);
      fill(
          new Rectangle2D.Double(x - align * width - 2, y - 7, width + 4, 14),
          faded(Color.WHITE, 0.8));
      text(text, x, y, align, SMALL, colour);
    }
  }

  /** Writes an axis title that reads upwards, centred on (x, y), smaller if it lacks room. */
  public void uprightText(String text, double x, double y, double room) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.quadrantRotate(-1);
    Font font = width(text, TEXT) > room ? SMALL.deriveFont(10f) : TEXT;
    write(fitted(text, font, room), place, CENTRE, font, INK);
  }

  /** Runs the painter with everything outside the box cut off. */
  public void within(Rectangle2D box, Runnable painter) {
    Shape before = graphics.getClip();
    graphics.clip(box);
    painter.run();
    graphics.setClip(before);
  }

  private void write(String text, AffineTransform place, double align, Font font, Color colour) {
    if (!clean(text).isBlank()) {
      Font face = face(text, font);
      TextLayout layout = layout(text, face);
      place.translate(-align * layout.getAdvance(), 0.36 * face.getSize2D());
      if (letterings == null) {
        fill(layout.getOutline(place), colour);
      } else {
        letterings.add(new Lettering(clean(text), place, align, face, colour));
      }
    }
  }
}
