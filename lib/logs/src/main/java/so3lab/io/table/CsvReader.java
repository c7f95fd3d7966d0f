package so3lab.io.table;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.common.Words;
import so3lab.io.file.Encoding;
import so3lab.io.file.LogFiles;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a table in three passes: for the header, for each column's type, and for the values. */
public final class CsvReader {
  private static final int LINES_JUDGED = 200;

  private final TextFile file;
  private final String name;
  private final Numbers numbers;
  private final List<String> names = new ArrayList<>();
  private int headerLine;
  private CellType[] types;
  private int rows;

  private CsvReader(TextFile file) {
    this.file = file;
    name = file.source().name();
    numbers = new Numbers(name, null);
  }

  /** Takes the encoding that the user stated, or null. */
  public static Table read(Path path, Charset encoding) {
    String name = LogFiles.name(path);
    try {
      CsvReader reader =
          new CsvReader(TextFile.of(LogFiles.file(path, name), encoding, null, false));
      reader.findHeader();
      reader.findTypes();
      return reader.values();
    } catch (IOException e) {
      throw Limits.unreadable(name, e);
    }
  }

  /** Takes the first line that names every column, so that titles above it are passed over. */
  private void findHeader() throws IOException {
    Map<Integer, Integer> widths = new TreeMap<>(Comparator.reverseOrder());
    try (Records row = file.open(true)) {
      for (int i = 0; i < LINES_JUDGED && row.next(); i++) {
        if (!isBlank(row) && !TextFile.isSepLine(row) && !isRemark(row)) {
          widths.merge(width(row), 1, Integer::sum);
        }
      }
    }
    if (widths.isEmpty()) {
      throw new Refusal(name + " is empty: a table needs a header.");
    }
    int usual = Collections.max(widths.keySet(), Comparator.comparing(widths::get));
    try (Records row = file.open(true)) {
      for (int i = 0; i < LINES_JUDGED && row.next(); i++) {
        if (isBlank(row) || TextFile.isSepLine(row) || (isRemark(row) && width(row) != usual)) {
          continue;
        }
        if (row.filled() > 0
            && row.texts().stream().allMatch(c -> c.isEmpty() || Numbers.isNumber(c))
            && width(row) >= usual) {
          break;
        }
        // The first name may be empty, as it is above the index of a pandas frame.
        int named = 1;
        while (named < width(row) && (!row.isEmpty(named) || row.isQuoted(named))) {
          named++;
        }
        if (named >= usual) {
          takeNames(row);
          return;
        }
      }
    }
    throw new Refusal(
        "%s has no header that names all of its %s: add one as the first line."
            .formatted(name, Words.count(usual, "column")));
  }

  private static boolean isRemark(Records row) {
    return row.isComment() && (row.filled() == 1 || row.text(0).matches("(?s)(#+|//|%) .*"));
  }

  private static int width(Records row) {
    int n = row.size();
    while (n > 0 && row.isEmpty(n - 1) && !row.isQuoted(n - 1)) {
      n--;
    }
    return n;
  }

  /** A row with nothing in it is kept only if it starts with "", as {@code Csv.write} writes it. */
  private static boolean isBlank(Records row) {
    return row.filled() == 0 && width(row) != 1;
  }

  private void takeNames(Records row) {
    headerLine = row.line();
    Set<String> seen = new HashSet<>();
    int width =
        width(row) > row.filled() && row.isQuoted(0) ? Math.max(1, row.filled()) : width(row);
    for (int i = 0; i < width; i++) {
      names.add(CellType.unmark(text(row, i)));
      if (!seen.add(names.get(i).toLowerCase(Locale.ROOT))) {
        throw new Refusal(
            "%s: two columns are named %s. Rename one."
                .formatted(row.where(), Words.quote(names.get(i))));
      }
    }
  }

  private String text(Records row, int cell) {
    String text = row.text(cell);
    boolean ascii = row.isEmpty(cell) || text.chars().allMatch(c -> c < 128);
    if (!ascii
        && !Encoding.isUtf8(row.bytes(), row.start(cell), row.end(cell))
        && !Numbers.isNumber(text)) {
      throw new Refusal(
          "%s: %s is not UTF-8, and the file does not say what it is. Save it as UTF-8, or give the code page, as in Csv.read(path, Charset.forName(\"windows-1252\"))."
              .formatted(row.where(), Words.quote(text)));
    }
    return text;
  }

  private boolean nextRow(Records row) throws IOException {
    while (row.next()) {
      if (row.line() > headerLine
          && !isBlank(row)
          && !(isRemark(row) && row.size() < names.size())
          && !(row.isComment() && row.text(0).equals("```"))) {
        return true;
      }
    }
    return false;
  }

  private void findTypes() throws IOException {
    types = new CellType[names.size()];
    Arrays.fill(types, CellType.MISSING);
    try (Records row = file.open(true)) {
      while (nextRow(row)) {
        if (row.filled() > types.length || row.size() < types.length) {
          throw new Refusal(
              "%s has %s, but the header names %s: mend or remove the line."
                  .formatted(row.where(), Words.count(row.size(), "cell"), types.length));
        }
        Limits.rows(name, ++rows);
        for (int i = 0; i < types.length; i++) {
          boolean same = types[i] == CellType.DOUBLE && numbers.isPlainDouble(row, i);
          if (!same && types[i] != CellType.TEXT) {
            String cell = row.text(i);
            numbers.learn(cell);
            types[i] = types[i].and(CellType.of(cell));
          }
        }
      }
    }
    Limits.heap(name, 16.0 * rows * types.length);
  }

  private Table values() throws IOException {
    List<Column<?>> columns = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      columns.add(types[i].column.create(names.get(i)));
    }
    try (Records row = file.open(true)) {
      while (nextRow(row)) {
        for (int i = 0; i < types.length; i++) {
          append(columns.get(i), types[i], row, i);
        }
      }
    }
    try {
      return Table.create(name, columns);
    } catch (IllegalArgumentException e) {
      throw new Refusal(name + " has columns whose names differ only in case: rename one.", e);
    }
  }

  private void append(Column<?> column, CellType type, Records row, int cell) {
    if (column instanceof DoubleColumn doubles) {
      doubles.append(numbers.read(row, cell));
      return;
    }
    String text = text(row, cell);
    if (Numbers.isMissing(text) && !(column instanceof StringColumn)) {
      column.appendMissing();

    } else {
      column.appendObj(type.parse(text));
    }
  }
}
