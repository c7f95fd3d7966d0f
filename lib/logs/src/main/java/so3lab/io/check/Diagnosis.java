package so3lab.io.check;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.io.clock.Clock;
import so3lab.io.clock.Signals;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Quantity;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;
import so3lab.io.unit.FieldTurning;
import so3lab.io.unit.Turning;

/** Warnings about sensors that were read rightly but will mislead a filter. Units are SI and µT. */
public final class Diagnosis {
  /** Just below the smallest common range of a gyro, 125 deg/s. */
  private static final double SMALLEST_RANGE = 1.7;

  private static final int SHORTEST_FLAT = 3;

  private Diagnosis() {}

  /**
   * Runs every check.
   *
   * @param applied the axes that sensors have been given already, which a cure must include
   */
  public static void check(Signals signals, Map<Quantity, AxisMap> applied, Report report) {
    saturation(signals.rates, signals.clock, report);
    coverage(Quantity.ACCELEROMETER, signals.force, signals.clock, report);
    if (signals.field != null) {
      coverage(Quantity.MAGNETOMETER, signals.field, signals.clock, report);
    }
    axes(signals, applied, report);
    if (signals.attitudes != null) {
      truth(signals.attitudes, signals.force, report);
    }
  }

  /** Notes what a user can compare with the recording as it was made. */
  public static void describe(Signals signals, Report report) {
    double[] t = signals.clock.time();
    double step = signals.clock.step();
    report.add("rows", String.valueOf(t.length));
    report.add("duration", Text.number(t[t.length - 1]) + " s");
    report.add("rate", step > 0 ? Words.number(1 / step) + " Hz" : "unknown");
    start(signals.force, report);
  }

  /** Warns of an axis that stays flat at its extreme. */
  private static void saturation(double[] gyro, Clock clock, Report report) {
    int n = gyro.length / 3;
    for (int axis = 0; axis < 3; axis++) {
      int i = axis;
      double top =
          IntStream.range(0, n).mapToDouble(j -> Math.abs(gyro[3 * j + i])).max().orElse(0);
      int[] flat = Series.where(n, j -> Math.abs(gyro[3 * j + i]) >= 0.9999 * top);
      if (top <= SMALLEST_RANGE || flat.length < 2 * SHORTEST_FLAT) {
        continue;
      }
      int repeats = Series.where(n, j -> j > 0 && Series.sameRows(gyro, 3, j, j - 1)).length;
      int shortest = 3 * repeats > n ? 4 * SHORTEST_FLAT : SHORTEST_FLAT;
      // A simulated rate that steps between constant values is flat too, but is never approached.
      boolean approached =
          Series.where(n, j -> Math.abs(Math.abs(gyro[3 * j + i]) / top - 0.75) < 0.24).length > 0;
      for (int k = 0, run = 1; k + 1 < flat.length && approached; k++) {
        boolean same =
            flat[k + 1] == flat[k] + 1 && gyro[3 * flat[k] + i] == gyro[3 * flat[k + 1] + i];
        run = same ? run + 1 : 1;
        // A smooth peak may be flat too, in a gyro's coarse steps, but only briefly.
        if (run >= shortest && flat.length >= 2 * shortest) {
          report.warn(
              "The gyro is saturated: %s stays at %s deg/s in %s, first near %s. The turn beyond that is lost, so record with a wider range."
                  .formatted(
                      "xyz".charAt(i),
                      Words.number(Math.toDegrees(top)),
                      Words.count(flat.length, "row"),
                      clock.where(flat[k])));
          return;
        }
      }
    }
  }

  /** Warns of a sensor that is silent for long while the gyro runs. */
  private static void coverage(Quantity channel, double[] vectors, Clock clock, Report report) {
    int n = vectors.length / 3;
    int[] rows = Series.measured(vectors, 3);
    int longest = 0;
    int from = 0;
    for (int k = 0; k <= rows.length; k++) {
      int start = k == 0 ? 0 : rows[k - 1] + 1;
      int silent = (k == rows.length ? n : rows[k]) - start;
      from = silent > longest ? start : from;
      longest = Math.max(longest, silent);
    }
    if (longest * clock.step() > 1 && longest > Math.min(n / 4, 10 * (n / rows.length))) {
      report.warn(
          "The %s has no sample from %s s to %s s, so a filter has only the gyro's word for what it measures there."
              .formatted(
                  Words.name(channel),
                  Words.number(clock.time()[Math.max(0, from - 1)]),
                  Words.number(clock.time()[from + longest - 1])));
    }
  }

  /** Warns of a sensor that turns with the gyro only if its axes are exchanged. */
  private static void axes(Signals signals, Map<Quantity, AxisMap> applied, Report report) {
    Turning gravity = new Turning(signals.clock, signals.rates, signals.force);
    List<AxisMap> forceAxes = gravity.betterAxes(1);
    List<AxisMap> mirrored = forceAxes.isEmpty() ? gravity.betterAxes(-1) : List.of();
    if (!mirrored.isEmpty() && !gravity.proves(-1)) {
      List<AxisMap> undone = mirrored.stream().map(AxisMap::oppositeInverse).toList();
      report.warn(
          "The gyro's axes seem to be a mirror image of the accelerometer's"
              + cure(Quantity.GYRO, applied, undone));
    }
    if (!forceAxes.isEmpty()) {
      report.warn(
          "The accelerometer's axes seem to differ from the gyro's"
              + cure(Quantity.ACCELEROMETER, applied, forceAxes)
              + " The opposite signs fit too, and turn the device upside down.");
    }
    List<AxisMap> fieldAxes =
        signals.field == null
            ? List.of()
            : new FieldTurning(signals.clock, signals.rates, signals.field, FieldTurning.LONG)
                .betterAxes();
    if (!fieldAxes.isEmpty()) {
      report.warn(
          "The magnetometer's axes seem to differ from the gyro's"
              + cure(Quantity.MAGNETOMETER, applied, fieldAxes)
              + (fieldAxes.size() == 1
                  ? " The opposite signs fit too, and put north in the south."
                  : " On an MPU-9250 they are y,x,-z, and on an ICM-20948 x,-y,-z."));
    }
  }

  /** Prescribes the axes that fit, unless several do. */
  private static String cure(
      Quantity sensor, Map<Quantity, AxisMap> applied, List<AxisMap> fitting) {
    return fitting.size() == 1
        ? ": the two turn together under withAxes(Channel.%s, \"%s\")."
            .formatted(sensor, fitting.get(0).after(applied.getOrDefault(sensor, AxisMap.SAME)))
        : ", but level motion, or any that keeps to one axis, cannot tell which are right. Take them from the data sheet and give them with withAxes(Channel.%s, axes), or record again while tilting the device every way."
            .formatted(sensor);
  }

  /** Warns of a truth under which the accelerometer does not point up on average. */
  private static void truth(double[] quaternions, double[] accelerometer, Report report) {
    Quat q = new Quat();
    Vec3 a = new Vec3();
    Vec3 turned = new Vec3();
    Mat3 r = new Mat3();
    Vec3 sum = new Vec3();
    Vec3 inverse = new Vec3();
    int count = 0;
    for (int j = 0; j < accelerometer.length / 3; j++) {
      if (q.load(quaternions, j).isFinite() && a.load(accelerometer, j).isFinite()) {
        sum.add(1, turned.setProduct(r.set(q), a));
        inverse.add(1, turned.setTransposedProduct(r, a));
        count++;
      }
    }
    double whole = count * ImuSamples.GRAVITY;
    // An accelerometer that clips has a mean that is short, but still straight up.
    boolean clipped = sum.z > 0.6 * whole && Math.hypot(sum.x, sum.y) < 0.02 * sum.z;
    if (count > 0 && sum.z < 0.85 * whole && !clipped) {
      String cause =
          sum.z < -0.85 * whole
              ? "Its world has z the other way: see withTruthFrame"
              : inverse.z > 0.85 * whole
                  ? "It seems to map world to body: negate its x, y and z in the file"
                  : "Check the order of its columns, its body axes and its clock";
      report.warn(
          "The truth does not fit the accelerometer, which should point up. " + cause + ".");
    }
  }

  /** Notes which axis points up at first, by which a user can check a sign that no data shows. */
  private static void start(double[] force, Report report) {
    int row = Series.measured(force, 3)[0];
    for (int i = 0; i < 3; i++) {
      double share = force[3 * row + i] / ImuSamples.GRAVITY;
      if (Math.abs(Math.abs(share) - 1) < 0.2) {
        report.add(
            Quantity.ACCELEROMETER,
            (share < 0 ? "-" : "") + "xyz".charAt(i) + " points up at first");
        return;
      }
    }
  }
}
