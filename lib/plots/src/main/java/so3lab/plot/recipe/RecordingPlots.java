package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Frame;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Samples;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import so3lab.plot.scene.Attitudes;
import tech.tablesaw.api.Table;

/** Figures of one run, read straight from the arrays of its recording and estimates. */
public final class RecordingPlots {
  /** Beyond this pitch, a small turn of the body can swing roll and yaw a long way. */
  private static final double NEAR_LOCK_DEG = 80;

  /** Beyond this pitch, roll and yaw are not defined separately, and are left out. */
  private static final double LOCKED_DEG = 89.99;

  private static final double LEAP_DEG = 20;
  private static final int MOST_DIRECTIONS = 7;

  private RecordingPlots() {}

  /** The recording may be null. */
  public static Picture trajectories(Recording recording, List<Estimate> estimates) {
    List<Attitudes> motions = new ArrayList<>(Attitudes.of(estimates));
    Attitudes truth = Attitudes.truth(recording, motions);
    if (truth != null) {
      motions.add(0, truth);
    }
    Curve shade = nearLock(motions.get(0));
    var pitch = motions.stream().map(m -> m.curve(Kind.LINE, i -> euler(m, i).y)).toList();
    List<Panel> panels =
        List.of(
            wrapping("Roll (°)", motions, shade, angles -> angles.z),
            new Panel("Pitch (°)", pitch),
            wrapping("Yaw (°)", motions, shade, angles -> angles.x));
    String what = truth == null ? "Estimated" : estimates.isEmpty() ? "True" : "True and estimated";
    String frame = motions.get(0).frame() == Frame.NED ? ", NED" : "";
    return new Picture(
        what + " attitude (Z-Y-X Euler angles" + frame + ")", new LineChart(Labels.TIME, panels));
  }

  private static Panel wrapping(
      String label, List<Attitudes> motions, Curve shade, ToDoubleFunction<Vec3> pick) {
    var curves = motions.stream().map(m -> m.curve(Kind.ANGLE, i -> unlessLocked(m, i, pick)));
    return new Panel(label, Stream.concat(curves, Stream.ofNullable(shade)).toList());
  }

  /** Returns roll or yaw, or NaN to break the line where gimbal lock has made it leap. */
  private static double unlessLocked(Attitudes motion, int row, ToDoubleFunction<Vec3> pick) {
    Vec3 angles = euler(motion, row);
    double value = pick.applyAsDouble(angles);
    if (Math.abs(angles.y) <= NEAR_LOCK_DEG) {
      return value;
    }
    double leap =
        Math.IEEEremainder(value - pick.applyAsDouble(euler(motion, Math.max(0, row - 1))), 360);
    return Math.abs(angles.y) > LOCKED_DEG || Math.abs(leap) > LEAP_DEG ? Double.NaN : value;
  }

  /** Returns (yaw, pitch, roll) in degrees. */
  private static Vec3 euler(Attitudes motion, int row) {
    return motion.row(row).euler(new Vec3()).scale(180 / Math.PI);
  }

  /** Returns a shade over the times near gimbal lock, or null if there are none. */
  private static Curve nearLock(Attitudes motion) {
    double limit = Math.sin(Math.toRadians(NEAR_LOCK_DEG));
    IntToDoubleFunction near =
        i -> {
          var q = motion.row(i);
          double sinPitch = 2 * (q.w * q.y - q.x * q.z);
          return Math.abs(sinPitch) > limit ? 1 : Double.NaN;
        };
    if (IntStream.range(0, motion.time().length).noneMatch(i -> near.applyAsDouble(i) > 0)) {
      return null;
    }
    String name = "near gimbal lock (|pitch| > " + Text.number(NEAR_LOCK_DEG) + "°)";
    return Curve.of(name, Palette.solid(Pen.MUTED), Kind.SHADE, motion.time(), near);
  }

  public static Picture gains(List<Estimate> estimates) {
    List<Attitudes> motions = Attitudes.of(estimates);
    List<String> without =
        estimates.stream().filter(e -> !e.hasGains()).map(Estimate::name).toList();
    String cure = "give the run of a filter that has one, such as Filters.mekf()";
    Require.positive(
        "The number of estimates with a gain", estimates.size() - without.size(), cure);
    List<Panel> panels =
        List.of(
            new Panel("Largest", eigenvalue(estimates, motions, values -> values.z)),
            new Panel("Middle", eigenvalue(estimates, motions, values -> values.y)),
            new Panel("Smallest", eigenvalue(estimates, motions, values -> values.x)));
    return new Picture(
        "Eigenvalues of the gain P" + absent(without), new LineChart(Labels.TIME, panels));
  }

  private static List<Curve> eigenvalue(
      List<Estimate> estimates, List<Attitudes> motions, ToDoubleFunction<Vec3> pick) {
    List<Curve> curves = new ArrayList<>();
    for (int k = 0; k < estimates.size(); k++) {
      double[] gains = DataBridge.track(estimates.get(k)).gains();
      Attitudes motion = motions.get(k);
      if (gains != null) {
        IntToDoubleFunction value =
            i -> pick.applyAsDouble(new Sym3().load(gains, i).eigenvalues(new Vec3()));
        curves.add(motion.curve(Kind.LINE, value));
      }
    }
    return curves;
  }

  /** Returns a panel for the column of this name, or for each that starts with it and a _. */
  public static Picture reported(String name, List<Estimate> estimates) {
    Require.positive("The number of estimates", estimates.size(), "give a filter's run");
    List<Attitudes> motions = Attitudes.of(estimates);
    Map<String, List<Curve>> curves = new LinkedHashMap<>();
    Set<String> known = new LinkedHashSet<>();
    List<String> without = new ArrayList<>(motions.stream().map(Attitudes::name).toList());
    for (int k = 0; k < estimates.size(); k++) {
      Table table = estimates.get(k).table();
      Attitudes motion = motions.get(k);
      known.addAll(table.columnNames());
      for (String column : table.columnNames()) {
        if (column.equals(name) || column.startsWith(name + "_")) {
          double[] values = TablePlots.numbers(table, column, null);
          curves
              .computeIfAbsent(column, unused -> new ArrayList<>())
              .add(motion.curve(Kind.LINE, i -> values[i]));
          without.remove(motion.name());
        }
      }
    }
    if (curves.isEmpty() || curves.size() > Layers.MOST_PANELS) {
      throw new IllegalArgumentException(
          "The estimates have %s columns for \"%s\", but a figure shows 1 to %s: choose from %s."
              .formatted(curves.size(), name, Layers.MOST_PANELS, known));
    }
    List<Panel> panels = new ArrayList<>();
    curves.forEach((column, lines) -> panels.add(new Panel(Labels.of(column), lines)));
    return new Picture(Labels.name(name) + absent(without), new LineChart(Labels.TIME, panels));
  }

  private static String absent(List<String> names) {
    return names.isEmpty() ? "" : " (none in " + String.join(", ", names) + ")";
  }

  public static Picture sensors(Recording recording) {
    List<Panel> panels = new ArrayList<>();
    String title = "Sensors, in the body frame";
    if (recording instanceof ImuRecording log) {
      ImuSamples imu = DataBridge.imuSamples(log);
      panels.add(vector("Gyro (rad/s)", imu.time(), imu.gyro(), 0));
      panels.add(vector("Accel. (m/s²)", imu.time(), imu.accelerometer(), 0));
      if (log.hasMagnetometer()) {
        panels.add(vector("Mag. (µT, or raw)", imu.time(), imu.magnetometer(), 0));
      }
    } else {
      Samples samples = DataBridge.samples(recording);
      panels.add(vector("Gyro (rad/s)", samples.time(), samples.gyro(), 0));
      for (int i = 0; i < Math.min(MOST_DIRECTIONS, samples.count()); i++) {
        panels.add(vector("Direction " + (i + 1), samples.time(), samples.directions(), i));
      }
      if (samples.count() > MOST_DIRECTIONS) {
        title += " (the first " + MOST_DIRECTIONS + " of " + samples.count() + " directions)";
      }
    }
    return new Picture(title, new LineChart(Labels.TIME, panels));
  }

  /** Returns the x, y and z of one of the vectors that each row of a flat array holds. */
  private static Panel vector(String label, double[] time, double[] flat, int index) {
    int width = flat.length / time.length;
    List<Curve> curves = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      int offset = 3 * index + axis;
      Look look = new Look(Palette.AXES.get(axis), Pen.stroke(1));
      String name = "xyz".substring(axis, axis + 1);
      curves.add(Curve.of(name, look, Kind.SENSOR, time, i -> flat[width * i + offset]));
    }
    return new Panel(label, curves);
  }
}
