package so3lab.io.column;

import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Unit;
import so3lab.io.sheet.Preamble;

/**
 * A sensor's unit before the data is consulted.
 *
 * @param unit null if nothing states it
 * @param reason how it is known
 */
public record StatedUnit(Unit unit, Authority by, String reason) {
  /** Who says so, from the one that the data cannot overrule to no one. */
  public enum Authority {
    USER,
    FILE,
    VENDOR,
    PLAIN_NAMES,
    NOBODY
  }

  public static StatedUnit of(Group group, Overrides options) {
    Quantity channel = group.kind().channel;
    if (options.units.containsKey(channel)) {
      return new StatedUnit(options.units.get(channel), Authority.USER, "as you stated");
    }
    Unit unit = group.headerUnit();
    if (unit != null) {
      return new StatedUnit(unit, Authority.FILE, "from the header");
    }
    unit = Preamble.unit(group.sheet(), channel);
    if (unit != null) {
      return new StatedUnit(unit, Authority.FILE, "from a line above the header");
    }
    unit = group.vendor().unit(group.sheet(), channel);
    if (unit != null) {
      return new StatedUnit(unit, Authority.VENDOR, "as " + group.vendor().name + " writes it");
    }
    if (group.isPlain() && group.vendor().name.isEmpty() && channel != Quantity.MAGNETOMETER) {
      unit = channel == Quantity.GYRO ? Unit.RADIANS : Unit.METRES;
      return new StatedUnit(unit, Authority.PLAIN_NAMES, "as the plain names mean");
    }
    return new StatedUnit(null, Authority.NOBODY, "not stated");
  }

  public boolean isFirm() {
    return by == Authority.USER || by == Authority.FILE || by == Authority.VENDOR;
  }

  @Override
  public String toString() {
    return unit == null ? "unit " + reason : unit.label() + ", " + reason;
  }
}
