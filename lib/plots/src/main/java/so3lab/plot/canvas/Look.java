package so3lab.plot.canvas;

import java.awt.BasicStroke;
import java.awt.Color;

/** How a line is drawn. */
public record Look(Color colour, BasicStroke stroke) {
  /** Returns whether it is translucent, as one of a great many lines is. */
  public boolean isFaint() {
    return colour.getAlpha() < 255;
  }
}
