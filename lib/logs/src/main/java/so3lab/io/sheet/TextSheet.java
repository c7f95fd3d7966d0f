package so3lab.io.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.common.Refusal;
import so3lab.io.file.LogFile;
import so3lab.io.sheet.Layout.Line;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;

/** A log in delimited text, or those of its rows that carry one sensor's label. */
public final class TextSheet extends Sheet {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_BYTES = 1 << 20;

  private final TextFile file;
  private final Layout layout;
  private final Overrides options;
  private final int labelColumn;
  private final String label;

  private TextSheet(
      TextFile file, Layout layout, List<String> header, Overrides options, int at, String label) {
    super(
        file.source().name() + (label == null ? "" : "[" + label + "]"), header, layout.preamble());
    this.file = file;
    this.layout = layout;
    this.options = options;
    labelColumn = at;
    this.label = label;
  }

  /**
   * Returns the file under these names: as one sheet, or one for each sensor if rows take turns.
   */
  public List<Sheet> withHeader(List<String> names) {
    List<Sheet> sheets = new ArrayList<>();
    for (int column = 0; column < names.size() && sheets.isEmpty(); column++) {
      for (String own : RowLabels.in(file, layout, column, names.get(column))) {
        sheets.add(new TextSheet(file, layout.only(column, own), names, options, column, own));
      }
    }
    return sheets.isEmpty()
        ? List.of(new TextSheet(file, layout, names, options, -1, null))
        : sheets;
  }

  private static List<String> names(TextFile file, Layout layout) {
    List<String> names = new ArrayList<>(file.framing().names(layout.header()));
    for (int i = 0; i < names.size(); i++) {
      String unit = layout.ending(i).strip();
      if (!unit.isEmpty() && !unit.equals(ColumnName.of(names.get(i)).unit())) {
        names.set(i, names.get(i) + " (" + unit + ")");
      }
    }
    return List.copyOf(names);
  }

  /** Returns the file as one sheet, or as one for each sensor if its rows take turns. */
  static List<Sheet> of(LogFile source, Overrides options) {
    TextFile file = TextFile.of(source, options.encoding, options.delimiter, true);
    List<Line> lines = new ArrayList<>();
    try (Records row = file.open(false)) {
      while (lines.size() < SAMPLE_LINES && row.bytesRead() < SAMPLE_BYTES && row.next()) {
        if (row.filled() > 0) {
          lines.add(Line.of(row));
        }
      }
    } catch (IOException e) {
      throw Limits.unreadable(source.name(), e);
    }
    Layout layout = Layout.of(lines, file.delimiter());
    List<String> header = options.header != null ? options.header : names(file, layout);
    return new TextSheet(file, layout, header, options, -1, null).withHeader(header);
  }

  @Override
  public String title() {
    return label == null ? super.title() : label;
  }

  @Override
  public List<Line> sample() {
    return layout.data();
  }

  /** Returns a cell of a file that holds one row of settings under their names, or "". */
  public String setting(String name) {
    try (Records row = file.open(false)) {
      int column = row.next() ? row.texts().indexOf(name) : -1;
      return column >= 0 && row.next() ? row.text(column) : "";
    } catch (IOException e) {
      throw Limits.unreadable(name(), e);
    }
  }

  @Override
  public Readings load(List<Field> fields, int limit) {
    return append(
        new Readings(name(), "line", fields, new Numbers(name(), options.decimal)), limit);
  }

  /** Adds this sheet's rows to those given, until there are {@code limit} in all. */
  public Readings append(Readings rows, int limit) {
    checkWidth();
    try (Records row = file.open(false)) {
      return new TextLoader(file, layout, header(), rows)
          .load(row, limit, r -> label == null || r.text(labelColumn).strip().equals(label));
    } catch (IOException e) {
      throw Limits.unreadable(name(), e);
    }
  }

  /** Refuses a header that cannot be matched to the cells, which would shift every column. */
  private void checkWidth() {
    List<Line> misfits = layout.data().stream().filter(this::misfits).toList();
    if (options.header == null
        && !names(file, layout).isEmpty()
        && 2 * misfits.size() > layout.data().size()) {
      throw new Refusal(
          "%s, line %s has %s cells, but the header names %s. If commas are both delimiter and decimal mark, export the file with another delimiter. Otherwise name the columns with LogOptions.defaults().withHeader(\"t\", \"gx\", …), or set withDelimiter."
              .formatted(
                  name(), misfits.get(0).number(), misfits.get(0).filled(), header().size()));
    }
  }

  private boolean misfits(Line line) {
    return line.filled() > header().size()
        || (file.delimiter() == Records.BLANKS && line.filled() < header().size());
  }
}
