package so3lab.filter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import so3lab.filter.core.Setup;
import so3lab.geometry.Matrix;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Row;

/**
 * One row of one run, as a {@link CustomFilter} sees it. It is immutable.
 *
 * <p>g and k come from the filter's {@code withNoise}, or else from the data. A scenario gives the
 * deviations of single samples: a step adds (g dt)² I to the attitude's covariance, and a
 * direction's noise has the covariance k² I.
 */
public final class Sample {
  private final Setup setup;
  private final double time;
  private final double dt;
  private final Matrix gyro;
  private final List<Direction> directions;

  Sample(Setup setup, Row row) {
    this.setup = setup;
    time = row.time;
    dt = row.dt;
    gyro = column(row.gyro);
    List<Direction> measured = new ArrayList<>(row.directions.length);
    for (int i = 0; i < row.directions.length; i++) {
      if (row.directions[i].isFinite()) {
        measured.add(new Direction(setup, i, row));
      }
    }
    directions = Collections.unmodifiableList(measured);
  }

  /** Returns the time of this row, s. */
  public double time() {
    return time;
  }

  /** Returns the time since the row before, s. It is 0 where a log repeats a time stamp. */
  public double dt() {
    return dt;
  }

  /** Returns the measured angular velocity ω over that time, about the body's axes, rad/s. */
  public Matrix gyro() {
    return gyro;
  }

  /** Returns g, the gyro's noise, rad/s. */
  public double g() {
    return setup.g();
  }

  /** Returns the directions that were measured in this row, which may be none. */
  public List<Direction> directions() {
    return directions;
  }

  private static Matrix column(Vec3 v) {
    return Matrix.vector(v.x, v.y, v.z);
  }

  /** One measurement, y = Rᵀr + k ε. Neither vector is normalised. */
  public static final class Direction {
    private final Setup setup;
    private final int index;
    private final Matrix measured;
    private final Matrix reference;

    private Direction(Setup setup, int index, Row row) {
      this.setup = setup;
      this.index = index;
      measured = column(row.directions[index]);
      reference = column(row.references[index]);
    }

    /** Returns its number among the recording's directions, from 0. */
    public int index() {
      return index;
    }

    /** Returns y, the direction as the body sees it. */
    public Matrix measured() {
      return measured;
    }

    /** Returns r, the direction in the world at this row. */
    public Matrix reference() {
      return reference;
    }

    /** Returns k, the noise on each axis of y. */
    public double k() {
      return setup.k(index);
    }
  }
}
