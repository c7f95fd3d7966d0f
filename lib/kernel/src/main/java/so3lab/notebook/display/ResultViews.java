package so3lab.notebook.display;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import so3lab.control.Flight;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Text;
import so3lab.internal.stream.Track;
import so3lab.io.ImuLog;
import so3lab.study.AllanDeviation;
import so3lab.study.Audit;
import so3lab.study.Study;
import tech.tablesaw.api.Table;

/** How the library's results look as the value of a cell. */
final class ResultViews {
  /** A longer series is not turned into a table just to show its ends. */
  private static final int MOST_ROWS = 200_000;

  private static final int ENDS = 3;

  private ResultViews() {}

  static View table(Table table) {
    return new View().heading(table.name()).grid(Grid.of(table));
  }

  static View study(Study study) {
    Table summary = study.summary();
    int runs = summary.intColumn("runs").getInt(0);
    return new View()
        .heading(
            (summary.containsColumn("loop") ? "RMS pointing error over " : "RMS error over ")
                + runs
                + (runs == 1 ? " run" : " runs"))
        .grid(Grid.withIntervals(summary.rejectColumns("runs")))
        .caption(
            runs == 1
                ? "One run gives no confidence interval."
                : "± gives the 95% confidence interval.")
        .remarks("Note", study.notes());
  }

  static View flight(Flight flight) {
    return new View()
        .heading(flight.toString())
        .grid(Grid.of(flight.table(), 2 * ENDS + 1, ENDS))
        .remarks("Note", flight.notes());
  }

  static View audit(Audit audit) {
    return table(audit.summary()).remarks("Note", audit.notes());
  }

  static View allan(AllanDeviation noise) {
    return table(noise.summary()).remarks("Note", noise.notes());
  }

  static View log(ImuLog log) {
    return table(log.summary()).remarks("Warning", log.warnings());
  }

  static View recording(Recording recording) {
    String sensors =
        recording instanceof ImuRecording imu
            ? (imu.hasMagnetometer()
                ? "gyro, accelerometer and magnetometer"
                : "gyro and accelerometer")
            : "gyro and " + directions(DataBridge.samples(recording).count());
    View view =
        new View()
            .heading(recording + ": " + sensors + (recording.hasTruth() ? ", with truth" : ""));
    return recording.size() > MOST_ROWS
        ? view.caption("table() gives its rows.")
        : view.grid(Grid.of(recording.table(), 2 * ENDS + 1, ENDS));
  }

  private static String directions(int count) {
    return count + (count == 1 ? " direction" : " directions");
  }

  static View estimate(Estimate estimate) {
    double[] time = DataBridge.track(estimate).time();
    String span = Text.number(time[time.length - 1] - time[0]);
    View view =
        new View()
            .heading(
                estimate.name()
                    + " estimate of "
                    + time.length
                    + " rows over "
                    + span
                    + " s, in "
                    + estimate.frame());
    if (time.length > MOST_ROWS) {
      view.add(Grid.of(ends(estimate).table(), 2 * ENDS, ENDS))
          .caption("table() gives all its rows and columns.");
    } else {
      view.grid(Grid.of(estimate.table(), 2 * ENDS + 1, ENDS));
    }
    return view.remarks("Note", estimate.notes());
  }

  /** Returns the first and last rows, and one between them that a grid leaves out. */
  private static Estimate ends(Estimate estimate) {
    Track all = DataBridge.track(estimate);
    double[] time = ends(all.time(), 1);
    Track few = new Track(all.name(), time, ends(all.quaternions(), 4), null, List::of, List.of());
    return DataBridge.estimate(few).withFrame(estimate.frame());
  }

  private static double[] ends(double[] flat, int width) {
    return DoubleStream.concat(
            Arrays.stream(flat, 0, (ENDS + 1) * width),
            Arrays.stream(flat, flat.length - ENDS * width, flat.length))
        .toArray();
  }
}
