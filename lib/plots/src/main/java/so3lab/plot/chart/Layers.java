package so3lab.plot.chart;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import so3lab.internal.Require;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Tiles;
import so3lab.plot.chart.Curve.Kind;

/** Changes to a chart that is already made: other names, more curves, and more panels. */
public final class Layers {
  /** More would not fit on a page. */
  public static final int MOST_PANELS = 12;

  private Layers() {}

  /** Curves that share an entry in the legend. */
  private record Entry(String name, Look look) {
    static Entry of(Curve curve) {
      return new Entry(curve.name(), curve.look());
    }
  }

  private static List<Entry> entries(List<Curve> curves) {
    return curves.stream()
        .filter(curve -> curve.kind().isSeries())
        .map(Entry::of)
        .distinct()
        .toList();
  }

  /** Returns the chart with a new name for each entry, and the looks that go with the names. */
  public static LineChart named(LineChart chart, List<String> names) {
    List<Entry> entries = entries(chart.curves());
    Require.that(
        names.size() == entries.size(),
        "The number of names",
        names.size(),
        Integer.toString(entries.size()),
        "give one for each curve");
    List<String> coloured =
        IntStream.range(0, names.size())
            .filter(i -> !entries.get(i).look().isFaint())
            .mapToObj(names::get)
            .distinct()
            .toList();
    List<Look> looks = Palette.series(coloured);
    Map<Entry, Entry> changes = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      Look old = entries.get(i).look();
      changes.put(
          entries.get(i),
          new Entry(names.get(i), old.isFaint() ? old : looks.get(coloured.indexOf(names.get(i)))));
    }
    return new LineChart(chart.xLabel(), changed(chart.panels(), changes), chart.equalAxes());
  }

  /** A band keeps its name, and follows the curve whose look it has. */
  private static List<Panel> changed(List<Panel> panels, Map<Entry, Entry> changes) {
    Map<Look, Look> looks = new HashMap<>();
    changes.forEach((from, to) -> looks.put(from.look(), to.look()));
    UnaryOperator<Curve> change =
        curve -> {
          Entry to = changes.get(Entry.of(curve));
          return to != null
              ? curve.withName(to.name()).withLook(to.look())
              : curve.kind() == Kind.BAND
                  ? curve.withLook(looks.getOrDefault(curve.look(), curve.look()))
                  : curve;
        };
    return panels.stream()
        .map(panel -> panel.withCurves(panel.curves().stream().map(change).toList()))
        .toList();
  }

  /** Returns the look of the curves of this name, or else one that the chart does not use yet. */
  public static Look lookFor(LineChart chart, String name) {
    return lookFor(entries(chart.curves()), name);
  }

  private static Look lookFor(List<Entry> entries, String name) {
    return entries.stream()
        .filter(entry -> !name.isEmpty() && entry.name().equals(name))
        .map(Entry::look)
        .findFirst()
        .orElseGet(() -> Palette.next(name, entries.stream().map(Entry::look).toList()));
  }

  /** Returns the look of the last series in the first panel. */
  public static Look lastLook(LineChart chart) {
    return chart.panels().get(0).curves().stream()
        .filter(curve -> curve.kind().isSeries())
        .map(Curve::look)
        .reduce(Palette.FAN, (first, second) -> second);
  }

  /** Returns the chart with more curves in its first panel. */
  public static LineChart added(LineChart chart, List<Curve> curves) {
    List<Panel> panels = new ArrayList<>(chart.panels());
    Panel first = panels.get(0);
    panels.set(
        0, first.withCurves(Stream.concat(first.curves().stream(), curves.stream()).toList()));
    return new LineChart(chart.xLabel(), panels, chart.equalAxes());
  }

  /**
   * Returns pictures above one another: as the panels of one chart, if all are charts and those
   * that name or style their x axis agree on it.
   */
  public static Picture stacked(List<Picture> pictures) {
    List<Panel> panels = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    Set<String> labels = new HashSet<>();
    AxisStyle x = AxisStyle.DEFAULT;
    for (Picture picture : pictures) {
      if (!(picture.drawing() instanceof LineChart chart) || chart.equalAxes()) {
        return new Picture("", new Tiles(pictures, false));
      }
      labels.add(picture.x().labelOr(chart.xLabel()));
      x = x.with(picture.x());
      List<Panel> own = chart.panels().stream().map(panel -> panel.withStyle(picture.y())).toList();
      panels.addAll(changed(own, joined(entries, entries(chart.curves()))));
    }
    labels.remove("");
    if (labels.size() > 1
        || pictures.stream().map(p -> p.x().range()).filter(Objects::nonNull).distinct().count()
            > 1) {
      return new Picture("", new Tiles(pictures, false));
    }
    String title =
        pictures.stream()
            .map(Picture::title)
            .filter(text -> !text.isEmpty())
            .distinct()
            .collect(Collectors.joining("; "));
    return new Picture(title, new LineChart(String.join("", labels), panels))
        .withAxes(x, AxisStyle.DEFAULT);
  }

  /** Adds entries to a legend, and returns the changes that give each name one look of its own. */
  private static Map<Entry, Entry> joined(List<Entry> legend, List<Entry> more) {
    Map<Entry, Entry> changes = new HashMap<>();
    for (Entry entry : more) {
      boolean clashes =
          !entry.look().isFaint()
              && legend.stream()
                  .anyMatch(
                      other ->
                          other.name().equals(entry.name()) != other.look().equals(entry.look()));
      Entry settled = clashes ? new Entry(entry.name(), lookFor(legend, entry.name())) : entry;
      changes.put(entry, settled);
      legend.add(settled);
    }
    return changes;
  }
}
