package so3lab.plot.scene;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Frame;
import so3lab.data.Recording;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.algebra.Quat;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve;

/** Attitudes over time, true or estimated, in the world frame that a figure is drawn in. */
@SuppressWarnings("ArrayRecordComponent") // Shared without copying, and never compared.
public record Attitudes(String name, Look look, double[] time, double[] quaternions, Frame frame) {

  /** Returns the estimates, all in the frame of the first, each with a name and look of its own. */
  public static List<Attitudes> of(List<Estimate> estimates) {
    estimates.forEach(estimate -> Require.present("An estimate", estimate));
    List<String> names = Labels.distinct(estimates.stream().map(Estimate::name).toList());
    List<Look> looks = Palette.filters(names);
    List<Attitudes> motions = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      var track = DataBridge.track(estimates.get(i));
      Frame frame = estimates.get(0).frame();
      motions.add(
          new Attitudes(names.get(i), looks.get(i), track.time(), track.quaternions(), frame));
    }
    return motions;
  }

  /** Returns the recording's truth in the frame of the estimates, or null if it has none. */
  public static Attitudes truth(Recording recording, List<Attitudes> estimates) {
    if (recording == null || (!recording.hasTruth() && !estimates.isEmpty())) {
      Require.positive("The number of estimates", estimates.size(), "give a filter's run");
      return null;
    }
    double[] quaternions = DataBridge.rawTruth(recording).quaternions();
    Frame frame = estimates.isEmpty() ? Frame.ENU : estimates.get(0).frame;
    return new Attitudes("Truth", Palette.TRUTH, DataBridge.rawTime(recording), quaternions, frame);
  }

  /** Returns a value for each of its rows, under its name and in its look. */
  public Curve curve(Curve.Kind kind, IntToDoubleFunction value) {
    return Curve.of(name, look, kind, time, value);
  }

  /** Returns the attitude in a row, NaN if it is unknown. */
  public Quat row(int row) {
    Quat q = new Quat().load(quaternions, row);
    return frame == Frame.NED ? q.setProduct(Quat.enuToNed(), q) : q;
  }

  /** Returns the attitude in the last row that is not after t; NaN outside the motion's time. */
  Quat at(double t) {
    double slack = 1e-9 * (time[time.length - 1] - time[0]);
    int found = Arrays.binarySearch(time, t + slack);
    int row = found < 0 ? -found - 2 : found;
    return row < 0 || t - slack > time[time.length - 1] ? new Quat().scale(Double.NaN) : row(row);
  }

  Range span() {
    return new Range(time[0], time[time.length - 1]);
  }
}
