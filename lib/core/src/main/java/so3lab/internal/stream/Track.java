package so3lab.internal.stream;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import so3lab.internal.algebra.Quat;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/**
 * The flat arrays behind an estimate. Nobody writes to them once they are here.
 *
 * @param name the filter's name
 * @param time [n], s
 * @param quaternions [n,4], unit, body to world, with no change of sign from row to row
 * @param gains [n,6], the upper triangle of P in the body frame, or null if the filter has none
 * @param columns makes the further columns of the table, afresh on each call
 * @param notes what a reader of the estimate must know
 * @param covariances those that the filter reported, or null
 */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record Track(
    String name,
    double[] time,
    double[] quaternions,
    double[] gains,
    Supplier<List<Column<?>>> columns,
    List<String> notes,
    Covariances covariances) {

  /** Takes the estimate of a filter that reports no covariance. */
  public Track(
      String name,
      double[] time,
      double[] quaternions,
      double[] gains,
      Supplier<List<Column<?>>> columns,
      List<String> notes) {
    this(name, time, quaternions, gains, columns, notes, null);
  }

  /** Returns the same rows with other notes. */
  public Track withNotes(List<String> others) {
    return new Track(name, time, quaternions, gains, columns, List.copyOf(others), covariances);
  }

  /** Returns the same rows under another name. */
  public Track withName(String other) {
    return new Track(other, time, quaternions, gains, columns, notes, covariances);
  }

  /**
   * Returns the further columns as flat [n,k] arrays, under the names that {@link Reports#columns}
   * spread out. True is 1.
   */
  public Map<String, double[]> values() {
    List<Column<?>> all = columns.get();
    List<String> names = all.stream().map(Column::name).toList();
    Map<String, double[]> values = new LinkedHashMap<>();
    for (int first = 0, size; first < all.size(); first += size) {
      String stem = names.get(first).replaceFirst("_[x1]$", "");
      size = all.size() - first;
      while (size > 1 && !names.subList(first, first + size).equals(Reports.columns(stem, size))) {
        size--;
      }
      double[] flat = new double[size * time.length];
      for (int i = 0; i < size; i++) {
        Column<?> column = all.get(first + i);
        double[] numbers =
            column instanceof BooleanColumn flags
                ? flags.asDoubleArray()
                : ((NumericColumn<?>) column).asDoubleArray();
        for (int j = 0; j < numbers.length; j++) {
          flat[size * j + i] = numbers[j];
        }
      }
      values.put(size == 1 ? names.get(first) : stem, flat);
    }
    return values;
  }

  /** Negates quaternions in place so that each lies in the hemisphere of the one before. */
  public static double[] withoutSignFlips(double[] quaternions) {
    Quat previous = new Quat();
    Quat q = new Quat();
    for (int i = 0; i < quaternions.length / 4; i++) {
      if (q.load(quaternions, i).dot(previous) < 0) {
        q.scale(-1).store(quaternions, i);
      }
      if (q.isFinite()) {
        previous.set(q);
      }
    }
    return quaternions;
  }
}
