package so3lab.plot.recipe;

import java.util.List;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Picture;
import so3lab.study.Audit;
import tech.tablesaw.api.Table;

/** The figure of dissipation audits. */
public final class AuditPlot {
  private AuditPlot() {}

  public static Picture of(List<Audit> audits) {
    Require.positive("The number of audits", audits.size(), "give one, from Audit.worstCase");
    audits.forEach(audit -> Require.present("An audit", audit));
    List<String> names = Labels.distinct(audits.stream().map(AuditPlot::label).toList());
    List<Look> looks = Palette.filters(names);
    List<Table> tables = audits.stream().map(Audit::table).toList();
    List<AxisStyle.Mark> bounds =
        audits.stream()
            .map(Audit::gamma)
            .distinct()
            .map(gamma -> new AxisStyle.Mark(gamma, "γ = " + Text.number(gamma, 4)))
            .toList();
    List<String> titles = audits.stream().map(a -> a.summary().name()).distinct().toList();
    return StudyPlots.overTime(
        titles.size() == 1 ? titles.get(0) : "Dissipation audits, by different penalties",
        StudyPlots.panel("Energy gain", names, looks, tables, "energy_gain")
            .withStyle(AxisStyle.DEFAULT.withMarks(bounds)),
        StudyPlots.panel("Error angle (°)", names, looks, tables, "error_deg"));
  }

  private static String label(Audit audit) {
    boolean diverged = audit.summary().booleanColumn("diverged").get(0);
    return audit.name() + (diverged ? " (diverged)" : audit.trusted() ? "" : " (not trusted)");
  }
}
