package so3lab.plot;

import so3lab.plot.canvas.Rendering;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class PlotBridge {
  private PlotBridge() {}

  public static Rendering render(Figure figure) {
    return figure.picture.render();
  }
}
