package so3lab.plot.chart;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import so3lab.internal.Require;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Pen;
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

    /** Returns whether it keeps its look whatever its name. */
    boolean isSettled() {
      return look.isFaint() || look.chosen();
    }
  }

  private static List<Entry> entries(List<Curve> curves) {
    return curves.stream().filter(c -> c.kind().isSeries()).map(Entry::of).distinct().toList();
  }

  /** Returns the chart with a new name for each entry, and the looks that go with the names. */
  public static LineChart named(LineChart chart, List<String> names) {
    List<Entry> entries = entries(chart.curves());
    Require.exactly("names", names.size(), entries.size(), "give one for each curve");
    Function<Entry, String> name = entry -> names.get(entries.indexOf(entry));
    List<String> coloured =
        entries.stream().filter(e -> !e.look().isFaint()).map(name).distinct().toList();
    List<Look> looks = Palette.series(coloured);
    Function<Entry, Look> look =
        e -> e.isSettled() ? e.look() : looks.get(coloured.indexOf(name.apply(e)));
    return changed(chart, entries, entry -> new Entry(name.apply(entry), look.apply(entry)));
  }

  /** Returns the chart with a colour, dash or marker, by its word, for the curves of a name. */
  public static LineChart styled(LineChart chart, String name, String word) {
    Require.among("curve", name, chart.curves().stream().map(Curve::name).distinct().toList());
    var entries = chart.curves().stream().map(Entry::of).filter(e -> e.name.equals(name)).toList();
    return changed(chart, entries, entry -> new Entry(name, entry.look().with(word)));
  }

  /** Returns the chart with series that differ by more than their colours, if it has several. */
  public static LineChart inGrey(LineChart chart) {
    List<Entry> all = new ArrayList<>(entries(chart.curves()));
    // The dark dashes of a truth or a fitted line stand out as they are.
    all.removeIf(e -> e.look.isFaint() || (!e.look.isSolid() && Pen.luma(e.look.colour()) < 40));
    all.sort(comparingDouble(entry -> Pen.luma(entry.look.colour())));
    UnaryOperator<Entry> grey = e -> new Entry(e.name, e.look.inGrey(all.indexOf(e), all.size()));
    return all.size() < 2 ? chart : changed(chart, all, grey);
  }

  /**
   * Changes these entries in turn. A band keeps its name, and follows the curve whose look it has.
   */
  private static LineChart changed(LineChart chart, List<Entry> entries, UnaryOperator<Entry> how) {
    Map<Entry, Entry> changes = new HashMap<>();
    Map<Look, Look> looks = new HashMap<>();
    entries.forEach(entry -> looks.put(entry.look(), changes.computeIfAbsent(entry, how).look()));
    UnaryOperator<Curve> change =
        curve -> {
          Look own =
              curve.kind() == Kind.BAND
                  ? looks.getOrDefault(curve.look(), curve.look())
                  : curve.look();
          Entry to = changes.getOrDefault(Entry.of(curve), new Entry(curve.name(), own));
          return curve.withName(to.name()).withLook(to.look());
        };
    return chart.withPanels(chart.panels().stream().map(panel -> panel.withEach(change)).toList());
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
    List<Entry> entries = entries(chart.panels().get(0).curves());
    return entries.isEmpty() ? Palette.FAN : entries.get(entries.size() - 1).look();
  }

  /** Returns the chart with more curves in its first panel. */
  public static LineChart added(LineChart chart, List<Curve> curves) {
    List<Panel> panels = new ArrayList<>(chart.panels());
    panels.set(0, panels.get(0).withMore(curves));
    return chart.withPanels(panels);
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
    String legend = Legend.PLACES.get(0);
    for (Picture picture : pictures) {
      if (!(picture.drawing() instanceof LineChart chart) || chart.equalAxes()) {
        return new Picture("", new Tiles(pictures, false));
      }
      labels.add(picture.x().labelOr(chart.xLabel()));
      x = x.with(picture.x());
      legend = legend.equals(Legend.PLACES.get(0)) ? chart.legend() : legend;
      LineChart own = changed(chart, entries(chart.curves()), entry -> joined(entries, entry));
      own.panels().forEach(panel -> panels.add(panel.withStyle(picture.y())));
    }
    labels.remove("");
    var ranges = pictures.stream().map(p -> p.x().range()).filter(Objects::nonNull).distinct();
    if (labels.size() > 1 || ranges.count() > 1) {
      return new Picture("", new Tiles(pictures, false));
    }
    var titles = pictures.stream().map(Picture::title).filter(text -> !text.isEmpty()).distinct();
    String title = titles.collect(Collectors.joining("; "));
    return new Picture(title, new LineChart(String.join("", labels), panels, false, legend))
        .withAxes(x, AxisStyle.DEFAULT)
        .withNotes(pictures.stream().flatMap(p -> p.notes().stream()).distinct().toList());
  }

  /** Adds an entry to a legend, and returns it with the one look that goes with its name. */
  private static Entry joined(List<Entry> legend, Entry entry) {
    boolean clashes =
        legend.stream().anyMatch(e -> e.name.equals(entry.name) != e.look.equals(entry.look));
    Look look = clashes && !entry.isSettled() ? lookFor(legend, entry.name) : entry.look;
    legend.add(new Entry(entry.name, look));
    return legend.get(legend.size() - 1);
  }
}
