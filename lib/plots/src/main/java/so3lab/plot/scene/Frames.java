package so3lab.plot.scene;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Frame;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Scale;

/**
 * Attitudes side by side in 3-D, each over its caption, and each with what is known of its doubt.
 * With ellipsoids, a range on x sets their scale.
 */
public record Frames(List<Body> bodies, List<Arrow> arrows, AngleUnit unit) implements Drawing {
  private static final int MOST = 24;

  private static final List<Color> ARROWS = List.of(Palette.GREEN, Pen.INK, Palette.VERMILION);

  /** Enough to show a cloud's shape. */
  private static final int MOST_SAMPLES = 3000;

  /**
   * One attitude R̂.
   *
   * @param samples for each sampled rotation R, the turn R̂ᵀR
   * @param doubt the 2σ ellipsoid of that turn's rotation vector, or null
   */
  public record Body(Quat attitude, String caption, List<Quat> samples, Doubt doubt) {}

  /** A unit vector in the world. */
  public record Arrow(String name, Vec3 along) {}

  /** Covariances and samples may be null. One of anything serves all the bodies. */
  public static Frames of(
      INDArray attitudes, INDArray covariances, INDArray samples, String... captions) {
    List<Quat> centres = rotations("attitudes", attitudes);
    List<Doubt> doubts =
        covariances == null ? Collections.singletonList(null) : Doubt.of(covariances);
    List<Quat> drawn = samples == null ? List.of() : rotations("samples", samples);
    int clouds = samples == null || samples.rank() < 4 ? 1 : (int) samples.size(0);
    int n = Math.max(centres.size(), Math.max(doubts.size(), clouds));
    String cure = "pick a few, or use Plots.replay";
    Require.within("The number of attitudes", centres.isEmpty() ? 0 : n, 1, MOST, cure);
    for (int count : new int[] {centres.size(), doubts.size(), clouds}) {
      cure = "give one attitude, covariance or cloud for each picture, or one for all";
      Require.that(
          count == 1 || count == n, "The length of a first axis", count, "1 or " + n, cure);
    }
    if (Require.present("captions", captions).length > 0) {
      Require.exactly("captions", captions.length, n, "give one for each attitude, or none");
    }
    List<Body> bodies = new ArrayList<>();
    int each = drawn.size() / clouds;
    for (int i = 0; i < n; i++) {
      Quat centre = centres.get(i % centres.size());
      List<Quat> turns =
          drawn.stream()
              .skip((long) each * (i % clouds))
              .limit(Math.min(each, MOST_SAMPLES))
              .map(sample -> new Quat().setProduct(new Quat().set(centre).conjugate(), sample))
              .toList();
      String caption = captions.length == 0 ? "" : Require.present("A caption", captions[i]);
      bodies.add(new Body(centre, caption, turns, doubts.get(i % doubts.size())));
    }
    return new Frames(bodies, List.of(), AngleUnit.DEGREES);
  }

  private static List<Quat> rotations(String name, INDArray array) {
    double[] flat = Flat.rotations(name, array, "[…,3,3]");
    return IntStream.range(0, flat.length / 9)
        .mapToObj(i -> new Quat().set(new Mat3().load(flat, i)))
        .toList();
  }

  public Frames withArrow(String name, double[] direction) {
    Vec3 along = new Vec3().load(direction, 0);
    Require.positive("The norm of direction", along.norm(), "give a vector that points somewhere");
    Arrow arrow = new Arrow(name, along.scale(1 / along.norm()));
    return new Frames(bodies, Stream.concat(arrows.stream(), Stream.of(arrow)).toList(), unit);
  }

  private boolean hasDoubts() {
    return bodies.get(0).doubt() != null;
  }

  /** Ellipsoids and clouds need more room than a bare body. */
  private boolean isDetailed() {
    return hasDoubts() || !bodies.get(0).samples().isEmpty();
  }

  private int rows(double width) {
    int most =
        Math.max(1, Math.min(isDetailed() ? 4 : 5, (int) (width / (isDetailed() ? 170 : 110))));
    return (bodies.size() + most - 1) / most;
  }

  private int columns(int rows) {
    return (bodies.size() + rows - 1) / rows;
  }

  @Override
  public int height(double width) {
    int square = (int) (width / columns(rows(width))) + (hasDoubts() ? 31 : 15);
    return 10 + rows(width) * Math.min(isDetailed() ? 340 : 230, square);
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    if (!x.equals(AxisStyle.DEFAULT.withRange(hasDoubts() ? x.range() : null))
        || !y.equals(AxisStyle.DEFAULT)) {
      throw new IllegalArgumentException(
          "Frames in 3-D have no x or y axis: set only their title, their size, or with withXRange"
              + " the scale of ellipsoids.");
    }
  }

  @Override
  public Optional<Picture> inArcseconds(Picture picture) {
    return Optional.of(picture.withDrawing(new Frames(bodies, arrows, AngleUnit.ARCSECONDS)))
        .filter(unused -> hasDoubts() && unit.equals(AngleUnit.DEGREES))
        .map(p -> p.withAxes(p.x().times(3600), p.y()));
  }

  /** Returns the error that is as long as a body's axis. */
  private double reach(AxisStyle x) {
    if (x.range() != null) {
      return Math.max(-x.range().low(), x.range().high());
    }
    double longest =
        bodies.stream().mapToDouble(body -> body.doubt().length(0, unit)).max().orElseThrow();
    if (longest == 0) {
      return 1;
    }
    double step = Scale.roundUp(longest / 10);
    return step * Math.ceil(1.1 * longest / step);
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle x, AxisStyle y) {
    double reach = hasDoubts() ? reach(x) : 0;
    double foot = hasDoubts() ? 16 : 0;
    int rows = rows(pen.page().room(box.getWidth()));
    int columns = columns(rows);
    double width = box.getWidth() / columns;
    double height = (box.getHeight() - foot) / rows;
    double radius = Math.min(width / 2.6, (height - 36 - foot) / 2.25);
    pen.page().require(radius > 15);
    for (int i = 0; i < bodies.size(); i++) {
      Body body = bodies.get(i);

      double centreX = box.getX() + width * (i % columns + 0.5);
      double top = box.getY() + height * Math.floorDiv(i, columns);
      Scene scene = new Scene(pen, centreX, top + 10 + 1.2 * radius, radius, Frame.ENU);
      if (hasDoubts()) {
        paintEllipsoid(scene, body, unit.perRadian() / reach);
        String sizes = body.doubt().sizes(unit);
        pen.caption(sizes, centreX, top + 44 + 2.2 * radius, width - 4, Pen.SMALL, Pen.MUTED);
      } else {
        paintTips(scene, body);
      }
      for (int k = 0; k < arrows.size(); k++) {
        scene.arrow(arrows.get(k).along(), arrows.get(k).name(), ARROWS.get(k % ARROWS.size()));
      }
      pen.caption(body.caption(), centreX, top + 28 + 2.2 * radius, width - 4, Pen.TEXT, Pen.INK);
    }
    if (hasDoubts()) {
      String key =
          "Scale: the tip of an axis stands for " + Text.number(reach, 3) + unit.symbol() + ".";
      pen.text(key, box.getCenterX(), box.getMaxY() - 5, Pen.CENTRE, Pen.SMALL, Pen.MUTED);
    }
  }

  private static void paintEllipsoid(Scene scene, Body body, double perRadian) {
    scene.body(body.attitude(), Palette.BLUE, 0.4);
    for (Quat turn : body.samples()) {
      scene.dot(body.attitude(), turn.log(new Vec3()).scale(perRadian), Pen.MUTED);
    }
    Mat3 semiAxes = new Mat3().set(body.doubt().semiAxes()).scale(perRadian);
    scene.ellipsoid(body.attitude(), semiAxes, Palette.VERMILION);
  }

  private static void paintTips(Scene scene, Body body) {
    if (!body.samples().isEmpty()) {
      scene.sphere();
    }
    for (Quat turn : body.samples()) {
      double[] axes = new Mat3().set(turn).transpose().toArray();
      for (int axis = 0; axis < 3; axis++) {
        scene.dot(body.attitude(), new Vec3().load(axes, axis), Palette.AXES.get(axis));
      }
    }
    scene.body(body.attitude(), Palette.BLUE, 1);
  }
}
