package so3lab.study;

import java.util.Arrays;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.internal.Columns;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;
import tech.tablesaw.api.Table;

/**
 * An estimate's error against a recording's truth, split as in the BROAD benchmark (Laidig, Caruso,
 * Cereatti and Seel, 2021). With e = q̂ q⁻¹, the total error is 2 acos |e_w|, the heading error,
 * about the world's vertical, is 2 atan |e_z / e_w|, and the inclination error is 2 acos √(e_w² +
 * e_z²).
 */
public final class Accuracy {
  private Accuracy() {}

  /** Returns t, total_deg, heading_deg, inclination_deg, missing in rows that have no truth. */
  public static Table overTime(Recording recording, Estimate estimate) {
    Track track = matching(recording, estimate);
    Table table = Columns.add(Table.create(track.name()), track.time(), "t");
    return Columns.add(
        table,
        errors(DataBridge.rawTruth(recording), track),
        "total_deg",
        "heading_deg",
        "inclination_deg");
  }

  /**
   * Returns a row for each estimate: filter, total_rms_deg, heading_rms_deg, inclination_rms_deg,
   * scored_rows. Rows are scored where the truth is known and, if the log marks its movement as
   * BROAD's do, only while it moves.
   */
  public static Table summary(Recording recording, Estimate... estimates) {
    Require.positive(
        "The number of estimates", estimates.length, "give one, from filter.run(recording)");
    Rows rows = new Rows();
    for (Estimate estimate : estimates) {
      Track track = matching(recording, estimate);
      Truth truth = DataBridge.rawTruth(recording);
      double[] errors = errors(truth, track);
      Vec3 sum = new Vec3();
      Vec3 e = new Vec3();
      int scored = 0;
      for (int j = 0; j < track.time().length; j++) {
        if (e.load(errors, j).isFinite() && (truth.scored() == null || truth.scored()[j])) {
          sum.add(1, e.set(e.x * e.x, e.y * e.y, e.z * e.z));
          scored++;
        }
      }
      Require.positive(
          "The number of rows to score",
          scored,
          "use a recording whose truth covers some of its movement");
      rows.put("filter", track.name()).put("total_rms_deg", Math.sqrt(sum.x / scored));
      rows.put("heading_rms_deg", Math.sqrt(sum.y / scored));
      rows.put("inclination_rms_deg", Math.sqrt(sum.z / scored)).put("scored_rows", scored);
    }
    return rows.table("RMS error against the truth");
  }

  /** Returns the estimate's track, which must follow the recording's rows but may end early. */
  static Track matching(Recording recording, Estimate estimate) {
    Track track = DataBridge.track(Require.present("estimate", estimate));
    double[] time = DataBridge.rawTime(Require.present("recording", recording));
    int n = track.time().length;
    if (n > time.length || !Arrays.equals(time, 0, n, track.time(), 0, n)) {
      throw new IllegalArgumentException(
          "The estimate "
              + track.name()
              + " has "
              + n
              + " rows up to t = "
              + Text.number(track.time()[n - 1])
              + " s, which are not the rows of this "
              + recording
              + ": give it the recording's own time.");
    }
    return track;
  }

  /** Returns [n,3]: total, heading and inclination in degrees. */
  private static double[] errors(Truth truth, Track track) {
    int n = track.time().length;
    Require.heap("The errors of " + n + " rows", 24.0 * n, "use a shorter recording");
    double[] errors = new double[3 * n];
    Quat estimate = new Quat();
    Quat e = new Quat();
    Vec3 angles = new Vec3();
    for (int j = 0; j < n; j++) {
      e.setProduct(
          estimate.load(track.quaternions(), j), e.load(truth.quaternions(), j).conjugate());
      double tilt = e.x * e.x + e.y * e.y;
      double spin = e.z * e.z;
      angles
          .set(angle(tilt + spin), angle(spin == 0 ? 0 : spin / (spin + e.w * e.w)), angle(tilt))
          .store(errors, j);
    }
    return errors;
  }

  private static double angle(double squaredHalfSine) {
    return Math.toDegrees(Math.sqrt(Metric.SquaredAngle.fromHalfSine(squaredHalfSine)));
  }
}
