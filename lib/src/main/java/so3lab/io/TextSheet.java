package so3lab.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import so3lab.io.Layout.Line;

/** A log in delimited text, or those of its rows that carry one sensor's label. */
final class TextSheet implements Sheet {
  private static final int SAMPLE_LINES = 400;
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final int ROWS_BETWEEN_CHECKS = 1 << 16;
  private static final int MOST_LABELS = 32;
  private static final Pattern LABEL =
      Pattern.compile("(?i)(sensor|device|imu)[ _-]?(name|id|type|tag)?");

  private final TextFile file;
  private final Layout layout;
  private final List<String> header;
  private final Character decimal;
  private final int labelColumn;
  private final String label;

  private TextSheet(
      TextFile file, Layout layout, LogOptions options, int labelColumn, String label) {
    this.file = file;
    this.layout = layout;
    this.header =
        options.header != null
            ? options.header
            : file.keys().isEmpty() ? layout.header() : file.keys();
    this.decimal = options.decimal;
    this.labelColumn = labelColumn;
    this.label = label;
  }

  /** Returns the file as one sheet, or as one for each sensor if its rows take turns. */
  static List<Sheet> of(Source source, LogOptions options) {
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
      List<String> labels = whole.labels(column);
      if (!labels.isEmpty()) {
        int at = column;
        return labels.stream()
            .<Sheet>map(l -> new TextSheet(file, layout, options, at, l))
            .toList();
      }
    }
    return List.of(whole);
  }

  /** Returns the values of a column that tells whose each row is, or none if it does not. */
  private List<String> labels(int column) {
    List<String> labels =
        layout.data().stream()
            .filter(line -> layout.widths().contains(line.cells().size()))
            .map(line -> line.cell(column))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .toList();
    boolean tells =
        labels.size() > 1
            && labels.size() <= MOST_LABELS
            && (LABEL.matcher(header.get(column)).matches()
                || labels.stream().anyMatch(l -> Heading.kindOfTitle(l) == Kind.GYRO));
    return tells ? labels : List.of();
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
  List<Line> sample() {
    return layout.data();
  }

  /** Returns a cell of a file that holds one row of settings under their names, or "". */
  String setting(String name) {
    try (Records row = file.open(false)) {
      int column = row.next() ? row.texts().indexOf(name) : -1;
      return column >= 0 && row.next() ? row.text(column) : "";
    } catch (IOException e) {
      throw Limits.unreadable(name(), e);
    }
  }

  @Override
  public Rows load(List<Field> fields, int limit) {
    return append(new Rows(name(), "line", fields, new Numbers(name(), decimal)), limit);
  }

  /** Adds this sheet's rows to those given, until there are {@code limit} in all. */
  Rows append(Rows rows, int limit) {
    checkWidth();
    try (Records row = file.open(false)) {
      return new Loader(rows).load(row, limit);
    } catch (IOException e) {
      throw Limits.unreadable(name(), e);
    }
  }

  /** Refuses a header that cannot be matched to the cells, which would shift every column. */
  private void checkWidth() {
    List<Line> misfits = layout.data().stream().filter(this::misfits).toList();
    if (header.equals(layout.header()) && 2 * misfits.size() > layout.data().size()) {
      throw new LogException(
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

  /** One pass over the file. */
  private final class Loader {
    private final Numbers numbers;
    private final int before;
    private final Rows rows;
    private final int[][] columns;
    private final int width;
    private final boolean[] whole = new boolean[Limits.COLUMNS + 1];
    private final boolean startsWithNumber;
    private int shortestEnd = Integer.MAX_VALUE;
    private int longestEnd;

    Loader(Rows rows) {
      this.rows = rows;
      numbers = rows.numbers();
      before = rows.size();
      columns =
          rows.fields().stream()
              .map(f -> f.columns().stream().mapToInt(Integer::intValue).toArray())
              .toArray(int[][]::new);
      int widest = 0;
      int numbered = 0;
      for (Line line : layout.data()) {
        line.cells().forEach(numbers::learn);
        numbered += Numbers.isNumber(line.cell(0)) ? 1 : 0;
        if (layout.widths().contains(line.cells().size())) {
          whole[line.cells().size()] = true;
          widest = Math.max(widest, line.filled());
        }
      }
      width = Math.max(widest, Math.max(header.size(), layout.header().size()));
      startsWithNumber = numbered > 0.8 * layout.data().size();
    }

    Rows load(Records row, int limit) throws IOException {
      while (rows.size() < limit && row.next()) {
        if (row.line() <= layout.headerLine() || row.filled() == 0) {
          continue;
        }
        if (label != null && !row.text(labelColumn).strip().equals(label)) {
          continue;
        }
        if (isText(row)) {
          rows.ignore();
          continue;
        }
        rows.add(row.line());
        String damage = damage(row);
        if (damage != null) {
          rows.damage(damage);
        }
        if (rows.size() % ROWS_BETWEEN_CHECKS == 0) {
          checkRoom(row);
        }
      }
      return rows;
    }

    /** Returns whether the line is a comment or a repeated header, and so takes up no time. */
    private boolean isText(Records row) {
      if (row.isEmpty(0) || row.bytes()[row.start(0)] == '-') {
        return false;
      }
      if (Numbers.isDigit(row.bytes()[row.start(0)])) {
        return false;
      }
      if (row.isComment() && !row.text(0).matches("#[A-Z/0]+[!?]?")) {
        return true;
      }
      for (int i = 0; i < row.size(); i++) {
        if (Numbers.isNumber(row.text(i)) || row.text(i).equalsIgnoreCase("nan")) {
          return false;
        }
      }
      checkSameHeader(row);
      return true;
    }

    private void checkSameHeader(Records row) {
      List<String> names = row.texts().stream().map(n -> n.toLowerCase(Locale.ROOT)).toList();
      List<String> first = layout.header().stream().map(n -> n.toLowerCase(Locale.ROOT)).toList();
      boolean differs = false;
      for (int i = 0; i < Math.min(names.size(), first.size()); i++) {
        differs |= !first.get(i).startsWith(names.get(i));
      }
      if (differs && new Line(0, names, false).filled() >= first.size() - 1) {
        if (names.stream().limit(200).filter(n -> Heading.of(n).namesSensorAxis()).count() >= 3) {
          throw new LogException(
              row.where() + " is a second header, unlike the first: split the file there.");
        }
      }
    }

    /** Reads the row, and returns what is wrong with it, or null. */
    private String damage(Records row) {
      if (row.filled() > width || (row.size() < width && !whole[row.size()])) {
        return row.isTerminated()
            ? "has " + Words.count(row.filled(), "cell") + " instead of " + width
            : "is cut off";
      }
      if (endsEarly(row)) {
        return "is cut off";
      }
      for (int f = 0; f < columns.length; f++) {
        Stamps stamps = rows.stamps(f);
        for (int i = 0; i < columns[f].length; i++) {
          int cell = columns[f][i];
          if (!rows.set(f, i, stamps != null ? stamps.read(row, cell) : numbers.read(row, cell))) {
            return unreadable(row, cell);
          }
        }
      }
      // A spreadsheet's row of totals has a word in the first column, which may not be in use.
      boolean worded =
          startsWithNumber
              && !row.isEmpty(0)
              && row.bytes()[row.start(0)] > '9'
              && !Numbers.isMissing(row.text(0));
      return worded ? unreadable(row, 0) : null;
    }

    private String unreadable(Records row, int cell) {
      return "has %s in column %s, which is no usable number"
          .formatted(Words.quote(row.text(cell)), Words.quote(header.get(cell)));
    }

    /** Returns whether the file ends in a last cell clearly shorter than all those above it. */
    private boolean endsEarly(Records row) {
      int last = row.size() - 1;
      int length = row.end(last) - row.start(last);
      if (length > 0 && row.bytes()[row.start(last)] == '-') {
        length--;
      }
      if (!row.isTerminated()) {
        return rows.size() - before > 10
            && last < width
            && length < shortestEnd - (longestEnd - shortestEnd) / 2
            && (length == 0 || Numbers.isNumber(row.text(last)));
      }
      shortestEnd = Math.min(shortestEnd, length);
      longestEnd = Math.max(longestEnd, length);
      return false;
    }

    /** Refuses early what cannot end well. Later rows may be longer, so it counts on fewer. */
    private void checkRoom(Records row) {
      double left =
          Math.max(0, (double) file.source().size() / row.bytesRead() - 1) * (rows.size() - before);
      double toCome = Math.max(0.7 * left, ROWS_BETWEEN_CHECKS);
      Limits.rows(name(), rows.size() + 0.7 * left);
      Limits.heap(name(), toCome * rows.bytesPerRow() + 40.0 * rows.size());
    }
  }
}
