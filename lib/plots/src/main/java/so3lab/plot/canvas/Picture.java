package so3lab.plot.canvas;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;

/** What a figure is inside: a drawing, and all that was asked of it. */
public record Picture(String title, Drawing drawing, AxisStyle x, AxisStyle y, Page page) {
  private static final int MARGIN = 10;
  public static final int TITLE_HEIGHT = 24;

  public Picture {
    drawing.check(x, y);
  }

  public Picture(String title, Drawing drawing) {
    this(title, drawing, AxisStyle.DEFAULT, AxisStyle.DEFAULT, screen(drawing));
  }

  private static Page screen(Drawing drawing) {
    return new Page(Drawing.WIDTH, drawing.height(Drawing.WIDTH) + TITLE_HEIGHT, 0, false);
  }

  public Picture withDrawing(Drawing other) {
    return new Picture(title, other, x, y, page);
  }

  public Picture withAxes(AxisStyle across, AxisStyle up) {
    return new Picture(title, drawing, across, up, page);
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
    drawing.paint(
        pen, new Rectangle2D.Double(left, top, box.getWidth(), box.getMaxY() - top), x, y);
  }

  @Override
  public String toString() {
    return title.isEmpty() ? "Figure" : "Figure: " + title;
  }
}
