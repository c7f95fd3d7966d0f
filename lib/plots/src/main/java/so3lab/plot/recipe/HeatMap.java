package so3lab.plot.recipe;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import so3lab.internal.Require;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.ColourScale;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.Labels;
import so3lab.plot.canvas.Pen;
import so3lab.plot.canvas.Picture;
import so3lab.plot.canvas.Scale;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A value over a grid of two settings, with a map for each filter and one colour scale. */
public final class HeatMap implements Drawing {
  private static final int MOST_LEVELS = 200;
  private static final int MOST_MAPS = 12;
  private static final int MAPS_IN_A_ROW = 2;
  private static final int BAR_ROOM = 80;

  private record Cell(int column, int row) {}

  private record Entry(double value, boolean diverged) {}

  private record Sheet(String name, Map<Cell, Entry> cells) {}

  /** The distinct values of a column in the order of an axis, and which of them each row has. */
  private record Levels(String title, List<String> labels, List<Integer> ofRow) {}

  /** Its own copy, and the names of the columns for x, y and the value. */
  private final Table table;

  private final List<String> columns;
  private final Levels across;
  private final Levels up;
  private final String valueLabel;
  private final List<Sheet> sheets = new ArrayList<>();
  private final ColourScale colours;

  public HeatMap(Table table, String x, String y, String value) {
    this(table, x, y, value, Labels.of(TablePlots.column(table, value).name()));
  }

  private HeatMap(Table table, String x, String y, String value, String valueLabel) {
    across = levels(table, x);
    up = levels(table, y);
    this.table = table.copy();
    this.columns = List.of(x, y, value);
    this.valueLabel = valueLabel;
    double[] values = TablePlots.numbers(table, value, null);
    double[] diverged = TablePlots.divergedRuns(table);
    colours = ColourScale.of(values);
    boolean split = !"filter".equalsIgnoreCase(x) && !"filter".equalsIgnoreCase(y);
    Map<String, int[]> groups =
        split ? TablePlots.groups(table) : Map.of("", IntStream.range(0, values.length).toArray());
    Require.that(
        groups.size() <= MOST_MAPS,
        "The number of filters",
        groups.size(),
        "at most " + MOST_MAPS,
        "select fewer rows");
    groups.forEach(
        (name, rows) -> {
          Map<Cell, Entry> cells = new HashMap<>();
          for (int row : rows) {
            Cell cell = new Cell(across.ofRow().get(row), up.ofRow().get(row));
            if (cells.put(cell, new Entry(values[row], diverged[row] > 0)) != null) {
              throw new IllegalArgumentException(
                  "Two rows have %s = %s and %s = %s, but a cell shows one value: select or summarise the rows first."
                      .formatted(
                          x, across.labels().get(cell.column()), y, up.labels().get(cell.row())));
            }
          }
          sheets.add(new Sheet(name, cells));
        });
  }

  private static Levels levels(Table table, String name) {
    Column<?> column = TablePlots.column(table, name);
    Require.positive("The number of rows", column.size(), "give a table with a row for each cell");
    Require.that(
        column.countMissing() == 0,
        "The number of missing values in " + name,
        column.countMissing(),
        "0",
        "drop those rows");
    if (column instanceof NumericColumn) {
      List<Double> values =
          Arrays.stream(TablePlots.numbers(table, name, null)).mapToObj(v -> v + 0.0).toList();
      List<Double> distinct = few(name, values.stream().distinct().sorted().toList());
      List<String> labels = List.of();
      for (int digits = 3; digits <= 17 && labels.size() < distinct.size(); digits++) {
        int precision = digits;
        labels = distinct.stream().map(v -> level(v, precision)).distinct().toList();
      }
      return new Levels(
          Labels.of(column.name()), labels, values.stream().map(distinct::indexOf).toList());
    }
    List<String> values = IntStream.range(0, column.size()).mapToObj(column::getString).toList();
    List<String> distinct = few(name, values.stream().distinct().toList());
    List<String> labels = distinct.stream().map(text -> Pen.fitted(text, Pen.SMALL, 120)).toList();
    return new Levels(
        Labels.of(column.name()), labels, values.stream().map(distinct::indexOf).toList());
  }

  /** A whole number is never rounded, so that 1024 does not read 1020. */
  private static String level(double value, int digits) {
    return Scale.label(value, value == Math.rint(value) ? Math.max(6, digits) : digits);
  }

  private static <T> List<T> few(String name, List<T> distinct) {
    Require.that(
        distinct.size() <= MOST_LEVELS,
        "The number of distinct values in " + name,
        distinct.size(),
        "at most " + MOST_LEVELS,
        "round them to a grid, or use Plots.points");
    return distinct;
  }

  @Override
  public int height() {
    return 50 + (sheets.size() == 1 ? 320 : 260) * rowsOfMaps();
  }

  private int rowsOfMaps() {
    return (sheets.size() + MAPS_IN_A_ROW - 1) / MAPS_IN_A_ROW;
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    if (x.needsNumbers() || y.needsNumbers()) {
      throw new IllegalArgumentException(
          "A heat map has a cell for each value, evenly spaced, so it takes no log axis, range or"
              + " reference line: select rows of the table to show a part of it.");
    }
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle xStyle, AxisStyle yStyle) {
    Scale x = Scale.categories(across.labels());
    Scale y = Scale.categories(up.labels());
    List<String> notes = notes();
    int perRow = Math.min(MAPS_IN_A_ROW, sheets.size());
    double left = box.getX() + 22 + Axes.labelWidth(y);
    double width = box.getMaxX() - BAR_ROOM - left;
    double height = box.getHeight() - 18 - (notes.isEmpty() ? 0 : 18);
    double pitchX = (width + 12) / perRow;
    double pitchY = height / rowsOfMaps();
    for (int i = 0; i < sheets.size(); i++) {
      Sheet sheet = sheets.get(i);
      int row = i / perRow;
      double head = sheet.name().isEmpty() ? 0 : 20;
      Rectangle2D place =
          new Rectangle2D.Double(
              left + (i % perRow) * pitchX,
              box.getY() + row * pitchY + head,
              pitchX - 12,
              pitchY - head);
      Axes axes = new Axes(pen, place, x, y, true, i % perRow == 0);
      paintCells(pen, axes, sheet);
      axes.paintFrame();
      String name = Pen.fitted(sheet.name(), Pen.TEXT, place.getWidth());
      pen.text(name, place.getCenterX(), place.getY() - 10, Pen.CENTRE, Pen.TEXT, Pen.INK);
    }
    double bottom = box.getY() + height;
    pen.uprightText(yStyle.labelOr(up.title()), box.getX() + 7, bottom - height / 2, height);
    String xLabel = Pen.fitted(xStyle.labelOr(across.title()), Pen.TEXT, width);
    pen.text(xLabel, left + width / 2, bottom + 12, Pen.CENTRE, Pen.TEXT, Pen.INK);
    pen.text(String.join("    ", notes), left, box.getMaxY() - 5, Pen.LEFT, Pen.SMALL, Pen.MUTED);
    double head = sheets.get(0).name().isEmpty() ? 0 : 20;
    colours.paintBar(
        pen,
        new Rectangle2D.Double(
            left + width + 12, box.getY() + head, BAR_ROOM, height - head - Axes.FOOT),
        valueLabel);
  }

  @Override
  public Optional<Picture> inArcseconds(Picture picture) {
    String[] labels = {
      picture.x().labelOr(across.title()), picture.y().labelOr(up.title()), valueLabel
    };
    Table scaled = table.copy();
    boolean any = false;
    for (int i = 0; i < labels.length; i++) {
      double factor = Labels.toArcseconds(labels[i]);
      if (factor != 1 && table.column(columns.get(i)) instanceof NumericColumn<?> old) {
        scaled.replaceColumn(old.name(), old.multiply(factor).setName(old.name()));
        labels[i] = Labels.inArcseconds(labels[i]);
        any = true;
      }
    }
    Drawing map = new HeatMap(scaled, columns.get(0), columns.get(1), columns.get(2), labels[2]);
    Picture converted =
        picture.withAxes(picture.x().withLabel(labels[0]), picture.y().withLabel(labels[1]));
    return any ? Optional.of(converted.withDrawing(map)) : Optional.empty();
  }

  private List<String> notes() {
    List<Entry> entries =
        sheets.stream()
            .flatMap(sheet -> sheet.cells().values().stream())
            .filter(entry -> Double.isFinite(entry.value()))
            .toList();
    List<String> notes = new ArrayList<>();
    if (entries.size() < sheets.size() * across.labels().size() * up.labels().size()) {
      notes.add("× No value.");
    }
    if (entries.stream().anyMatch(Entry::diverged)) {
      notes.add("* Some runs diverged.");
    }
    return notes;
  }

  private void paintCells(Pen pen, Axes axes, Sheet sheet) {
    double width = axes.area().getWidth() / across.labels().size();
    double height = axes.area().getHeight() / up.labels().size();
    // Large cells stand apart; small ones overlap a little, so that no seam shows between them.
    double inset = Math.min(width, height) > 12 ? 0.5 : -0.25;
    boolean roomy =
        height >= 14
            && sheet.cells().values().stream()
                .allMatch(entry -> Pen.width(text(entry), Pen.SMALL) + 4 <= width);
    for (int column = 0; column < across.labels().size(); column++) {
      for (int row = 0; row < up.labels().size(); row++) {
        Rectangle2D cell =
            new Rectangle2D.Double(
                axes.pageX(column - 0.5) + inset,
                axes.pageY(row + 0.5) + inset,
                width - 2 * inset,
                height - 2 * inset);
        Entry entry = sheet.cells().get(new Cell(column, row));
        if (entry == null || !Double.isFinite(entry.value())) {
          pen.fill(cell, Pen.GRID);
          pen.cross(
              cell.getCenterX(),
              cell.getCenterY(),
              Math.min(4, Math.min(width, height) / 3),
              Pen.MUTED);
        } else {
          Color fill = colours.colour(entry.value());
          pen.fill(cell, fill);
          String text = roomy ? text(entry) : entry.diverged() ? "*" : "";
          pen.text(
              text,
              cell.getCenterX(),
              cell.getCenterY(),
              Pen.CENTRE,
              Pen.SMALL,
              ColourScale.inkOn(fill));
        }
      }
    }
  }

  private static String text(Entry entry) {
    return Double.isFinite(entry.value())
        ? level(entry.value(), 3) + (entry.diverged() ? "*" : "")
        : "";
  }
}
