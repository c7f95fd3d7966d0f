package so3lab.io.clock;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import so3lab.io.column.ChosenColumns;
import so3lab.io.column.Group;
import so3lab.io.common.Kind;
import so3lab.io.common.Overrides;
import so3lab.io.common.Quantity;
import so3lab.io.common.Report;
import so3lab.io.common.Series;
import so3lab.io.common.Words;

/**
 * The numbers of a log on the gyro's clock, NaN where a sensor has no sample. They start as
 * written, and later stages change them in place. Those that a log lacks are null.
 */
public final class Signals {
  public final Clock clock;

  /** The gyro, the accelerometer and any gravity that came apart from it, each [n,3]. */
  public final double[] rates;

  public final double[] force;
  public final double[] gravity;

  /** The magnetometer, [n,3]. It becomes null if it turns out to have measured nothing. */
  public double[] field;

  /** The truth, [n,4], and the rows in which it counts in a score. */
  public final double[] attitudes;

  public final boolean[] scored;

  /** Loads the columns. Nothing else of their sheets is kept. */
  public Signals(ChosenColumns columns, Overrides options, Report report) {
    Alignment alignment = new Alignment(columns.all(), options, report);
    clock = alignment.clock;

    rates = load(alignment, columns.gyro(), true, report);
    force = load(alignment, columns.accelerometer(), true, report);
    gravity = alignment.values(columns.gravity(), false);
    field = load(alignment, columns.magnetometer(), false, report);
    attitudes =
        load(alignment, columns.truth(), options.columns.containsKey(Quantity.TRUTH), report);
    double[] moving = attitudes == null ? null : alignment.values(columns.movement(), false);
    scored = moving == null ? null : flags(moving, report);
    Gaps.settle(clock, sensors(), options, report);
  }

  private static double[] load(Alignment alignment, Group group, boolean needed, Report report) {
    if (group != null) {
      report.add(group.kind().channel, (group.kind() == Kind.GRAVITY ? "gravity " : "") + group);
    }
    return alignment.values(group, needed);
  }

  private static boolean[] flags(double[] flags, Report report) {
    boolean[] scored = new boolean[flags.length];
    int[] rows = Series.where(flags.length, j -> flags[j] > 0);
    Arrays.stream(rows).forEach(row -> scored[row] = true);
    report.add(
        Quantity.TRUTH, Words.count(rows.length, "row") + " marked as movement count in a score");
    return scored;
  }

  /** Returns the gyro, the accelerometer and any magnetometer. */
  public List<double[]> sensors() {
    return Stream.of(rates, force, field).filter(Objects::nonNull).toList();
  }
}
