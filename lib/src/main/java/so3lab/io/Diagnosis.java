package so3lab.io;

import so3lab.internal.ImuSamples;
import so3lab.internal.Quat;
import so3lab.internal.Vec3;

/** Warnings about sensors that were read rightly but will mislead a filter. Units are SI and µT. */
final class Diagnosis {
  /** Just below the smallest common range of a gyro, 125 deg/s. */
  private static final double SMALLEST_RANGE = 1.7;

  private static final double WEAKEST_FIELD = 18;
  private static final double STRONGEST_FIELD = 75;

  private Diagnosis() {}

  /** Warns of an axis that stays flat at its extreme. */
  static void saturation(double[] gyro, Clock clock, Report report) {
    int n = gyro.length / 3;
    int repeats = Series.where(n, j -> j > 0 && Series.sameRows(gyro, 3, j, j - 1)).length;
    int shortest = 3 * repeats > n ? 12 : 3;
    for (int axis = 0; axis < 3; axis++) {
      int i = axis;
      double peak = 0;
      for (int j = 0; j < n; j++) {
        peak = Math.max(peak, Math.abs(gyro[3 * j + i]));
      }
      double top = peak;
      int[] flat = Series.where(n, j -> Math.abs(gyro[3 * j + i]) >= 0.9999 * top);
      // A simulated rate that steps between constant values is flat too, but is never approached.
      boolean approached =
          Series.where(n, j -> Math.abs(Math.abs(gyro[3 * j + i]) / top - 0.75) < 0.24).length > 0;
      for (int k = 0, run = 1; k + 1 < flat.length && top > SMALLEST_RANGE && approached; k++) {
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

  /** Warns of a field whose strength changes as it turns, or is not the Earth's. */
  static void field(double[] magnetometer, boolean inMicrotesla, Report report) {
    double[] norms = Series.norms(magnetometer);
    double median = Series.quantile(norms, 0.5);
    double low = Series.quantile(norms, 0.1);
    double high = Series.quantile(norms, 0.9);
    String fault = null;
    if (high - low > 0.25 * median) {
      fault = "varies from " + Words.number(low) + " to " + Words.number(high);
    } else if (inMicrotesla && (median < WEAKEST_FIELD || median > STRONGEST_FIELD)) {
      fault = "is " + Words.number(median) + " µT, while the Earth's is 22 to 67";
    }
    if (fault != null) {
      report.warn(
          "The magnetometer is uncalibrated or disturbed: the field's strength "
              + fault
              + ". Heading will be off. Fit a MagnetometerCalibration, or leave the sensor out with"
              + " withColumns(Channel.MAGNETOMETER).");
    }
  }

  /** Warns of a sensor that is silent for long while the gyro runs. */
  static void coverage(Channel channel, double[] vectors, Clock clock, Report report) {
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
  static void axes(Clock clock, double[] gyro, double[] force, double[] field, Report report) {
    Axes forceAxes = new Turning(clock.time(), clock.step(), gyro, force).betterAxes();
    if (forceAxes != null) {
      report.warn(
          "Gravity turns with the gyro only if the accelerometer's axes are taken as %s, or the opposite of that. Check which sensor's axes differ, and correct them with withAxes(channel, axes)."
              .formatted(forceAxes));
    }
    Axes fieldAxes =
        field == null ? null : new Turning(clock.time(), clock.step(), gyro, field).betterAxes();
    if (fieldAxes != null) {
      report.warn(
          "The magnetometer's axes seem to differ from the gyro's, as on an MPU-9250: it turns with the gyro under withAxes(Channel.MAGNETOMETER, \"%s\"). The opposite signs fit too, and put north in the south."
              .formatted(fieldAxes));
    }
  }

  /** Warns of a truth under which the accelerometer does not point up on average. */
  static void truth(double[] quaternions, double[] accelerometer, Report report) {
    Quat q = new Quat();
    Vec3 a = new Vec3();
    Vec3 scratch = new Vec3();
    Vec3 sum = new Vec3();
    Vec3 inverse = new Vec3();
    int count = 0;
    for (int j = 0; j < accelerometer.length / 3; j++) {
      if (q.load(quaternions, j).isFinite() && a.load(accelerometer, j).isFinite()) {
        sum.add(1, Turning.rotate(q, a, scratch));
        inverse.add(1, Turning.rotate(q.conjugate(), a.load(accelerometer, j), scratch));
        count++;
      }
    }
    double whole = count * ImuSamples.GRAVITY;
    if (count > 0 && sum.z < 0.85 * whole) {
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
}
