package so3lab.plot.canvas;

import java.awt.geom.Rectangle2D;
import java.util.Optional;

/** What a figure shows under its title. Lengths are in its {@link Page}'s units. */
public interface Drawing {
  /** The width of a figure unless the user sets another. It fits a notebook on a laptop. */
  int WIDTH = 760;

  /** Returns the height that suits it on a page of this width. */
  int height(double width);

  /** Throws if it cannot honour what is asked of the axes. */
  void check(AxisStyle x, AxisStyle y);

  void paint(Pen pen, Rectangle2D box, AxisStyle x, AxisStyle y);

  /** Returns the picture that holds it with its degrees in arcseconds, if it shows any. */
  Optional<Picture> inArcseconds(Picture picture);

  /** Returns HTML that holds {@code still}, the element that shows the picture. */
  default String html(String still, Picture picture) {
    return still;
  }
}
