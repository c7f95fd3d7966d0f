package so3lab.io.unit;

import static so3lab.io.common.Quantity.MAGNETOMETER;

import java.util.Arrays;
import so3lab.io.clock.Signals;
import so3lab.io.column.Group;
import so3lab.io.column.StatedUnit;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Overrides;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/** Puts the magnetometer in µT where its unit is known, and says if it is not the Earth's field. */
final class MagneticField {
  private static final double WEAKEST_FIELD = 18;
  private static final double STRONGEST_FIELD = 75;

  private MagneticField() {}

  /** Gives the field the gyro's axes, in place, if its maker's differ, and returns what it did. */
  static AxisMap settleAxes(Group group, Signals signals, Report report) {
    AxisMap axes = group.vendor().fieldAxes();
    if (axes == null) {
      return AxisMap.SAME;
    }
    if (new FieldTurning(signals.clock, signals.rates, signals.field, FieldTurning.LONG)
        .refutes(axes)) {
      report.add(
          MAGNETOMETER,
          "axes kept, since it turns with the gyro, unlike that of " + group.vendor().name);
      return AxisMap.SAME;
    }
    axes.apply(signals.field);
    report.add(
        MAGNETOMETER,
        "axes " + axes + ", since on " + group.vendor().name + " they differ from the gyro's");
    return axes;
  }

  /** Converts the field, [n,3], in place. */
  static void settle(Group group, double[] field, Overrides options, Report report) {
    StatedUnit stated = StatedUnit.of(group, options);
    if (stated.unit() != null) {
      stated.unit().apply(field);
    }
    report.add(MAGNETOMETER, stated + (stated.unit() != null ? "" : ", so left as it is"));
    int[] rows = Series.measured(field, 3);
    int[] held =
        Series.where(rows.length, k -> k > 0 && Series.sameRows(field, 3, rows[k], rows[k - 1]));
    if (group.vendor().repeatsField(group.sheet())) {
      Arrays.stream(held).forEach(k -> Series.blank(field, 3, rows[k]));
      String samples = Words.count(rows.length - held.length, "sample");
      report.add(MAGNETOMETER, samples + ", without " + group.vendor().name + "'s repeats of them");
    } else if (3 * held.length > rows.length && rows.length - held.length > 2) {
      report.add(
          MAGNETOMETER,
          "repeats its last value in " + Words.count(held.length, "row") + ", kept as written");
    }
    checkStrength(field, stated.unit() != null, report);
  }

  /** Warns of a field whose strength changes as it turns, or is not the Earth's. */
  private static void checkStrength(double[] magnetometer, boolean inMicrotesla, Report report) {
    double[] norms = Series.norms(magnetometer);
    double median = Series.median(norms);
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
              + ". Filters.imu() learns an offset as the sensor turns. For other filters fit a MagnetometerCalibration, or leave the sensor out with withColumns(Channel.MAGNETOMETER).");
    }
  }
}
