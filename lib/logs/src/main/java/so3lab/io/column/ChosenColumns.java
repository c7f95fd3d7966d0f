package so3lab.io.column;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Report;
import so3lab.io.sheet.Sheet;
import so3lab.io.sheet.TableSheet;

/**
 * The columns that make a log. All but the gyro and the accelerometer may be null.
 *
 * @param gravity what may have been taken out of the accelerometer
 * @param movement a flag for the rows in which the truth counts in a score
 */
public record ChosenColumns(
    Group gyro,
    Group accelerometer,
    Group gravity,
    Group magnetometer,
    Group truth,
    Group movement) {
  /** Chooses among the sheets, and reports what is left unused. */
  public static ChosenColumns in(
      List<Sheet> sheets, List<String> passedOver, Overrides options, Report report) {
    passedOver.stream().limit(5).forEach(why -> report.warn("Passed over: " + why));
    Catalog catalog = new Catalog(sheets, passedOver, options);
    Group gyro = catalog.gyro();
    Group accelerometer = catalog.accelerometer(gyro);
    Group truth = catalog.truth(gyro);
    Group gravity = catalog.gravity(accelerometer);
    Group field = catalog.magnetometer(gyro);
    var chosen = new ChosenColumns(gyro, accelerometer, gravity, field, truth, movement(truth));
    Inventory.reportUse(sheets, chosen.all(), options, report);
    if (truth == null
        && !catalog.quaternions().isEmpty()
        && !options.columns.containsKey(Quantity.TRUTH)) {
      report.add(
          Quantity.TRUTH,
          "none; %s may be the device's own estimate, and count as truth only with withColumns(Channel.TRUTH, …)"
              .formatted(catalog.quaternions().get(0)));
    }
    return chosen;
  }

  /** Returns BROAD's flag for the rows that count in a score, if it stands beside the truth. */
  private static Group movement(Group truth) {
    int column = truth == null ? -1 : truth.sheet().column("movement");
    return column < 0 || !(truth.sheet() instanceof TableSheet)
        ? null
        : new Group(truth.sheet(), truth.vendor(), Kind.QUATERNION, List.of(column), 0);
  }

  /** Returns those that there are, the gyro first. */
  public List<Group> all() {
    return Stream.of(gyro, accelerometer, gravity, magnetometer, truth, movement)
        .filter(Objects::nonNull)
        .toList();
  }
}
