package so3lab.io.clock;

import java.util.List;
import org.apache.commons.collections4.IterableUtils;
import so3lab.io.column.TimeColumn;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Refusal;
import so3lab.io.common.Unit;
import so3lab.io.common.Words;
import so3lab.io.sheet.Preamble;
import so3lab.io.text.Stamps;
import so3lab.io.vendor.Vendor;
import so3lab.io.vendor.Vendors;

/**
 * The unit of a column of time stamps.
 *
 * @param reason how it is known
 * @param isGuess whether only the size of the step speaks for it
 */
record TimeUnits(Unit unit, String reason, boolean isGuess) {
  private static final List<Unit> COMMON =
      List.of(Unit.SECOND, Unit.MILLISECOND, Unit.MICROSECOND, Unit.NANOSECOND);

  /** Less than a factor of 1000 apart, so that at most one common unit gives a rate between. */
  private static final double SLOWEST_GUESS = 4;

  private static final double FASTEST_GUESS = 3500;

  /**
   * Finds the unit.
   *
   * @param first the first stamp, as written
   * @param step the usual step, as written
   */
  static TimeUnits of(
      TimeColumn column, Stamps stamps, double first, double step, Overrides options) {
    if (stamps.areClockTimes()) {
      return new TimeUnits(Unit.SECOND, "dates or times of day", false);
    }
    if (options.units.containsKey(Quantity.TIME)) {
      return known(options.units.get(Quantity.TIME), "as you stated");
    }
    Unit stated = column.headerUnit();
    stated = stated != null ? stated : Preamble.unit(column.sheet(), Quantity.TIME);
    if (stated != null) {
      if (!isPossible(step, stated)) {
        throw ask(column, step, "in " + stated.label() + ", as the file says, is no IMU's rate");
      }
      return known(stated, "as the file states");
    }
    if (Double.isNaN(step)) {
      return known(Unit.SECOND, "of no weight with one row");
    }
    Double rate = Preamble.rate(column.sheet());
    if (rate != null) {
      double factor = Math.pow(10, Math.rint(-Math.log10(rate * step)));
      if (Math.abs(rate * step * factor - 1) < 0.1) {
        Unit common = IterableUtils.find(COMMON, u -> Math.abs(u.factor() / factor - 1) < 1e-9);
        Unit unit = common != null ? common : new Unit(Words.number(factor) + " s", factor);
        return known(unit, "since that gives the rate that the file states");
      }
    }
    Vendor vendor = Vendors.of(column.sheet());
    Unit usual = vendor.unit(column.sheet(), Quantity.TIME);
    if (usual != null && isPossible(step, usual)) {
      return known(usual, "as " + vendor.name + " writes it");
    }
    return fromSize(column, first, step);
  }

  private static TimeUnits fromSize(TimeColumn column, double first, double step) {
    for (Unit unit : COMMON) {
      boolean isDate = first * unit.factor() > 9e8 && first * unit.factor() < 4e9;
      if (isDate && step * unit.factor() < 0.9 && isPossible(step, unit)) {
        return known(unit, "since the stamps are then dates, counted from 1970");
      }
    }
    if (step < 0.9 && isPossible(step, Unit.SECOND) && step > 2e-5) {
      String reason = "since a step of " + Words.number(step) + " fits no other unit";
      return new TimeUnits(Unit.SECOND, reason, step < 1 / FASTEST_GUESS);
    }
    if (first > 30_000 && first < 80_000 && step < 1e-5 && isPossible(step, Unit.DAY)) {
      return known(Unit.DAY, "since the stamps are a spreadsheet's dates");
    }
    if (Math.abs(step - 1) < 0.1) {
      throw ask(column, step, "may be a second, a millisecond or a count of samples");
    }
    for (Unit unit : COMMON) {
      double rate = 1 / (step * unit.factor());
      if (rate >= SLOWEST_GUESS && rate <= FASTEST_GUESS) {
        String reason =
            "since no other unit makes a step of " + Words.number(step) + " an IMU's rate";
        return new TimeUnits(unit, reason, true);
      }
    }
    throw ask(column, step, "does not show its unit");
  }

  private static TimeUnits known(Unit unit, String reason) {
    return new TimeUnits(unit, reason, false);
  }

  private static boolean isPossible(double step, Unit unit) {
    return Double.isNaN(step) || (step * unit.factor() < 3 && step * unit.factor() > 5e-6);
  }

  private static Refusal ask(TimeColumn column, double step, String doubt) {
    return new Refusal(
        "The time %s has a step of %s, which %s. State its unit with LogOptions.defaults().withUnit(Channel.TIME, \"ms\"), or the sample rate with withSampleRate(hertz)."
            .formatted(column, Words.number(step), doubt));
  }

  @Override
  public String toString() {
    return reason.startsWith("dates") ? reason : unit.label() + ", " + reason;
  }
}
