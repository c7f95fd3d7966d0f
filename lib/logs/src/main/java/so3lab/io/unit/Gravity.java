package so3lab.io.unit;

import java.util.Arrays;
import java.util.List;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.io.clock.Clock;
import so3lab.io.column.Group;
import so3lab.io.column.StatedUnit;
import so3lab.io.column.StatedUnit.Authority;
import so3lab.io.common.AxisMap;
import so3lab.io.common.Kind;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.vendor.Vendor.Sign;

/** Makes the accelerometer a specific force in m/s²: its unit, its sign, and gravity put back. */
final class Gravity {
  /** How long a log must rest at first for that to show gravity, s. */
  private static final double REST = 0.5;

  private Gravity() {}

  /**
   * Adds a separate gravity vector to an accelerometer that lacks it, and returns whether it did.
   *
   * @param ratio what turns the gravity's unit into the accelerometer's
   */
  static boolean restore(double[] accelerometer, double[] gravity, double ratio) {
    Vec3 a = new Vec3();
    Vec3 g = new Vec3();
    double along = 0;
    double whole = 0;
    for (int j = 0; j < gravity.length / 3; j++) {
      if (a.load(accelerometer, j).isFinite() && g.load(gravity, j).scale(ratio).isFinite()) {
        along += a.dot(g);
        whole += g.dot(g);
      }
    }
    if (!(Math.abs(along) < 0.5 * whole)) {
      return false;
    }
    for (int i = 0; i < gravity.length; i++) {
      accelerometer[i] += ratio * gravity[i];
    }
    return true;
  }

  /** Returns the unit in which a steady strength is that of gravity, or null. */
  static Unit unitOf(double strength) {
    for (Unit unit : List.of(Unit.METRES, Unit.G)) {
      double ratio = strength * unit.factor() / ImuSamples.GRAVITY;
      if (ratio > 0.7 && ratio < 1.4) {
        return unit;
      }
    }
    return null;
  }

  /**
   * Returns the lengths that best show gravity: those of a rest at the start, if the rest of the
   * log disagrees, as a flight does; and otherwise all.
   *
   * @param scale what turns them into m/s², or 1 if that is not known
   */
  static double[] strengths(double[] force, Clock clock, double scale) {
    double[] all = Series.norms(force);
    int rows = Math.min(force.length / 3, Math.max(5, (int) (REST / clock.step())));
    double[] first = Series.norms(Arrays.copyOf(force, 3 * rows));
    Unit unit = unitOf(scale * Series.median(first));
    boolean rests =
        unit != null
            && Series.share(
                    first, a -> Math.abs(a * scale * unit.factor() / ImuSamples.GRAVITY - 1) < 0.1)
                > 0.9;
    return rests && !(Series.isSteady(all) && unit.equals(unitOf(scale * Series.median(all))))
        ? first
        : all;
  }

  /**
   * Settles the unit, and warns if gravity is missing.
   *
   * @param carried the lengths of the accelerometer's means in a frame carried by the gyro
   * @param removed whether the format is known to have taken gravity out
   */
  static Unit settle(
      Group group,
      StatedUnit stated,
      double[] norms,
      double[] carried,
      boolean removed,
      Report report) {
    double[] strengths = Series.isSteady(norms) ? norms : carried;
    double strength = Series.median(strengths);
    boolean steady = Series.isSteady(strengths);
    // In violent motion the means scatter, but nothing keeps up 6 g.
    boolean large = strength > 6 && strength < 3 * ImuSamples.GRAVITY;
    Unit shown = removed ? null : steady ? unitOf(strength) : large ? Unit.METRES : null;
    String evidence = "since its strength is " + Words.number(strength);
    Unit unit = stated.unit();
    String reason = stated.reason();
    boolean fits = unit != null && Unit.METRES.equals(unitOf(strength * unit.factor()));
    // Some loggers' scale, which should lead to g, leads to m/s².
    double metres = stated.by() == Authority.VENDOR ? unit.factor() / ImuSamples.GRAVITY : 0;
    if (steady && shown == null && Unit.METRES.equals(unitOf(strength * metres))) {
      unit = new Unit(Words.number(metres) + " m/s²", metres);
      reason = "and not g, " + evidence;
    } else if (shown != null && !fits && stated.by() != Authority.USER) {
      if (stated.by() == Authority.FILE && Series.isSteady(norms) && group.kind() != Kind.LINEAR) {
        throw ask(
            group,
            "the file says %s, but it looks like %s, %s"
                .formatted(unit.label(), shown.label(), evidence));
      }
      if (stated.by() != Authority.FILE) {
        unit = shown;
        reason = evidence;
      }
    } else if (!stated.isFirm() && !steady && strength > 0.7 && strength < 3 && !removed) {
      throw ask(
          group,
          "its strength wavers around %s, as it would in g during violent motion, or in m/s² with gravity removed"
              .formatted(Words.number(strength)));
    } else if (unit == null || (!stated.isFirm() && strength > 5 * ImuSamples.GRAVITY)) {
      String cause =
          strength > 5 * ImuSamples.GRAVITY ? "be in mg or raw counts" : "have gravity removed";
      throw ask(
          group,
          "its strength of %s is neither 1 nor 9.81, so it may %s"
              .formatted(Words.number(strength), cause));
    }
    report.add(Quantity.ACCELEROMETER, unit.label() + ", " + reason);
    warn(group, strength * unit.factor(), Series.isSteady(norms), removed, report);
    return unit;
  }

  private static void warn(
      Group group, double strength, boolean steady, boolean removed, Report report) {
    if (removed) {
      report.warn(group.vendor().lacksGravity(group.sheet()));
    } else if (strength < 0.5 * ImuSamples.GRAVITY) {
      report.warn(
          "Gravity is missing: the accelerometer %s averages %s m/s², not 9.81, so no filter can find the tilt. Export the acceleration with gravity included, or the gravity vector beside it; or correct the unit with withUnit."
              .formatted(group, Words.number(strength)));
    } else if (Math.abs(strength / ImuSamples.GRAVITY - 1) > (steady ? 0.1 : 1)) {
      report.warn(
          "The accelerometer reads %s m/s² for gravity, not 9.81: check its unit, its zero level and its calibration, and state the first two with withUnit and withZero."
              .formatted(Words.number(strength)));
    }
  }

  private static Refusal ask(Group group, String doubt) {
    return new Refusal(
        "The unit of the accelerometer %s is in doubt: %s. State it with %s, or \"m/s^2\", \"mg\", or a scale such as \"1/16384 g\"."
            .formatted(group, doubt, Words.option(Words.withUnit(Quantity.ACCELEROMETER, "g"))));
  }

  /**
   * Gives the accelerometer the sign of the specific force, in place, and returns what it did.
   *
   * @param sign what is known of the file's
   * @param unit the unit that the file had
   */
  static AxisMap settleSign(Sign sign, Unit unit, double[] force, Report report) {
    if (sign == Sign.OPPOSITE || (sign == Sign.OPPOSITE_IF_IN_G && unit.equals(Unit.G))) {
      AxisMap.OPPOSITE.apply(force);
      report.add(Quantity.ACCELEROMETER, "negated, since iOS reports it pointing down at rest");
      return AxisMap.OPPOSITE;
    }
    if (sign != Sign.SAME) {
      report.add(Quantity.ACCELEROMETER, "sign as written, since the file does not name an iPhone");
      // Whoever starts a recording sees the screen, so that it or the phone's top points up.
      int first = Series.measured(force, 3)[0];
      if (force[3 * first + 1] + force[3 * first + 2] < 0) {
        report.warn(
            "As written, the device starts face down or upside down. An iPhone reports the opposite sign, and the file does not say what made it. For an iPhone that started face up, use withAxes(Channel.ACCELEROMETER, \"-x,-y,-z\").");
      }
    }
    return AxisMap.SAME;
  }
}
