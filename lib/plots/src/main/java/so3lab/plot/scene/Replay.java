package so3lab.plot.scene;

import java.awt.geom.Rectangle2D;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.internal.Html;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.FigureFiles;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Legend;

/**
 * Bodies in motion. As a picture it is a strip of snapshots for each; in HTML a script turns that
 * picture into a player. Its x axis is time.
 *
 * @param truth drawn as an outline over each body, or null
 */
public record Replay(List<Attitudes> bodies, Attitudes truth, AngleUnit unit) implements Drawing {
  private static final int MOST_BODIES = 8;
  private static final int SNAPSHOTS = 5;
  private static final int FRAMES_A_SECOND = 30;
  private static final int FEWEST_FRAMES = 300;

  /** For all motions together, at 11 bytes each, which keeps a notebook small. */
  private static final int MOST_FRAMES = 12_000;

  /** The recording may be null. */
  public static Replay of(Recording recording, List<Estimate> estimates) {
    List<Attitudes> bodies = Attitudes.of(estimates);
    return of(bodies, Attitudes.truth(recording, bodies));
  }

  public static Replay of(List<Attitudes> bodies, Attitudes truth) {
    Require.atMost("estimates", bodies.size(), MOST_BODIES, "share them among several replays");
    return bodies.isEmpty()
        ? new Replay(List.of(truth), null, AngleUnit.DEGREES)
        : new Replay(bodies, truth, AngleUnit.DEGREES);
  }

  @Override
  public int height(double width) {
    return 44 + 152 * bodies.size();
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    if (!x.equals(AxisStyle.DEFAULT.withRange(x.range())) || !y.equals(AxisStyle.DEFAULT)) {
      throw new IllegalArgumentException(
          "A replay has no axes to style: set only its title, its size, or with withXRange its time.");
    }
    if (times(x).isEmpty()) {
      throw new IllegalArgumentException(
          "The range holds none of the replay: give times within "
              + Text.numbers(times(AxisStyle.DEFAULT).low(), times(AxisStyle.DEFAULT).high())
              + " s.");
    }
  }

  @Override
  public Optional<Picture> inArcseconds(Picture picture) {
    return Optional.of(picture.withDrawing(new Replay(bodies, truth, AngleUnit.ARCSECONDS)))
        .filter(unused -> truth != null && unit.equals(AngleUnit.DEGREES));
  }

  private Range times(AxisStyle x) {
    Range all = bodies.stream().map(Attitudes::span).reduce(Range::with).orElseThrow();
    return x.range() == null
        ? all
        : new Range(Math.max(all.low(), x.range().low()), Math.min(all.high(), x.range().high()));
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle x, AxisStyle y) {
    List<Curve> key =
        Stream.concat(Stream.ofNullable(truth), bodies.stream())
            .map(motion -> motion.curve(Curve.Kind.LINE, unused -> 0))
            .toList();
    double top = box.getY() + Legend.paint(pen, box, key);
    int snapshots = Math.max(2, Math.min(SNAPSHOTS, (int) (pen.page().room(box.getWidth()) / 110)));
    double width = box.getWidth() / snapshots;
    double height = (box.getMaxY() - top) / bodies.size();
    double radius = Math.min(width / 2.6, (height - 42) / 2.2);
    pen.page().require(radius > 15);
    Range times = times(x);
    for (int row = 0; row < bodies.size(); row++) {
      Attitudes body = bodies.get(row);
      String name = pen.page().grey() ? body.name() : ""; // The legend tells them by colour alone.
      pen.text(name, box.getX(), top + height * row + 4, Pen.LEFT, Pen.TEXT, Pen.INK);
      for (int i = 0; i < snapshots; i++) {
        double t = times.low() + times.span() * i / (snapshots - 1);
        double centreX = box.getX() + width * (i + 0.5);
        double centreY = top + height * row + 10 + 1.2 * radius;
        Scene scene = new Scene(pen, centreX, centreY, radius, body.frame());
        scene.body(body.at(t), body.look().colour(), 1);
        String caption = Text.number(t) + " s";
        if (truth != null && truth.at(t).isFinite() && body.at(t).isFinite()) {
          scene.ghost(truth.at(t));
          Vec3 error = new Quat().setProduct(body.at(t).conjugate(), truth.at(t)).log(new Vec3());
          caption +=
              String.format(
                  Locale.ROOT, ", error %.1f%s", unit.perRadian() * error.norm(), unit.symbol());
        }
        double below = centreY + radius + 12;
        for (String line : pen.lines(caption, Pen.SMALL, width)) {
          pen.text(line, centreX, below, Pen.CENTRE, Pen.SMALL, Pen.MUTED);
          below += Pen.LINE;
        }
      }
    }
  }

  /**
   * Returns the player. Its data are in attributes, and the script finds them with no id, so any
   * number of players share a page. Where scripts are stripped, the still picture remains.
   */
  @Override
  public String html(String still, Picture picture) {
    Range times = times(picture.x());
    double wanted = Math.max(FEWEST_FRAMES, FRAMES_A_SECOND * times.span());
    int frames = (int) Math.min(MOST_FRAMES / (bodies.size() + 1.0), wanted) + 1;
    StringBuilder html =
        new StringBuilder("<div class=\"so3lab-replay tex2jax_ignore mathjax_ignore\"");
    html.append(data("title", picture.title()))
        .append(data("width", Math.round(picture.page().width())))
        .append(data("times", List.of(times.low(), times.high())))
        .append(data("unit", unit.perRadian() + " " + unit.symbol()))
        .append(data("frame", bodies.get(0).frame()))
        .append(data("scene", List.of(Scene.AZIMUTH, Scene.ELEVATION, Scene.WINGS, Scene.FIN)))
        .append(
            truth == null
                ? ""
                : data("truth", sampled(truth, times, frames))
                    + data("outline", truth.name().toLowerCase(Locale.ROOT)))
        .append(
            ">"
                + still
                + "<div><small>To play this in 3-D, run the cell or trust the notebook.</small></div>");
    for (Attitudes body : bodies) {
      html.append("<span" + data("name", body.name()))
          .append(data("colour", body.look().colour().getRGB() & 0xffffff))
          .append(data("motion", sampled(body, times, frames)) + "></span>");
    }
    return html + FigureFiles.script(Replay.class, "replay.js") + "</div>";
  }

  private static String data(String name, Object value) {
    return " data-" + name + "=\"" + Html.escape(value.toString()) + "\"";
  }

  /** Returns quaternions at even times as 16-bit integers in Base64; all zero where unknown. */
  private static String sampled(Attitudes motion, Range times, int frames) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * frames);
    for (int i = 0; i < frames; i++) {
      Quat q = motion.at(times.low() + times.span() * i / (frames - 1));
      for (double part : new double[] {q.w, q.x, q.y, q.z}) {
        bytes.putShort((short) Math.round(Short.MAX_VALUE * part));
      }
    }
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
