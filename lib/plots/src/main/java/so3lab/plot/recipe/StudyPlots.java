package so3lab.plot.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Range;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Curve.Kind;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import so3lab.plot.scene.Attitudes;
import so3lab.study.Accuracy;
import so3lab.study.Study;
import so3lab.study.StudyBridge;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Figures of how well filters did: errors and consistency. */
public final class StudyPlots {
  private StudyPlots() {}

  /** It makes no table, since Tablesaw takes longer to start than this takes to draw. */
  public static Picture rmsError(Study study) {
    List<StudyBridge.Errors> all = StudyBridge.errors(study);
    List<Look> looks = Palette.filters(all.stream().map(StudyBridge.Errors::filter).toList());
    List<Curve> curves = new ArrayList<>();
    for (StudyBridge.Errors errors : all) {
      double[] rms = errors.rmsDeg();
      Look look = looks.get(curves.size());
      curves.add(new Curve(errors.filter(), look, rms.length, j -> j * errors.step(), j -> rms[j]));
    }
    return overTime(
            "RMS error over " + runs(all),
            new Panel("RMS error (°)", flagged(curves, all), Panel.FROM_ZERO))
        .withNotes(StudyBridge.runNotes(study));
  }

  public static Picture nees(Study study) {
    Table table = study.nees();
    List<StudyBridge.Errors> all = StudyBridge.errors(study);
    return nees(
            "NEES over " + runs(all),
            table,
            flagged(TablePlots.byFilter(table, Kind.LINE, "t", "nees"), all))
        .withNotes(StudyBridge.runNotes(study));
  }

  public static Picture nees(Table table) {
    Require.positive(
        "The number of rows",
        TablePlots.column(table, "filter").size(),
        "give study.nees() or study.neesWithBias()");
    return nees("NEES", table, TablePlots.byFilter(table, Kind.LINE, "t", "nees"));
  }

  private static Picture nees(String title, Table table, List<Curve> curves) {
    // Filters share a band unless one has lost runs, which widens its own.
    Map<String, int[]> groups = TablePlots.groups(table);
    double[] time = TablePlots.numbers(table, "t", groups.values().iterator().next());
    List<Range> bands =
        groups.values().stream()
            .map(
                rows ->
                    new Range(
                        TablePlots.numbers(table, "lower", rows)[0],
                        TablePlots.numbers(table, "upper", rows)[0]))
            .distinct()
            .toList();
    for (Range band : bands) {
      curves.add(
          Curve.of("95% χ² band", Palette.solid(Pen.MUTED), Kind.BAND, time, unused -> Double.NaN)
              .withSpread(unused -> band.low(), unused -> band.high()));
    }
    return overTime(title + ": above the band is overconfident", new Panel("Mean NEES", curves))
        .withAxes(AxisStyle.DEFAULT, AxisStyle.DEFAULT.withLog());
  }

  private static String runs(List<StudyBridge.Errors> all) {
    int runs = all.get(0).runs();
    return runs + (runs == 1 ? " run" : " runs");
  }

  /**
   * Returns the curves with their diverged runs counted in the legend, since they leave those out.
   */
  private static List<Curve> flagged(List<Curve> curves, List<StudyBridge.Errors> all) {
    List<Curve> named = new ArrayList<>();
    for (Curve curve : curves) {
      int lost =
          all.stream()
              .filter(one -> one.filter().equals(curve.name()))
              .mapToInt(StudyBridge.Errors::diverged)
              .sum();
      named.add(lost > 0 ? curve.withName(curve.name() + " (" + lost + " diverged)") : curve);
    }
    return named;
  }

  public static Picture error(Recording recording, List<Estimate> estimates) {
    Require.positive("The number of estimates", estimates.size(), "give a filter's run");
    List<Attitudes> motions = Attitudes.of(estimates);
    List<Table> tables = estimates.stream().map(e -> Accuracy.overTime(recording, e)).toList();
    List<String> names = motions.stream().map(Attitudes::name).toList();
    List<Look> looks = motions.stream().map(Attitudes::look).toList();
    Panel[] panels =
        recording instanceof ImuRecording
            ? Stream.of("total_deg", "heading_deg", "inclination_deg")
                .map(column -> panel(Labels.of(column), names, looks, tables, column))
                .toArray(Panel[]::new)
            : new Panel[] {panel("Error angle (°)", names, looks, tables, "total_deg")};
    return overTime("Error against the truth", panels);
  }

  /** Returns one column of each table over its time. The tables are ours, so nothing is copied. */
  static Panel panel(
      String label, List<String> names, List<Look> looks, List<Table> tables, String column) {
    List<Curve> curves = new ArrayList<>();
    for (int i = 0; i < tables.size(); i++) {
      DoubleColumn time = tables.get(i).doubleColumn("t");
      DoubleColumn values = tables.get(i).doubleColumn(column);
      curves.add(
          new Curve(names.get(i), looks.get(i), time.size(), time::getDouble, values::getDouble));
    }
    return new Panel(label, curves, Panel.FROM_ZERO);
  }

  static Picture overTime(String title, Panel... panels) {
    return new Picture(title, new LineChart(Labels.TIME, List.of(panels)));
  }
}
