package so3lab.plot.scene;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import so3lab.data.Frame;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.plot.canvas.Pen;

/**
 * A body in 3-D, seen from a fixed camera: a paper dart with its nose along x, its left wing along
 * y and its fin along z, over the world's axes. replay.js draws the same scene in a browser.
 */
final class Scene {
  static final double AZIMUTH = Math.toRadians(35);
  static final double ELEVATION = Math.toRadians(26);

  /** Outlines in the body frame, as x, y, z of each corner. */
  static final List<Double> WINGS =
      List.of(0.72, 0.0, 0.0, -0.55, 0.48, 0.0, -0.36, 0.0, 0.0, -0.55, -0.48, 0.0);

  static final List<Double> FIN = List.of(0.1, 0.0, 0.0, -0.36, 0.0, 0.0, -0.52, 0.0, 0.3);

  private final Pen pen;
  private final Point2D centre;
  private final double radius;
  private final Mat3 camera;

  /** Paints the world's horizontal plane and axes, one unit of length being the radius. */
  Scene(Pen pen, double x, double y, double radius, Frame frame) {
    this.pen = pen;
    this.centre = new Point2D.Double(x, y);
    this.radius = radius;
    // The camera's rows point towards the viewer, to the right, and up. Down stays down in NED.
    Quat eye = new Quat().setEuler(AZIMUTH, -ELEVATION, 0).conjugate();
    Quat down = new Quat().setEuler(0, 0, frame == Frame.NED ? Math.PI : 0);
    camera = new Mat3().set(eye.setProduct(eye, down));
    Path2D floor = ring(camera, 2, 0, 2 * Math.PI);
    pen.fill(floor, new Color(0xf4f5f7));
    pen.draw(floor, Pen.GRID, Pen.stroke(1));
    for (int axis = 0; axis < 3; axis++) {
      line(tip(camera, axis, 1.25), Pen.RULE, Pen.stroke(1));
      letter("XYZ", camera, axis, 1.25, Pen.MUTED);
    }
  }

  /** Paints a body of this size on axes of the full length, unless its attitude is unknown. */
  void body(Quat attitude, Color colour, double size) {
    if (!attitude.isFinite()) {
      return;
    }
    Mat3 view = view(attitude);
    boolean fromAbove = view.xz >= 0;
    // The fin and the z axis lie on one side of the wings, so the side in view settles the order.
    for (boolean wings : new boolean[] {fromAbove, !fromAbove}) {
      Path2D outline = outline(new Mat3().set(view).scale(size), wings ? WINGS : FIN);
      pen.fill(outline, Pen.mix(colour, Color.WHITE, !wings ? 0.35 : fromAbove ? 0.7 : 0.15));
      pen.draw(outline, colour, Pen.stroke(1.2));
      for (int axis : wings ? new int[] {0, 1} : new int[] {2}) {
        line(tip(view, axis, 1), Pen.INK, Pen.stroke(1.2));
        pen.dot(tip(view, axis, 1).getX(), tip(view, axis, 1).getY(), 2.2, Pen.INK);
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      letter("xyz", view, axis, 1, Pen.INK);
    }
  }

  /** Paints the dashed outline of the body at its true attitude, unless that is unknown. */
  void ghost(Quat attitude) {
    if (attitude.isFinite()) {
      pen.draw(outline(view(attitude), WINGS), Color.BLACK, Pen.stroke(1, 3, 2));
      pen.draw(outline(view(attitude), FIN), Color.BLACK, Pen.stroke(1, 3, 2));
    }
  }

  /** Paints a dot at a point in the body's axes, paler if it is behind the centre. */
  void dot(Quat attitude, Vec3 point, Color colour) {
    Mat3 view = view(attitude);
    Point2D at = project(view, point.x, point.y, point.z);
    boolean near = new Vec3().setProduct(view, point).x >= 0;
    if (at.distance(centre) < 1.3 * radius) {
      pen.dot(at.getX(), at.getY(), 1.3, Pen.faded(colour, near ? 0.65 : 0.35));
    }
  }

  /** Paints the outline of the unit sphere. */
  void sphere() {
    pen.draw(ring(Mat3.identity(), 0, 0, 2 * Math.PI), Pen.RULE, Pen.stroke(0.7));
  }

  /**
   * Paints the image of the unit sphere under a matrix whose columns are an ellipsoid's semi-axes,
   * in the body's axes: its outline, and the near halves of its three principal sections.
   */
  void ellipsoid(Quat attitude, Mat3 semiAxes, Color colour) {
    Mat3 view = new Mat3().setProduct(view(attitude), semiAxes);
    // The outline comes from the great circle that is square to this, the preimage of the view.
    double[] rows = view.toArray();
    Vec3 facing = new Vec3().setCross(new Vec3().load(rows, 1), new Vec3().load(rows, 2));
    facing.scale(Math.signum(view.determinant()));
    double pitch = -Math.atan2(facing.z, Math.hypot(facing.x, facing.y));
    Quat turn = new Quat().setEuler(Math.atan2(facing.y, facing.x), pitch, 0);
    Path2D outline = ring(new Mat3().setProduct(view, new Mat3().set(turn)), 0, 0, 2 * Math.PI);
    double reach = 1.35 * radius;
    pen.within(
        new Rectangle2D.Double(centre.getX() - reach, centre.getY() - reach, 2 * reach, 2 * reach),
        () -> {
          pen.fill(outline, Pen.faded(colour, 0.16));
          pen.draw(outline, colour, Pen.stroke(1.4));
          double[] parts = {facing.x, facing.y, facing.z};
          for (int axis = 0; axis < 3; axis++) {
            double nearest = Math.atan2(parts[(axis + 2) % 3], parts[(axis + 1) % 3]);
            pen.draw(ring(view, axis, nearest - Math.PI / 2, Math.PI), colour, Pen.stroke(0.8));
            Path2D far = ring(view, axis, nearest + Math.PI / 2, Math.PI);
            pen.draw(far, Pen.faded(colour, 0.45), Pen.stroke(0.7, 2, 2));
          }
        });
  }

  /** Paints a named arrow along a unit vector in the world. */
  void arrow(Vec3 along, String name, Color colour) {
    Point2D tip = project(camera, 1.1 * along.x, 1.1 * along.y, 1.1 * along.z);
    line(tip, colour, Pen.stroke(2));
    double x = tip.getX();
    double y = tip.getY();
    double back = Math.atan2(centre.getY() - y, centre.getX() - x);
    for (double barb : new double[] {back - 0.4, back + 0.4}) {
      pen.line(x, y, x + 8 * Math.cos(barb), y + 8 * Math.sin(barb), colour, Pen.stroke(2));
    }
    // The name goes on the side with more room.
    double side = x <= centre.getX() + 1 ? Pen.LEFT : Pen.RIGHT;
    double below = Math.min(y + 10, centre.getY() + 0.9 * radius);
    pen.label(pen.fitted(name, Pen.SMALL, radius), x + 8 - 16 * side, below, side, colour);
  }

  /** Returns an arc of the unit circle about one of a view's axes. */
  private Path2D ring(Mat3 view, int axis, double from, double length) {
    Path2D path = new Path2D.Double();
    double[] point = new double[3];
    for (int i = 0; i <= 72; i++) {
      point[(axis + 1) % 3] = Math.cos(from + length * i / 72);
      point[(axis + 2) % 3] = Math.sin(from + length * i / 72);
      Point2D at = project(view, point[0], point[1], point[2]);
      Pen.extend(path, at.getX(), at.getY());
    }
    return path;
  }

  private Mat3 view(Quat attitude) {
    return new Mat3().setProduct(camera, new Mat3().set(attitude));
  }

  private Point2D project(Mat3 view, double x, double y, double z) {
    Vec3 seen = new Vec3().setProduct(view, new Vec3().set(x, y, z));
    return new Point2D.Double(centre.getX() + radius * seen.y, centre.getY() - radius * seen.z);
  }

  private Point2D tip(Mat3 view, int axis, double length) {
    return project(view, axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);
  }

  private void line(Point2D tip, Color colour, BasicStroke stroke) {
    pen.line(centre.getX(), centre.getY(), tip.getX(), tip.getY(), colour, stroke);
  }

  private void letter(String letters, Mat3 view, int axis, double length, Color colour) {
    Point2D tip = tip(view, axis, length);
    double alongX = (tip.getX() - centre.getX()) / Math.max(1, tip.distance(centre));
    double alongY = (tip.getY() - centre.getY()) / Math.max(1, tip.distance(centre));
    // A body's letter stands beside its axis, off the world's axis that may lie under it.
    double aside = length > 1 ? 0 : alongX < 0 ? -8 : 8;
    double beyond = length > 1 ? 8 : 3;
    double x = tip.getX() + beyond * alongX + aside * alongY;
    double y = tip.getY() + beyond * alongY - aside * alongX - 1;
    pen.text(letters.substring(axis, axis + 1), x, y, Pen.CENTRE, Pen.SMALL, colour);
  }

  private Path2D outline(Mat3 view, List<Double> corners) {
    Path2D path = new Path2D.Double();
    for (int i = 0; i < corners.size(); i += 3) {
      Point2D at = project(view, corners.get(i), corners.get(i + 1), corners.get(i + 2));
      Pen.extend(path, at.getX(), at.getY());
    }
    path.closePath();
    return path;
  }
}
