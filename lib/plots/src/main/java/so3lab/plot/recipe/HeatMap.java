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
import java.util.stream.Stream;
import so3lab.internal.Labels;
import so3lab.internal.Require;
import so3lab.plot.canvas.Axes;
import so3lab.plot.canvas.AxisStyle;
import so3lab.plot.canvas.ColourScale;
import so3lab.plot.canvas.Drawing;
import so3lab.plot.canvas.Marker;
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

  private static final int BAR_ROOM = 80;

  private record Cell(int column, int row) {}

  private record Entry(double value, boolean diverged) {
    String text(boolean roomy) {
      return (roomy ? level(value, 3) : "") + (diverged ? "*" : "");
    }
  }

  /** It has only the cells whose values are finite. */
  private record Sheet(String name, Map<Cell, Entry> cells) {}

  /** The distinct values of a column in the order of an axis, and which of them each row has. */
  private record Levels(String title, List<String> labels, List<Integer> ofRow) {
    Scale scale(Pen pen) {
      return Scale.categories(labels.stream().map(t -> pen.fitted(t, Pen.SMALL, 120)).toList());
    }
  }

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
    boolean split =
        !TablePlots.rivals(table).equalsIgnoreCase(x)
            && !TablePlots.rivals(table).equalsIgnoreCase(y);
    Map<String, int[]> groups =
        split ? TablePlots.groups(table) : Map.of("", IntStream.range(0, values.length).toArray());
    Require.atMost("filters", groups.size(), MOST_MAPS, "select fewer rows");
    for (Map.Entry<String, int[]> group : groups.entrySet()) {
      Map<Cell, Entry> cells = new HashMap<>();
      for (int row : group.getValue()) {
        Cell cell = new Cell(across.ofRow().get(row), up.ofRow().get(row));
        if (cells.put(cell, new Entry(values[row], diverged[row] > 0)) != null) {
          throw new IllegalArgumentException(
              "Two rows have %s = %s and %s = %s, but a cell shows one value: select or summarise the rows first."
                  .formatted(x, across.labels.get(cell.column), y, up.labels.get(cell.row)));
        }
      }
      cells.values().removeIf(entry -> !Double.isFinite(entry.value()));
      sheets.add(new Sheet(group.getKey(), cells));
    }
  }

  private static Levels levels(Table table, String name) {
    Column<?> column = TablePlots.column(table, name);
    Require.positive("The number of rows", column.size(), "give a table with a row for each cell");
    Require.exactly("missing values in " + name, column.countMissing(), 0, "drop those rows");
    boolean numeric = column instanceof NumericColumn;
    List<?> values =
        numeric
            ? Arrays.stream(TablePlots.numbers(table, name, null)).mapToObj(v -> v + 0.0).toList()
            : IntStream.range(0, column.size()).mapToObj(column::getString).toList();
    List<?> distinct = (numeric ? values.stream().sorted() : values.stream()).distinct().toList();
    String cure = "round them to a grid, or use Plots.points";
    Require.atMost("distinct values in " + name, distinct.size(), MOST_LEVELS, cure);
    List<String> labels = List.of();
    for (int digits = 3; digits <= 17 && labels.size() < distinct.size(); digits++) {
      int n = digits;
      labels =
          distinct.stream()
              .map(v -> numeric ? level((Double) v, n) : (String) v)
              .distinct()
              .toList();
    }
    List<Integer> ofRow = values.stream().map(distinct::indexOf).toList();
    return new Levels(Labels.of(column.name()), labels, ofRow);
  }

  /** A whole number is never rounded, so that 1024 does not read 1020. */
  private static String level(double value, int digits) {
    return Scale.label(value, value == Math.rint(value) ? Math.max(6, digits) : digits);
  }

  @Override
  public int height(double width) {
    return 50 + Math.min(sheets.size() == 1 ? 320 : 260, (int) (0.55 * width)) * rowsOfMaps(width);
  }

  private int mapsInARow(double width) {
    return Math.min(sheets.size(), width < 500 ? 1 : 2);
  }

  private int rowsOfMaps(double width) {
    return (sheets.size() + mapsInARow(width) - 1) / mapsInARow(width);
  }

  @Override
  public void check(AxisStyle x, AxisStyle y) {
    if (Stream.of(x, y).anyMatch(axis -> !axis.withLabel(null).equals(AxisStyle.DEFAULT))) {
      throw new IllegalArgumentException(
          "A heat map has a cell for each value, evenly spaced, so it takes no log axis, range or"
              + " reference line: select rows of the table to show a part of it.");
    }
  }

  @Override
  public void paint(Pen pen, Rectangle2D box, AxisStyle xStyle, AxisStyle yStyle) {
    Scale x = across.scale(pen);
    Scale y = up.scale(pen);
    String notes = notes();
    int perRow = mapsInARow(pen.page().room(box.getWidth()));
    double left = box.getX() + 22 + Axes.labelWidth(pen, y);
    double width = box.getMaxX() - BAR_ROOM - left;
    double height = box.getHeight() - 18 - (notes.isEmpty() ? 0 : 18);
    double pitchX = (width + 12) / perRow;
    double pitchY = height / rowsOfMaps(pen.page().room(box.getWidth()));
    pen.page().require(pitchX > 50 && pitchY > 50);
    double head = sheets.stream().allMatch(sheet -> sheet.name().isEmpty()) ? 0 : 20;
    for (int i = 0; i < sheets.size(); i++) {
      double top = box.getY() + Math.floorDiv(i, perRow) * pitchY + head;
      var place =
          new Rectangle2D.Double(left + i % perRow * pitchX, top, pitchX - 12, pitchY - head);
      Axes axes = new Axes(pen, place, x, y, true, i % perRow == 0);
      paintCells(pen, axes, sheets.get(i));
      axes.paintFrame();
      pen.caption(sheets.get(i).name, place.getCenterX(), top - 10, place.width, Pen.TEXT, Pen.INK);
    }
    double bottom = box.getY() + height;
    pen.uprightText(yStyle.labelOr(up.title()), box.getX() + 7, bottom - height / 2, height);
    pen.caption(
        xStyle.labelOr(across.title()), left + width / 2, bottom + 12, width, Pen.TEXT, Pen.INK);
    pen.text(notes, left, box.getMaxY() - 5, Pen.LEFT, Pen.SMALL, Pen.MUTED);
    double length = height - head - Axes.FOOT;
    var bar = new Rectangle2D.Double(left + width + 12, box.getY() + head, BAR_ROOM, length);
    colours.on(pen.page()).paintBar(pen, bar, valueLabel);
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

  private String notes() {
    List<Entry> entries = sheets.stream().flatMap(sheet -> sheet.cells.values().stream()).toList();
    boolean whole = entries.size() == sheets.size() * across.labels().size() * up.labels().size();
    boolean diverged = entries.stream().anyMatch(Entry::diverged);
    return ((whole ? "" : "× No value.    ") + (diverged ? "* Some runs diverged." : "")).strip();
  }

  private void paintCells(Pen pen, Axes axes, Sheet sheet) {
    double width = axes.area().getWidth() / across.labels().size();
    double height = axes.area().getHeight() / up.labels().size();
    // Large cells stand apart; small ones overlap a little, so that no seam shows between them.
    double gap = Math.min(width, height) > 12 ? 1 : -0.5;
    var widths = sheet.cells.values().stream().mapToDouble(e -> pen.width(e.text(true), Pen.SMALL));
    boolean roomy = height >= 14 && widths.allMatch(text -> text + 4 <= width);
    var cell = new Rectangle2D.Double(0, 0, width - gap, height - gap);
    for (int column = 0; column < across.labels().size(); column++) {
      for (int row = 0; row < up.labels().size(); row++) {
        double x = axes.pageX(column);
        double y = axes.pageY(row);
        Entry entry = sheet.cells().get(new Cell(column, row));
        Color fill = entry == null ? Pen.GRID : colours.on(pen.page()).colour(entry.value());
        cell.setFrame(x - cell.width / 2, y - cell.height / 2, cell.width, cell.height);
        pen.fill(cell, fill);
        if (entry != null) {
          pen.text(entry.text(roomy), x, y, Pen.CENTRE, Pen.SMALL, ColourScale.inkOn(fill));
        } else {
          Marker.CROSS.paint(pen, x, y, Math.min(4, Math.min(width, height) / 3), Pen.MUTED);
        }
      }
    }
  }
}
