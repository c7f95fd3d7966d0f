package so3lab.io;

import java.nio.file.Path;
import java.util.List;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Require;
import so3lab.internal.stream.Covariances;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;
import so3lab.io.table.MatStruct;
import so3lab.study.Study;
import so3lab.study.StudyBridge;
import tech.tablesaw.api.Table;

/**
 * Results as MAT files, for MATLAB and for SciPy's {@code loadmat}.
 *
 * <p>A variable has a row for each of n samples, except that matrices are stacked as MATLAB does
 * it: {@code covariance(:, :, j)}. Quaternions are (w, x, y, z), body to world. A variable whose
 * content is unknown is left out. A name that MATLAB would refuse is changed, so that H∞ becomes
 * {@code Hinf}.
 *
 * <p>The file appears whole or not at all. If it cannot be written, a {@link LogException} says
 * why.
 */
public final class Mat {
  /** Where each element of a symmetric 3×3 matrix stands in its upper triangle. */
  private static final int[] TRIANGLE = {0, 1, 2, 1, 3, 4, 2, 4, 5};

  private Mat() {}

  /**
   * Writes t and gyro. An IMU's recording adds accelerometer and magnetometer, and {@link
   * ImuLog#read(Path...)} reads it back. Any other adds directions (n×3×p) and references (p×3, or
   * n×3×p if they move). The truth is true_quaternions, true_bias and movement, which is 1 in the
   * rows that count in a score. A log's warnings are its notes.
   */
  public static void write(Recording recording, Path path) {
    int n = Require.present("recording", recording).size();
    MatStruct file = file(recording instanceof ImuLog log ? log.warnings() : List.of());
    file.rows("t", DataBridge.rawTime(recording), n, 1);
    if (recording instanceof ImuRecording sensors) {
      ImuSamples imu = DataBridge.imuSamples(sensors);
      file.rows("gyro", imu.gyro(), n, 3).rows("accelerometer", imu.accelerometer(), n, 3);
      file.rows("magnetometer", imu.magnetometer(), n, 3);
    } else {
      Samples all = DataBridge.samples(recording);
      file.rows("gyro", all.gyro(), n, 3).rows("directions", all.directions(), n, 3, all.count());
      file.rows("references", all.moving(), n, 3, all.count());
      file.rows("references", all.moving() == null ? all.references() : null, all.count(), 3);
    }
    if (recording.hasTruth()) {
      Truth truth = DataBridge.rawTruth(recording);
      file.rows("true_quaternions", truth.quaternions(), n, 4)
          .rows("true_bias", truth.bias(), n, 3);
      if (truth.scored() != null) {
        file.put("movement", j -> truth.scored()[j] ? 1 : 0, n, 1);
      }
    }
    LogException.write(path, file::writeTo);
  }

  /**
   * Writes name, frame, t, quaternions, roll_deg, pitch_deg, yaw_deg, gain (3×3×n), covariance
   * (m×m×n), notes, and the struct values, which holds what the filter reported, such as {@code
   * values.bias}.
   */
  public static void write(Estimate estimate, Path path) {
    Track track = DataBridge.track(Require.present("estimate", estimate));
    Table table = estimate.table();
    int n = estimate.size();
    MatStruct file = file(estimate.notes()).put("name", estimate.name());
    file.put("frame", estimate.frame().name());
    file.columns(table.selectColumns("t", "roll_deg", "pitch_deg", "yaw_deg"));
    file.put("quaternions", i -> table.doubleColumn(1 + i / n).getDouble(i % n), n, 4);
    if (estimate.hasGains()) {
      file.put("gain", i -> track.gains()[i / 9 * 6 + TRIANGLE[i % 9]], 3, 3, n);
    }
    if (estimate.hasCovariances()) {
      Covariances p = track.covariances();
      int m = p.states();
      file.put("covariance", i -> p.get(i / (m * m), i % m, i / m % m), m, m, n);
    }
    MatStruct values = new MatStruct();
    track.values().forEach((name, flat) -> values.rows(name, flat, n, flat.length / n));
    LogException.write(path, file.put("values", values)::writeTo);
  }

  /**
   * Writes t, notes, and the struct filters. That has a struct for each filter, with its name, its
   * row of {@link Study#summary}, rms_deg at each time, and the struct per_run, with its rows of
   * {@link Study#perRun}.
   */
  public static void write(Study study, Path path) {
    List<StudyBridge.Errors> all = StudyBridge.errors(Require.present("study", study));
    Table summary = study.summary().removeColumns(0);
    Table runs = study.perRun().removeColumns(0);
    int n = all.get(0).rmsDeg().length;
    MatStruct filters = new MatStruct();
    for (int f = 0; f < all.size(); f++) {
      StudyBridge.Errors errors = all.get(f);
      MatStruct filter = new MatStruct().put("name", errors.filter()).columns(summary.rows(f));
      Table own = runs.inRange(f * errors.runs(), (f + 1) * errors.runs());
      filter.rows("rms_deg", errors.rmsDeg(), n, 1).put("per_run", new MatStruct().columns(own));
      filters.put(errors.filter(), filter);
    }
    MatStruct file = file(study.notes()).put("t", j -> j * all.get(0).step(), n, 1);
    LogException.write(path, file.put("filters", filters)::writeTo);
  }

  /**
   * Writes each column as a variable, and their names as they stand in column_names. Text and dates
   * become cells of text, longs stay int64, and booleans become 0 and 1.
   */
  public static void write(Table table, Path path) {
    List<String> names = Require.present("table", table).columnNames();
    LogException.write(path, new MatStruct().put("column_names", names).columns(table)::writeTo);
  }

  /** The format's number also tells the reader of logs that the units are SI. */
  private static MatStruct file(List<String> notes) {
    return new MatStruct().put("so3lab_format", i -> 1, 1, 1).put("notes", notes);
  }
}
