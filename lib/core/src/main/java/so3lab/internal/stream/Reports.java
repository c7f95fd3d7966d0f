package so3lab.internal.stream;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.Require;
import so3lab.internal.algebra.Dense;
import so3lab.internal.algebra.Sym3;

/**
 * What a filter reports in one run beside R̂ and its gain: named values and a covariance. Each
 * stands until it is written again, and keeps its size.
 */
public final class Reports {
  /** The columns that an estimate's table makes of a covariance. */
  public static final List<String> DEVIATIONS =
      List.of("sigma_x_deg", "sigma_y_deg", "sigma_z_deg");

  private static final List<String> ATTITUDE =
      List.of("t", "qw", "qx", "qy", "qz", "roll_deg", "pitch_deg", "yaw_deg");

  private final Map<String, double[]> values = new LinkedHashMap<>();
  private double[] covariance;
  private int states;

  /** Returns the array that holds a named value, which starts as zeros. The caller writes to it. */
  public double[] slot(String name, int size) {
    double[] slot = values.get(name);
    if (slot == null) {
      requireFree(Require.name(name), size);
      slot = new double[size];
      values.put(name, slot);
    } else if (slot.length != size) {
      throw new IllegalArgumentException(
          "\"%s\" is reported with %s numbers, but had %s before: keep its size, or use two names."
              .formatted(name, size, slot.length));
    }
    return slot;
  }

  /** Returns the named values, in the order in which they were first reported. */
  public Map<String, double[]> values() {
    return Collections.unmodifiableMap(values);
  }

  /** Returns the gyro's bias, if the filter reports three numbers of that name, or else null. */
  public double[] bias() {
    double[] bias = values.get("bias");
    return bias != null && bias.length == 3 ? bias : null;
  }

  /** Returns the table's columns for a value: name; name_x, name_y, name_z; or name_1, name_2, … */
  public static List<String> columns(String name, int size) {
    return IntStream.range(0, size)
        .mapToObj(
            i -> size == 1 ? name : name + "_" + (size == 3 ? "xyz".substring(i, i + 1) : i + 1))
        .toList();
  }

  private void requireFree(String name, int size) {
    Stream<String> own =
        values.entrySet().stream().flatMap(e -> columns(e.getKey(), e.getValue().length).stream());
    List<String> taken =
        Stream.of(ATTITUDE.stream(), DEVIATIONS.stream(), own).flatMap(s -> s).toList();
    for (String column : columns(name, size)) {
      // Tablesaw takes no notice of case, nor of spaces at the ends.
      if (taken.stream().anyMatch(other -> other.strip().equalsIgnoreCase(column.strip()))) {
        throw new IllegalArgumentException(
            "The estimate's table has a column %s already: report \"%s\" under another name."
                .formatted(column, name));
      }
    }
  }

  /** Returns the covariance, m×m row by row, or null if none was reported. */
  public double[] covariance() {
    return covariance;
  }

  /** Returns m, which is 0 if no covariance was reported. */
  public int states() {
    return states;
  }

  /** Keeps this array as the covariance. */
  public void setCovariance(double[] matrix, int rows, int columns) {
    if (rows != columns || rows < 3 || (states > 0 && rows != states)) {
      throw new IllegalArgumentException(
          "The covariance is %s×%s, but must be %s: put the attitude's error first, then any other states."
              .formatted(
                  rows,
                  columns,
                  states > 0
                      ? states + "×" + states + ", as before"
                      : "square, and 3×3 or larger"));
    }
    covariance = matrix;
    states = rows;
  }

  /** Returns what shows that the covariance has broken down, or null. */
  public String fault() {
    double sum = 0;
    double least = 0;
    for (int i = 0; i < states; i++) {
      sum += Math.abs(covariance[i * states + i]);
      least = Math.min(least, covariance[i * states + i]);
    }
    if (covariance != null && !Dense.isFinite(covariance)) {
      return "its covariance is not finite; look for a division by zero, or a state without bound";
    }
    return least < -1e-12 * sum
        ? "its covariance has a negative variance; check the signs of its update, or use Joseph's form"
        : null;
  }

  /** Writes the symmetric part of the covariance's first 3×3 block to {@code out}. */
  public Sym3 attitudeCovariance(Sym3 out) {
    return out.set(at(0, 0), at(0, 1), at(0, 2), at(1, 1), at(1, 2), at(2, 2));
  }

  /** Returns an element of the covariance's symmetric part. */
  public double at(int i, int j) {
    return 0.5 * (covariance[i * states + j] + covariance[j * states + i]);
  }
}
