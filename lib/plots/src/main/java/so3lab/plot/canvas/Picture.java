package so3lab.plot.canvas;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.LinkedHashSet;

/** What a figure is inside: a drawing, and all that was asked of it. Sizes are in CSS pixels. */
public record Picture(
    String title, Drawing drawing, AxisStyle x, AxisStyle y, int width, int height) {
  /** Device pixels to a CSS pixel in a PNG, as on a high-DPI screen. */
  private static final int DENSITY = 2;

  private static final int MARGIN = 10;
  static final int TITLE_HEIGHT = 24;

  public Picture {
    drawing.check(x, y);
  }

  public Picture(String title, Drawing drawing) {
    this(
        title,
        drawing,
        AxisStyle.DEFAULT,
        AxisStyle.DEFAULT,
        Drawing.WIDTH,
        drawing.height() + TITLE_HEIGHT);
  }

  public Picture withDrawing(Drawing other) {
    return new Picture(title, other, x, y, width, height);
  }

  public Picture withAxes(AxisStyle across, AxisStyle up) {
    return new Picture(title, drawing, across, up, width, height);
  }

  /** Paints it at twice its size each way, and encodes that. */
  public Rendering render() {
    BufferedImage image =
        new BufferedImage(DENSITY * width, DENSITY * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(DENSITY, DENSITY);
    Pen pen = paint(graphics);
    graphics.dispose();
    return new Rendering(this, Png.encode(image), pen.overlays());
  }

  /** Paints it on a white page, and returns the pen that did so. */
  Pen paint(Graphics2D graphics) {
    Pen pen = new Pen(graphics, new LinkedHashSet<>(), new ArrayList<>());
    pen.fill(new Rectangle2D.Double(0, 0, width, height), Color.WHITE);
    // The wider right margin is for the last tick label, which is centred on the frame's edge.
    paint(pen, new Rectangle2D.Double(MARGIN, MARGIN, width - 3 * MARGIN, height - 2 * MARGIN));
    return pen;
  }

  void paint(Pen pen, Rectangle2D box) {
    String shown = Pen.fitted(title, Pen.TITLE, box.getWidth() + MARGIN);
    pen.text(shown, box.getX(), box.getY() + 7, Pen.LEFT, Pen.TITLE, Pen.INK);
    int head = title.isEmpty() ? 0 : TITLE_HEIGHT;
    drawing.paint(
        pen,
        new Rectangle2D.Double(
            box.getX(), box.getY() + head, box.getWidth(), box.getHeight() - head),
        x,
        y);
  }

  @Override
  public String toString() {
    return title.isEmpty() ? "Figure" : "Figure: " + title;
  }
}
