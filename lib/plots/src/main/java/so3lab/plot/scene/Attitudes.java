package so3lab.plot.scene;

import java.util.ArrayList;
import java.util.List;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Frame;
import so3lab.data.Recording;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.plot.canvas.Labels;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Range;

/** Attitudes over time, true or estimated, in the world frame that a figure is drawn in. */
public final class Attitudes {
  public final String name;
  public final Look look;
  public final double[] time;
  public final Frame frame;
  private final double[] quaternions;

  private Attitudes(String name, Look look, double[] time, double[] quaternions, Frame frame) {
    this.name = name;
    this.look = look;
    this.time = time;
    this.quaternions = quaternions;
    this.frame = frame;
  }

  /** Returns the estimates, all in the frame of the first, each with a name and look of its own. */
  public static List<Attitudes> of(List<Estimate> estimates) {
    estimates.forEach(estimate -> Require.present("An estimate", estimate));
    List<String> names = Labels.distinct(estimates.stream().map(Estimate::name).toList());
    List<Look> looks = Palette.filters(names);
    List<Attitudes> motions = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      var track = DataBridge.track(estimates.get(i));
      motions.add(
          new Attitudes(
              names.get(i),
              looks.get(i),
              track.time(),
              track.quaternions(),
              estimates.get(0).frame()));
    }
    return motions;
  }

  /** Returns the recording's truth in the frame of the estimates, or null if it has none. */
  public static Attitudes truth(Recording recording, List<Attitudes> estimates) {
    if (recording == null || (!recording.hasTruth() && !estimates.isEmpty())) {
      Require.positive("The number of estimates", estimates.size(), "give a filter's run");
      return null;
    }
    return new Attitudes(
        "Truth",
        Palette.TRUTH,
        DataBridge.rawTime(recording),
        DataBridge.rawTruth(recording).quaternions(),
        estimates.isEmpty() ? Frame.ENU : estimates.get(0).frame);
  }

  /** Returns the attitude in a row, NaN if it is unknown. */
  public Quat row(int row) {
    Quat q = new Quat().load(quaternions, row);
    return frame == Frame.NED ? q.setProduct(Quat.enuToNed(), q) : q;
  }

  /** Returns the attitude in the last row that is not after t; NaN outside the motion's time. */
  Quat at(double t) {
    double slack = 1e-9 * (time[time.length - 1] - time[0]);
    int low = -1;
    int high = time.length;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (time[middle] <= t + slack) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low < 0 || t - slack > time[time.length - 1] ? new Quat().scale(Double.NaN) : row(low);
  }

  Range span() {
    return new Range(time[0], time[time.length - 1]);
  }
}
