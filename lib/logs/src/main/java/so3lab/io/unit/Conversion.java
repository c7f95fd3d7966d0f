package so3lab.io.unit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.io.clock.Clock;
import so3lab.io.clock.Signals;
import so3lab.io.column.ChosenColumns;
import so3lab.io.column.Group;
import so3lab.io.column.StatedUnit;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.vendor.Vendor;

/** Brings a log's signals, in place, to SI units and µT, and to one set of body axes. */
public final class Conversion {
  /** A sensor that is silent for this long at the start of a log is only starting up. */
  private static final double STARTING_SECONDS = 1;

  private final ChosenColumns columns;
  private final Signals signals;
  private final Clock clock;
  private final Overrides options;
  private final Report report;
  private final Map<Quantity, AxisMap> applied = new EnumMap<>(Quantity.class);

  public Conversion(ChosenColumns columns, Signals signals, Overrides options, Report report) {
    this.columns = columns;
    this.signals = signals;
    clock = signals.clock;
    this.options = options;
    this.report = report;
  }

  /**
   * Converts each sensor and the truth, and returns the axes that sensors were given in terms of
   * the file's.
   */
  public Map<Quantity, AxisMap> run() {
    boolean restored = signals.gravity != null && restoreGravity();
    if (!blankZeros(Quantity.ACCELEROMETER, signals.force)) {
      throw new Refusal(
          "The accelerometer %s has only zeros, or no sample beside the gyro's: check that it was switched on."
              .formatted(columns.accelerometer()));
    }
    if (signals.field != null && !blankZeros(Quantity.MAGNETOMETER, signals.field)) {
      signals.field = null;
    }
    applyStated(Quantity.GYRO, signals.rates);
    applyStated(Quantity.ACCELEROMETER, signals.force);
    applyStated(Quantity.MAGNETOMETER, signals.field);
    convertInertial(restored);
    if (signals.field != null) {
      applied.computeIfAbsent(
          Quantity.MAGNETOMETER,
          none -> MagneticField.settleAxes(columns.magnetometer(), signals, report));
      MagneticField.settle(columns.magnetometer(), signals.field, options, report);
    }
    if (signals.attitudes != null) {
      report.add(Quantity.TRUTH, "body to " + options.truthFrame);
      TrueAttitude.normalize(signals.attitudes, options.truthFrame, clock, report);
    }
    return applied;
  }

  /** Turns the whole log to the axes that the user asked for, if any. */
  public void turnBody() {
    if (options.bodyAxes != null) {
      signals.sensors().forEach(options.bodyAxes::apply);
      if (signals.attitudes != null) {
        TrueAttitude.turn(signals.attitudes, options.bodyAxes);
      }
      report.add("source", "turned to the axes " + options.bodyAxes);
    }
  }

  private boolean restoreGravity() {
    StatedUnit own = StatedUnit.of(columns.accelerometer(), options);
    StatedUnit other = StatedUnit.of(columns.gravity(), options);
    // Gravity shows its own unit, which in one app's file differs from that of the acceleration.
    Unit shown = Gravity.unitOf(Series.median(Series.norms(signals.gravity)));
    Unit unit = shown != null ? shown : other.isFirm() ? other.unit() : null;
    double ratio = own.isFirm() && unit != null ? unit.factor() / own.unit().factor() : 1;
    boolean restored = Gravity.restore(signals.force, signals.gravity, ratio);
    if (restored) {
      report.add(Quantity.ACCELEROMETER, "plus gravity, " + columns.gravity());
    }
    return restored;
  }

  /**
   * Blanks the zeros that devices write until a sensor's first sample comes, and that no real
   * sensor reads. Returns whether any sample is left.
   */
  private boolean blankZeros(Quantity channel, double[] vectors) {
    Vec3 v = new Vec3();
    int[] zeros = Series.where(vectors.length / 3, j -> v.load(vectors, j).dot(v) == 0);
    for (int row : zeros) {
      Series.blank(vectors, 3, row);
    }
    int n = zeros.length;
    boolean leading = n > 0 && zeros[n - 1] == n - 1 && 2 * n < clock.time().length;
    if (leading && clock.time()[n - 1] < STARTING_SECONDS) {
      report.add(channel, "zero, and so not measured, in the first " + Words.count(n, "row"));
    } else if (n > 0) {
      report.warn(
          "The %s is exactly zero in %s, first at %s, which count as not measured."
              .formatted(Words.name(channel), Words.count(n, "row"), clock.where(zeros[0])));
    }
    return Series.measured(vectors, 3).length > 0;
  }

  /** Applies the zero level and the axes that the user stated for a sensor, if there is one. */
  private void applyStated(Quantity channel, double[] values) {
    List<Double> zero = options.zeros.get(channel);
    if (values != null && zero != null) {
      Arrays.setAll(values, i -> values[i] - zero.get(i % 3));
      List<String> levels = zero.stream().map(Words::number).toList();
      report.add(channel, "zero at " + Words.list(levels) + ", as you stated");
    }
    AxisMap axes = options.axes.get(channel);
    if (values != null && axes != null) {
      axes.apply(values);
      applied.put(channel, axes);
      report.add(channel, "axes " + axes + ", as you stated");
    }
  }

  private void convertInertial(boolean restored) {
    Group gyro = columns.gyro();
    Group accelerometer = columns.accelerometer();
    double[] rates = signals.rates;
    double[] force = signals.force;
    boolean removed =
        !restored
            && accelerometer.kind() == Kind.LINEAR
            && accelerometer.vendor().lacksGravity(accelerometer.sheet()) != null;
    StatedUnit stated = StatedUnit.of(accelerometer, options);
    double scale = stated.isFirm() ? stated.unit().factor() : 1;
    double[] norms = removed ? Series.norms(force) : Gravity.strengths(force, clock, scale);
    Turning turning = new Turning(clock, rates, force);
    double g = Series.median(norms) * scale > 3 ? ImuSamples.GRAVITY / scale : 1 / scale;
    GyroUnit gyroUnit = new GyroUnit(gyro, signals, turning, g, report);
    Unit rateUnit = gyroUnit.settle(StatedUnit.of(gyro, options), Series.median(norms) > 3);
    double[] carried = turning.strengths(gyroUnit.isContradicted() ? 0 : rateUnit.factor());
    Unit forceUnit = Gravity.settle(accelerometer, stated, norms, carried, removed, report);
    rateUnit.apply(rates);
    forceUnit.apply(force);
    if (!removed && !options.axes.containsKey(Quantity.ACCELEROMETER)) {
      Vendor vendor = accelerometer.vendor();
      // Acceleration and gravity come apart mostly from phones.
      Vendor.Sign sign =
          restored && vendor.name.isEmpty()
              ? Vendor.Sign.BY_PLATFORM
              : vendor.signIn(accelerometer.sheet(), report);
      applied.put(Quantity.ACCELEROMETER, Gravity.settleSign(sign, forceUnit, force, report));
    }
  }
}
