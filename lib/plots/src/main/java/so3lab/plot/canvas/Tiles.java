package so3lab.plot.canvas;

import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Whole pictures side by side or above one another, which share the room by their own sizes. */
public record Tiles(List<Picture> pictures, boolean across) implements Drawing {
  private static final int GAP = 20;

  @Override
  public int height() {
    IntStream heights = pictures.stream().mapToInt(Picture::height);
    return (across ? heights.max().orElseThrow() : heights.sum()) - Picture.TITLE_HEIGHT;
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
    double room = (across ? box.getWidth() : box.getHeight()) + GAP;
    double total = pictures.stream().mapToInt(this::length).sum();
    double at = 0;
    for (Picture picture : pictures) {
      double length = room * length(picture) / total;
      picture.paint(
          pen,
          across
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

  private int length(Picture picture) {
    return across ? picture.width() : picture.height();
  }
}
