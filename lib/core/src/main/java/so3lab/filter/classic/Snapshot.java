package so3lab.filter.classic;

import java.util.Arrays;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * A filter without memory, which solves each row for its attitude. Where a direction is missing,
 * the gyro carries its last sample along; and where the directions fix no attitude, it carries R̂.
 */
abstract class Snapshot extends Kernel {
  private final Vec3[] latest;

  /** The reference that each direction had when it was last measured. */
  final Vec3[] references;

  Snapshot(Setup setup, int used) {
    super(setup.start(), null);
    latest = new Vec3[used];
    Arrays.setAll(latest, unused -> new Vec3());
    references = setup.references();
  }

  /** Sets R̂ from directions that are zero if never measured, or returns false if they fix none. */
  abstract boolean solve(Vec3[] directions);

  @Override
  public final void first(Row row) {
    step(row);
  }

  @Override
  public final void step(Row row) {
    take(row);
  }

  /** Takes a row, and returns whether it was solved. */
  final boolean take(Row row) {
    for (int i = 0; i < latest.length; i++) {
      Vec3 measured = row.directions[i];
      if (measured.dot(measured) > 0) {
        latest[i].set(measured);
        references[i].set(row.references[i]);
      } else {
        latest[i].setTransposedProduct(row.turnMatrix(), latest[i]);
      }
    }
    boolean solved = solve(latest);
    if (!solved) {
      turn(row.turn, row.turnMatrix());
    }
    return solved;
  }

  static IllegalArgumentException unsolvable(Setup setup, String problem) {
    return new IllegalArgumentException(
        setup.name()
            + " needs two references that are not parallel, but "
            + problem
            + ": give another direction, such as a magnetometer's, or use a filter with a gyro, such"
            + " as Filters.mekf().");
  }
}
