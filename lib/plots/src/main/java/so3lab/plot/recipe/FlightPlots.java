package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import so3lab.control.ControlBridge;
import so3lab.control.Flight;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.Frame;
import so3lab.data.Recording;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.stream.Track;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Picture;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Panel;
import so3lab.plot.scene.Attitudes;
import so3lab.plot.scene.Replay;
import tech.tablesaw.api.Table;

/** Figures of closed loops. */
public final class FlightPlots {
  private FlightPlots() {}

  public static Picture overTime(Flight... flights) {
    List<Attitudes> bodies = bodies(flights);
    List<Table> tables = Stream.of(flights).map(Flight::table).toList();
    List<Panel> panels = new ArrayList<>();
    for (String column : List.of("pointing_deg", "effort", "margin")) {
      List<Curve> curves = new ArrayList<>();
      for (int i = 0; i < flights.length; i++) {
        if (tables.get(i).containsColumn(column)) {
          curves.add(
              bodies.get(i).curve(Curve.Kind.LINE, tables.get(i).doubleColumn(column)::getDouble));
        }
      }
      if (!curves.isEmpty()) {
        String label = column.equals("pointing_deg") ? "Pointing error (°)" : Labels.of(column);
        panels.add(new Panel(label, curves, Panel.FROM_ZERO));
      }
    }
    List<String> notes =
        Stream.of(flights)
            .flatMap(f -> f.notes().stream().map(note -> f.name() + ": " + note))
            .toList();
    return StudyPlots.overTime("Closed loop", panels.toArray(Panel[]::new)).withNotes(notes);
  }

  /** Returns the bodies, with their one target as the outline. */
  public static Replay replay(Flight... flights) {
    List<Attitudes> bodies = bodies(flights);
    Flight longest =
        Stream.of(flights).max(Comparator.comparingInt(f -> f.recording().size())).orElseThrow();
    double[] targets = ControlBridge.targets(longest);
    for (Flight flight : flights) {
      double[] own = ControlBridge.targets(flight);
      if (!Arrays.equals(own, Arrays.copyOf(targets, own.length))) {
        throw new IllegalArgumentException(
            "These flights have different targets: give each a replay of its own.");
      }
    }
    return Replay.of(
        bodies,
        new Attitudes(
            "Target", Palette.TRUTH, DataBridge.rawTime(longest.recording()), targets, Frame.ENU));
  }

  private static List<Attitudes> bodies(Flight[] flights) {
    Require.positive(
        "The number of flights",
        Require.present("flights", flights).length,
        "give loop.fly(scenario, 1)");
    List<Estimate> bodies = new ArrayList<>();
    for (Flight flight : flights) {
      Recording flown = Require.present("A flight", flight).recording();
      double[] truth = DataBridge.rawTruth(flown).quaternions();
      bodies.add(
          DataBridge.estimate(
              new Track(
                  flight.name(), DataBridge.rawTime(flown), truth, null, List::of, List.of())));
    }
    return Attitudes.of(bodies);
  }
}
