package so3lab.control;

import java.util.Arrays;
import java.util.List;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.core.Recorder;
import so3lab.internal.Columns;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Noise;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Transcript;
import tech.tablesaw.api.Table;

/** One run of a {@link Loop}. It is immutable. If the loop diverged, it ends early, with a note. */
public final class Flight {
  private static final String[] COLUMNS = {
    "t",
    "pointing_deg",
    "estimation_deg",
    "command_x",
    "command_y",
    "command_z",
    "effort",
    "margin",
    "account",
    "cost",
    "disturbance_energy"
  };

  private static final int WITHOUT_CERTIFICATE = 7;

  private final String name;
  private final double[] entries;
  private final int width;
  private final Recording recording;
  private final Track estimate;
  private final double settlingTime;
  final double[] targets;

  Flight(LoopRun run, String name) {
    this.name = name;
    Certificate books = run.certificate;
    width = books == null ? WITHOUT_CERTIFICATE : COLUMNS.length;
    Require.heap(
        "A flight of " + run.rows + " rows", 16.0 * width * run.rows, "shorten the scenario");
    Transcript transcript = new Transcript(run.model, run.rows);
    double[] time = new double[run.rows];
    Recorder recorder = new Recorder(name, time, run.estimate);
    double[] all = new double[width * run.rows];
    double energy = books == null ? 0 : books.accounts.of(run.source.truth());
    double cost = 0;
    int j = 0;
    for (double effort = 0; run.step(); effort = run.effort, j++) {
      Row row = run.row;
      Quat truth = run.source.truth();
      transcript.add(row, run.source);
      recorder.add();
      time[j] = row.time;
      double[] entry = {
        row.time,
        degrees(run.separation),
        degrees(run.estimate.separation(truth)),
        run.command.x,
        run.command.y,
        run.command.z,
        run.effort
      };
      System.arraycopy(entry, 0, all, width * j, entry.length);
      if (books != null) {
        cost += row.dt * (4 * run.separation + Math.pow(books.terms.rho() * effort, 2));
        energy += row.dt * power(row, run.source, run.model.noise());
        System.arraycopy(
            new double[] {books.margin, books.accounts.of(truth), cost, energy},
            0,
            all,
            width * j + entry.length,
            4);
      }
    }
    entries = Arrays.copyOf(all, width * j);
    recording = DataBridge.recording(transcript.samples(), transcript.truth());
    estimate = recorder.track(run.notes());
    settlingTime = run.failure == null ? run.settledAt : Double.NaN;
    targets = Arrays.copyOf(run.path.attitudes(), 4 * j);
  }

  /** Returns |δ|² + Σ|εᵢ|² in a row. */
  private static double power(Row row, Source source, Noise noise) {
    Vec3 v = new Vec3().set(source.rate()).add(-1, row.gyro).scale(1 / noise.g());
    double power = v.dot(v);
    Mat3 truth = new Mat3().set(source.truth());
    for (int i = 0; i < row.directions.length; i++) {
      v.setTransposedProduct(truth, row.references[i])
          .add(-1, row.directions[i])
          .scale(1 / noise.k()[i]);
      power += v.isFinite() ? v.dot(v) : 0;
    }
    return power;
  }

  private static double degrees(double separation) {
    return Math.toDegrees(2 * Math.asin(Math.sqrt(Math.min(1, separation))));
  }

  /** Returns the loop's name. */
  public String name() {
    return name;
  }

  /**
   * Returns t, pointing_deg (the body from the target), estimation_deg (the estimate from the
   * body), command_x, command_y, command_z, and effort: the command's size, less the target's rate
   * on the rate-commanded body. With a certificate, the ledger follows: margin, account (qᵀMq at
   * the truth), cost (Σ dt (c + ρ² effort²)) and disturbance_energy, which includes the first
   * account.
   */
  public Table table() {
    return Columns.add(Table.create(name), entries, Arrays.copyOf(COLUMNS, width));
  }

  /** Returns what the sensors read, with the body's attitude as its truth. */
  public Recording recording() {
    return recording;
  }

  /** Returns what the filter believed. */
  public Estimate estimate() {
    return DataBridge.estimate(estimate);
  }

  /**
   * Returns the time from which it stayed within the settling angle, s, or NaN if it ended outside.
   */
  public double settlingTime() {
    return settlingTime;
  }

  /** Returns what a reader must know: the filter's notes, a torque at its limit, a divergence. */
  public List<String> notes() {
    return estimate.notes();
  }

  @Override
  public String toString() {
    return "Flight of %s: %s rows, %s"
        .formatted(
            name,
            recording.size(),
            Double.isNaN(settlingTime)
                ? "not settled"
                : "settled at " + Text.number(settlingTime, 4) + " s");
  }
}
