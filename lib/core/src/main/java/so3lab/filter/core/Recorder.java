package so3lab.filter.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import so3lab.internal.Columns;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.Covariances;
import so3lab.internal.stream.Reports;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Track;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes down a run's state after each row. What it first reports late is missing until then. */
public final class Recorder {
  private final String name;
  private final double[] time;
  private final RunState state;
  private final double[] quaternions;
  private final double[] gains;
  private final Map<String, double[]> values = new LinkedHashMap<>();
  private final Quat q = new Quat();
  private Covariances covariances;
  private int rows;

  public Recorder(String name, double[] time, RunState state) {
    this.name = name;
    this.time = time;
    this.state = state;
    requireRoom(10);
    quaternions = new double[4 * time.length];
    gains = state.gain() == null ? null : new double[6 * time.length];
  }

  /** Adds the state's present state as the next row. */
  public void add() {
    state.quaternion(q).store(quaternions, rows);
    if (gains != null) {
      state.gain().store(gains, rows);
    }
    Reports reports = state.reports();
    reports.values().forEach(this::add);
    if (reports.states() > 0) {
      if (covariances == null) {
        covariances =
            new Covariances(reports.states(), missing(Covariances.width(reports.states())));
      }
      covariances.store(rows, reports);
    }
    rows++;
  }

  private void add(String key, double[] value) {
    if (!values.containsKey(key)) {
      values.put(key, missing(value.length));
    }
    System.arraycopy(value, 0, values.get(key), rows * value.length, value.length);
  }

  /** Returns the rows added. */
  public Track track(List<String> notes) {
    int n = time.length;
    Map<List<String>, double[]> series = new LinkedHashMap<>();
    values.forEach((key, all) -> series.put(Reports.columns(key, all.length / n), cut(all)));
    return new Track(
        name,
        cut(time),
        Track.withoutSignFlips(cut(quaternions)),
        gains == null ? null : cut(gains),
        () -> columns(series),
        List.copyOf(notes),
        covariances == null
            ? null
            : new Covariances(covariances.states(), cut(covariances.triangles())));
  }

  private static List<Column<?>> columns(Map<List<String>, double[]> series) {
    Table table = Table.create();
    series.forEach((names, flat) -> Columns.add(table, flat, names.toArray(String[]::new)));
    return new ArrayList<>(table.columns());
  }

  private double[] cut(double[] all) {
    return rows == time.length ? all : Arrays.copyOf(all, all.length / time.length * rows);
  }

  private double[] missing(int width) {
    requireRoom(width);
    double[] all = new double[Math.multiplyExact(width, time.length)];
    Arrays.fill(all, Double.NaN);
    return all;
  }

  private void requireRoom(int width) {
    Require.heap(
        name + " on " + time.length + " rows",
        8.0 * width * time.length,
        "use a shorter recording");
  }
}
