package so3lab.plot.canvas;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a figure is inside: a drawing, and all that was asked of it. */
public record Picture(
    String title, Drawing drawing, AxisStyle x, AxisStyle y, Page page, List<String> notes) {
  private static final int MARGIN = 10;
  private static final int MOST_NOTES = 3;

  /** About so many letters of a note fill a line on a screen. */
  private static final int LINE_LETTERS = 110;

  public static final int TITLE_HEIGHT = 24;

  public Picture {
    drawing.check(x, y);
  }

  public Picture(String title, Drawing drawing) {
    this(title, drawing, AxisStyle.DEFAULT, AxisStyle.DEFAULT, screen(drawing), List.of());
  }

  private static Page screen(Drawing drawing) {
    return new Page(Drawing.WIDTH, drawing.height(Drawing.WIDTH) + TITLE_HEIGHT, 0, false);
  }

  public Picture withDrawing(Drawing other) {
    return new Picture(title, other, x, y, page, notes);
  }

  public Picture withAxes(AxisStyle across, AxisStyle up) {
    return new Picture(title, drawing, across, up, page, notes);
  }

  /** Returns it with what a reader must know below it, and taller by that much. */
  public Picture withNotes(List<String> all) {
    List<String> shown = new ArrayList<>(all.subList(0, Math.min(all.size(), MOST_NOTES)));
    if (all.size() > MOST_NOTES) {
      shown.add("notes() has " + (all.size() - MOST_NOTES) + " more.");
    }
    int lines = shown.stream().mapToInt(note -> 1 + note.length() / LINE_LETTERS).sum();
    Page taller =
        new Page(page.width(), page.height() + Pen.LINE * lines, page.points(), page.grey());
    return new Picture(title, drawing, x, y, taller, shown);
  }

  /** Paints it with two pixels each way for a CSS pixel, as a high-DPI screen has. */
  public Rendering render() {
    return render(2);
  }

  Rendering render(double density) {
    int width = (int) Math.round(density * page.width());
    int height = (int) Math.round(density * page.height());
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(page.zoom() * width / page.width(), page.zoom() * height / page.height());
    Pen pen = paint(graphics, null);
    graphics.dispose();
    int perMetre = page.onPaper() ? (int) Math.round(1000 * Page.PIXELS_PER_MM * density) : 0;
    return new Rendering(this, Png.encode(image, perMetre), pen.overlays());
  }

  /** Paints it on a white page, and returns the pen that did so. */
  Pen paint(Graphics2D graphics, List<Lettering> letterings) {
    Pen pen = new Pen(graphics, page, letterings, new ArrayList<>());
    double width = page.width() / page.zoom();
    double height = page.height() / page.zoom();
    pen.fill(new Rectangle2D.Double(0, 0, width, height), Color.WHITE);
    // The wider right margin is for the last tick label, which is centred on the frame's edge.
    paint(pen, new Rectangle2D.Double(MARGIN, MARGIN, width - 3 * MARGIN, height - 2 * MARGIN));
    return pen;
  }

  void paint(Pen pen, Rectangle2D box) {
    double room = box.getWidth() + MARGIN;
    double left = box.getX();
    double top = box.getY();
    for (String line : pen.lines(title, Pen.TITLE, room)) {
      pen.text(pen.fitted(line, Pen.TITLE, room), left, top + 7, Pen.LEFT, Pen.TITLE, Pen.INK);
      top += Pen.LINE;
    }
    top = title.isEmpty() ? box.getY() : top + TITLE_HEIGHT - Pen.LINE;
    List<String> foot =
        notes.stream().flatMap(note -> pen.wrapped(note, Pen.SMALL, room).stream()).toList();
    if (Pen.LINE * foot.size() > box.getHeight() / 3) {
      foot = pen.wrapped("Read this result's notes().", Pen.SMALL, room);
    }
    double bottom = box.getMaxY() - Pen.LINE * foot.size();
    for (int i = 0; i < foot.size(); i++) {
      pen.text(foot.get(i), left, bottom + Pen.LINE * (i + 0.9), Pen.LEFT, Pen.SMALL, Pen.MUTED);
    }
    drawing.paint(pen, new Rectangle2D.Double(left, top, box.getWidth(), bottom - top), x, y);
  }

  @Override
  public String toString() {
    return (title.isEmpty() ? "Figure" : "Figure: " + title)
        + notes.stream().map(note -> "\n" + note).collect(Collectors.joining());
  }
}
