package so3lab.data;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Columns;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Reports;
import so3lab.internal.stream.Track;
import tech.tablesaw.api.Table;

/**
 * A filter's attitude at each row of a recording. It is immutable, and each array that it returns
 * is a copy. Its quaternions never change sign from one row to the next.
 */
public final class Estimate {
  private final Track estimated;
  private final Viewpoint viewpoint;

  /** What was estimated, from the viewpoint. */
  private final Track track;

  private final Frame frame;

  private Estimate(Track estimated, Viewpoint viewpoint, Track track, Frame frame) {
    this.estimated = estimated;
    this.viewpoint = viewpoint;
    this.track = track;
    this.frame = frame;
  }

  /**
   * Returns an estimate made elsewhere, to score or plot beside the library's.
   *
   * @param name for tables and legends
   * @param time [n], s
   * @param attitudes [n,3,3], body to world
   */
  public static Estimate of(String name, INDArray time, INDArray attitudes) {
    double[] t = Timeline.stamps(time);
    double[] quaternions = Timeline.quaternions("attitudes", attitudes, t.length);
    return wrap(new Track(Require.name(name), t, quaternions, null, List::of, List.of()));
  }

  static Estimate wrap(Track track) {
    return new Estimate(track, Viewpoint.AS_ESTIMATED, track, Frame.ENU);
  }

  /** Returns the name of the filter that made it. */
  public String name() {
    return track.name();
  }

  /** Returns n, the number of rows. */
  public int size() {
    return track.time().length;
  }

  /** Returns the time stamps, [n], s. */
  public INDArray time() {
    return Flat.array(track.time(), size());
  }

  /** Returns R̂, [n,3,3], body to world. */
  public INDArray attitudes() {
    return Flat.matrices(framed());
  }

  /** Returns R̂ as unit quaternions (w,x,y,z), [n,4]. */
  public INDArray quaternions() {
    return Flat.array(framed(), size(), 4);
  }

  /** Returns whether the filter has a gain. TRIAD, for one, has none. */
  public boolean hasGains() {
    return track.gains() != null;
  }

  /** Returns the gain P in the body frame, [n,3,3]. */
  public INDArray gains() {
    if (!hasGains()) {
      throw new IllegalStateException(
          name()
              + " has no gain: "
              + (hasCovariances() ? "ask for covariances()." : "check hasGains() first."));
    }
    Require.heap("An array of " + size() + " gains", 72.0 * size(), "use a shorter recording");
    double[] values = new double[9 * size()];
    Sym3 gain = new Sym3();
    Mat3 full = new Mat3();
    for (int j = 0; j < size(); j++) {
      full.set(gain.load(track.gains(), j)).store(values, j);
    }
    return Flat.array(values, size(), 3, 3);
  }

  /** Returns whether the filter reported a covariance. The paper's filters have a gain instead. */
  public boolean hasCovariances() {
    return track.covariances() != null;
  }

  /**
   * Returns the reported covariances, [n,m,m]. The first 3×3 block is that of ξ in R = R̂ exp(ξ×),
   * about the body's axes, in rad².
   */
  public INDArray covariances() {
    if (!hasCovariances()) {
      throw new IllegalStateException(
          name()
              + " reported no covariance: "
              + (hasGains() ? "it has gains()." : "check hasCovariances() first."));
    }
    int m = track.covariances().states();
    Require.heap(
        "An array of " + size() + " covariances", 8.0 * m * m * size(), "use a shorter recording");
    return Flat.array(track.covariances().matrices(0, size()), size(), m, m);
  }

  /** Returns the names of what the filter reported beside its attitude, such as "bias". */
  public List<String> valueNames() {
    return List.copyOf(track.values().keySet());
  }

  /** Returns a reported value at each row: [n] for a number, and otherwise [n,k]. */
  public INDArray values(String name) {
    Map<String, double[]> all = track.values();
    double[] flat = all.get(name);
    if (flat == null) {
      throw new IllegalArgumentException(
          name() + " reported no \"" + name + "\": it has " + all.keySet() + ".");
    }
    return flat.length == size()
        ? Flat.array(flat, size())
        : Flat.array(flat, size(), flat.length / size());
  }

  /** Returns what a reader must know, such as that heading is relative or that the gain escaped. */
  public List<String> notes() {
    return track.notes();
  }

  /** Returns the world frame of the attitudes and of the table. */
  public Frame frame() {
    return frame;
  }

  /** Returns the same estimate in another world frame. The body's axes stay the sensor's. */
  public Estimate withFrame(Frame world) {
    requireWorld("withFrame");
    return new Estimate(estimated, viewpoint, track, Require.present("world", world));
  }

  /**
   * Returns the same estimate with its heading from true north, in place of magnetic north.
   *
   * @param declination rad, positive where a compass points east of true north
   */
  public Estimate withDeclination(double declination) {
    requireWorld("withDeclination");
    Require.that(
        Math.abs(declination) <= Math.PI,
        "declination",
        declination,
        "from −π to π",
        "give radians, such as Math.toRadians(3.5) for 3.5° east");
    return from(new Viewpoint(declination, viewpoint.mounting(), viewpoint.origin()), frame);
  }

  /**
   * Returns the attitude of the vehicle that carries the sensor. Gains, covariances and biases stay
   * in the sensor's axes.
   *
   * @param sensorToVehicle [3,3], a rotation whose columns are the sensor's axes in the vehicle's
   */
  public Estimate withMounting(INDArray sensorToVehicle) {
    Quat mounting = Flat.rotation("sensorToVehicle", sensorToVehicle);
    return from(new Viewpoint(viewpoint.declination(), mounting, viewpoint.origin()), frame);
  }

  /**
   * Returns the turn since the first row, about the body's axes as they stood then. A filter knows
   * least in its first row, so take a smoother's estimate, or use {@link #relativeTo}.
   */
  public Estimate relativeToStart() {
    return relativeTo(track.time()[0]);
  }

  /** Returns the turn from the pose at a time, s. That pose takes the place of the world frame. */
  public Estimate relativeTo(double time) {
    double[] stamps = track.time();
    Require.that(
        time >= stamps[0] && time <= stamps[size() - 1],
        "time",
        time,
        "from " + Text.number(stamps[0]) + " to " + Text.number(stamps[size() - 1], 15),
        "give a time of the recording, in seconds");
    int row = 0;
    while (stamps[row] < time) {
      row++;
    }
    if (!new Quat().load(track.quaternions(), row).isFinite()) {
      throw new IllegalArgumentException(
          name() + " has no attitude at " + Text.number(time) + " s: choose another time.");
    }
    return from(new Viewpoint(0, viewpoint.mounting(), row), Frame.ENU);
  }

  private Estimate from(Viewpoint other, Frame world) {
    return new Estimate(estimated, other, other.of(estimated), world);
  }

  private void requireWorld(String method) {
    if (viewpoint.origin() != Viewpoint.NO_ORIGIN) {
      throw new IllegalStateException(
          "This estimate is relative to a pose, and has no north or up: call "
              + method
              + " on the estimate that it was made from.");
    }
  }

  /**
   * Returns t, world_ax, world_ay, world_az: the sensor's acceleration along this estimate's world
   * axes, m/s², with standard gravity removed. A degree of error in tilt leaves 0.17 m/s² of
   * gravity in it. A row is empty where the accelerometer measured nothing.
   *
   * @param recording the one that was filtered
   */
  public Table worldAcceleration(ImuRecording recording) {
    ImuSamples samples = Require.present("recording", recording).imuSamples();
    if (!Arrays.equals(samples.time(), track.time())) {
      throw new IllegalArgumentException(
          "The recording's times are not those of " + name() + ": give the one that it ran on.");
    }
    Require.heap("A table of " + size() + " rows", 56.0 * size(), "use a shorter recording");
    Quat q = viewpoint.world(estimated);
    Mat3 world = new Mat3().set(frame == Frame.ENU ? q : q.setProduct(Quat.enuToNed(), q));
    double[] accelerations = new double[3 * size()];
    Mat3 attitude = new Mat3();
    Vec3 a = new Vec3();
    for (int j = 0; j < size(); j++) {
      attitude.set(q.load(estimated.quaternions(), j));
      a.setProduct(attitude, a.load(samples.accelerometer(), j)).z -= ImuSamples.GRAVITY;
      a.setProduct(world, a).store(accelerations, j);
    }
    Table table = Columns.add(Table.create("Acceleration"), track.time(), "t");
    return Columns.add(table, accelerations, "world_ax", "world_ay", "world_az");
  }

  /**
   * Returns t, qw, qx, qy, qz, roll_deg, pitch_deg, yaw_deg, then any columns of the filter's own.
   * A covariance adds sigma_x_deg, sigma_y_deg and sigma_z_deg, the attitude's deviations about the
   * body's axes.
   */
  public Table table() {
    Require.heap("A table of " + size() + " rows", 128.0 * size(), "use a shorter recording");
    double[] quaternions = framed();
    double[] angles = new double[3 * size()];
    Quat q = new Quat();
    Vec3 v = new Vec3();
    for (int j = 0; j < size(); j++) {
      q.load(quaternions, j).euler(v).set(v.z, v.y, v.x).scale(180 / Math.PI).store(angles, j);
    }
    Table table = Columns.add(Table.create(name()), track.time(), "t");
    Columns.add(table, quaternions, "qw", "qx", "qy", "qz");
    Columns.add(table, angles, "roll_deg", "pitch_deg", "yaw_deg");
    track.columns().get().forEach(table::addColumns);
    return hasCovariances()
        ? Columns.add(table, deviations(), Reports.DEVIATIONS.toArray(String[]::new))
        : table;
  }

  private double[] deviations() {
    double[] degrees = new double[3 * size()];
    Arrays.setAll(
        degrees,
        i -> Math.toDegrees(Math.sqrt(Math.abs(track.covariances().get(i / 3, i % 3, i % 3)))));
    return degrees;
  }

  /** The track is from the viewpoint, but not turned to the {@link #frame}. */
  Track track() {
    return track;
  }

  private double[] framed() {
    return frame == Frame.ENU
        ? track.quaternions()
        : Viewpoint.turned(Quat.enuToNed(), track.quaternions(), new Quat());
  }

  @Override
  public String toString() {
    return (name() + " estimate of " + size() + " rows. " + String.join(" ", notes())).strip();
  }
}
