package so3lab.io.sheet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.common.Refusal;
import so3lab.io.common.Words;
import so3lab.io.file.LogFile;
import so3lab.io.sheet.Layout.Line;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;

/** A log in delimited text, or those of its rows that carry one sensor's label. */
public final class TextSheet implements Sheet {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_BYTES = 1 << 20;

  private final TextFile file;
  private final Layout layout;
  private final List<String> header;
  private final boolean isNamedByUser;
  private final Character decimal;
  private final int labelColumn;
  private final String label;

  private TextSheet(
      TextFile file, Layout layout, Overrides options, int labelColumn, String label) {
    this.file = file;
    this.layout = layout;
    this.header = options.header != null ? options.header : names(file, layout);
    this.isNamedByUser = options.header != null;
    this.decimal = options.decimal;
    this.labelColumn = labelColumn;
    this.label = label;
  }

  private TextSheet(TextSheet sheet, List<String> header) {
    file = sheet.file;
    layout = sheet.layout;
    this.header = header;
    isNamedByUser = false;
    decimal = sheet.decimal;
    labelColumn = sheet.labelColumn;
    label = sheet.label;
  }

  /** Returns the sheet under the names that its maker left out. */
  public TextSheet withHeader(List<String> names) {
    return new TextSheet(this, names);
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
    TextSheet whole = new TextSheet(file, layout, options, -1, null);
    for (int column = 0; column < whole.header.size(); column++) {
      List<String> labels = RowLabels.in(file, layout, column, whole.header.get(column));
      if (!labels.isEmpty()) {
        int at = column;
        return labels.stream()
            .<Sheet>map(l -> new TextSheet(file, layout, options, at, l))
            .toList();
      }
    }
    return List.of(whole);
  }

  @Override
  public String name() {
    return file.source().name() + (label == null ? "" : "[" + label + "]");
  }

  @Override
  public String title() {
    return label == null ? Sheet.super.title() : label;
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public String preamble() {
    return layout.preamble();
  }

  /** Returns the first rows of data, as text. */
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
    return append(new Readings(name(), "line", fields, new Numbers(name(), decimal)), limit);
  }

  /** Adds this sheet's rows to those given, until there are {@code limit} in all. */
  public Readings append(Readings rows, int limit) {
    checkWidth();
    try (Records row = file.open(false)) {
      return new TextLoader(file, layout, header, rows)
          .load(row, limit, r -> label == null || r.text(labelColumn).strip().equals(label));
    } catch (IOException e) {
      throw Limits.unreadable(name(), e);
    }
  }

  /** Refuses a header that cannot be matched to the cells, which would shift every column. */
  private void checkWidth() {
    List<Line> misfits = layout.data().stream().filter(this::misfits).toList();
    if (!isNamedByUser && !header.isEmpty() && 2 * misfits.size() > layout.data().size()) {
      throw new Refusal(
          "%s, line %s has %s cells, but the header names %s. If commas are both delimiter and decimal mark, export the file with another delimiter. Otherwise name the columns with %s, or set withDelimiter."
              .formatted(
                  name(),
                  misfits.get(0).number(),
                  misfits.get(0).filled(),
                  header.size(),
                  Words.option("withHeader(\"t\", \"gx\", …)")));
    }
  }

  private boolean misfits(Line line) {
    return line.filled() > header.size()
        || (file.delimiter() == Records.BLANKS && line.filled() < header.size());
  }
}
