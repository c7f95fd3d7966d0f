package so3lab.plot.canvas;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;

/**
 * The colours of a heat map: viridis, on a log scale if the values span more than a factor of 30,
 * or blue to red about zero if they have both signs.
 */
public record ColourScale(Scale scale, List<Integer> ramp) {
  /** Nine stops of viridis (van der Walt and Smith, CC0). */
  private static final List<Integer> VIRIDIS =
      List.of(
          0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725);

  private static final List<Integer> SIGNED =
      List.of(0x0b5394, 0x6fb1d9, 0xf4f1ec, 0xf0a070, 0xa83800);
  private static final int BAR_STEPS = 64;
  private static final int BAR_WIDTH = 12;

  public static ColourScale of(double[] values) {
    Range range = Arrays.stream(values).boxed().reduce(Range.EMPTY, Range::with, Range::with);
    if (range.low() < 0 && range.high() > 0) {
      return new ColourScale(
          Scale.fit(range.with(-range.low()).with(-range.high()), false, 0), SIGNED);
    }
    boolean log = range.low() > 0 && range.high() > 30 * range.low();
    return new ColourScale(Scale.fit(range, log, 0), VIRIDIS);
  }

  /** Returns it as it reads without colour: blue and red are equally dark, so only in viridis. */
  public ColourScale on(Page page) {
    return page.grey() ? new ColourScale(scale, VIRIDIS) : this;
  }

  /** Returns black or white, whichever reads better on the colour. */
  public static Color inkOn(Color fill) {
    return Pen.luma(fill) > 130 ? Color.BLACK : Color.WHITE;
  }

  public Color colour(double value) {
    return at(scale.fraction(value));
  }

  private Color at(double fraction) {
    double place = Math.max(0, Math.min(1, fraction)) * (ramp.size() - 1);
    int below = Math.min((int) place, ramp.size() - 2);
    return Pen.mix(new Color(ramp.get(below)), new Color(ramp.get(below + 1)), place - below);
  }

  /** Paints the key: a bar at the left of the box, its ticks, and the label at the right. */
  public void paintBar(Pen pen, Rectangle2D box, String label) {
    for (int i = 0; i < BAR_STEPS; i++) {
      double top = box.getHeight() * i / BAR_STEPS;
      var rest =
          new Rectangle2D.Double(box.getX(), box.getY() + top, BAR_WIDTH, box.getHeight() - top);
      pen.fill(rest, at(1 - (i + 0.5) / BAR_STEPS));
    }
    for (Scale.Tick tick : scale.ticks()) {
      double y = box.getMaxY() - box.getHeight() * scale.fraction(tick.value());
      double x = box.getX() + BAR_WIDTH;
      pen.line(x, y, x + 3, y, Pen.MUTED, Pen.stroke(0.8));
      pen.text(tick.label(), x + 6, y, Pen.LEFT, Pen.SMALL, Pen.MUTED);
    }
    pen.uprightText(label, box.getMaxX() - 10, box.getCenterY(), box.getHeight());
  }
}
