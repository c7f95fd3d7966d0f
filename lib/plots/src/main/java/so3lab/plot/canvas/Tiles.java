package so3lab.plot.canvas;

import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Whole pictures side by side or above one another, which share the room by their own sizes. */
public record Tiles(List<Picture> pictures, boolean across) implements Drawing {
  private static final int GAP = 20;

  @Override
  public int height(double width) {
    boolean row = across && !isCramped(width);
    DoubleStream heights = pictures.stream().mapToDouble(picture -> height(picture, width));
    return (int) (row ? heights.max().orElseThrow() : heights.sum()) - Picture.TITLE_HEIGHT;
  }

  /** Returns a picture's own height, changed as that of its drawing is at this width. */
  private static double height(Picture picture, double width) {
    return picture.page().height()
        * picture.drawing().height(width)
        / picture.drawing().height(WIDTH);
  }

  private boolean isCramped(double width) {
    return width / pictures.size() < 230;
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    if (!x.equals(AxisStyle.DEFAULT) || !y.equals(AxisStyle.DEFAULT)) {
      throw new IllegalArgumentException(
          "These figures share no axes: style each of them before you join them.");
    }
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle x, AxisStyle y) {
    // On a narrow, tall page a row becomes a stack.
    boolean row =
        across && !(isCramped(pen.page().room(box.getWidth())) && box.getHeight() > box.getWidth());
    ToDoubleFunction<Picture> size =
        picture -> row ? picture.page().width() : picture.page().height();
    double room = (row ? box.getWidth() : box.getHeight()) + GAP;
    double total = pictures.stream().mapToDouble(size).sum();
    double at = 0;
    for (Picture picture : pictures) {
      double length = room * size.applyAsDouble(picture) / total;
      picture.paint(
          pen,
          row
              ? new Rectangle2D.Double(box.getX() + at, box.getY(), length - GAP, box.getHeight())
              : new Rectangle2D.Double(box.getX(), box.getY() + at, box.getWidth(), length - GAP));
      at += length;
    }
  }

  @Override
  public Optional<Picture> inArcseconds(Picture whole) {
    List<Picture> all = pictures.stream().map(p -> p.drawing().inArcseconds(p).orElse(p)).toList();
    return Optional.of(whole.withDrawing(new Tiles(all, across))).filter(p -> !p.equals(whole));
  }
}
