package so3lab.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import so3lab.internal.Require;
import so3lab.io.file.LogFiles;
import so3lab.io.table.CellType;
import so3lab.io.table.CsvReader;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Tables as CSV files that read back exactly, under any locale.
 *
 * <p>A file is UTF-8, with commas, a header, every digit of each double, and NaN for a missing one.
 * Text that a spreadsheet would take for a formula or a number, such as {@code =1+1}, is written
 * after an apostrophe, which {@link #read} removes again.
 */
public final class Csv {
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("[,;|\"\\p{Cntrl}\\ufeff]|^[ #%/`{\\[<]|^(?i:sep=)| $");

  private Csv() {}

  /**
   * Writes a table. The file appears whole or not at all, so a failed write leaves an existing file
   * as it was.
   *
   * @throws LogException if the file cannot be written
   */
  public static void write(Table table, Path path) {
    Require.present("path", path);
    if (Require.present("table", table).columnCount() == 0) {
      throw new LogException(
          "The table for " + path + " has no columns: there is nothing to write.", null);
    }
    LogException.write(path, bytes -> print(table, bytes));
  }

  private static void print(Table table, OutputStream bytes) throws IOException {
    // An encoder, unlike a charset, refuses half a surrogate pair instead of writing "?".
    Writer out = new OutputStreamWriter(bytes, UTF_8.newEncoder());
    List<Column<?>> columns = table.columns();
    List<String> names =
        columns.stream().map(c -> c.name().isEmpty() ? "\"\"" : text(c.name())).toList();
    out.append(String.join(",", names)).append('\n');
    StringBuilder line = new StringBuilder();
    for (int row = 0; row < table.rowCount(); row++) {
      Require.notInterrupted();
      line.setLength(0);
      for (Column<?> column : columns) {
        append(line, column, row).append(',');
      }
      if (line.length() == columns.size()) {
        line.insert(0, "\"\"");
      }
      line.setCharAt(line.length() - 1, '\n');
      out.append(line);
    }
    out.flush();
  }

  private static StringBuilder append(StringBuilder line, Column<?> column, int row) {
    if (column instanceof DoubleColumn doubles) {
      return line.append(doubles.getDouble(row));
    }
    if (column instanceof FloatColumn floats) {
      return line.append(floats.getDouble(row));
    }
    if (column instanceof StringColumn strings) {
      return line.append(text(strings.get(row)));
    }
    return column.isMissing(row) ? line : line.append(column.get(row));
  }

  private static String text(String value) {
    String marked = CellType.mark(value);
    return NEEDS_QUOTES.matcher(marked).find() ? '"' + marked.replace("\"", "\"\"") + '"' : marked;
  }

  /**
   * Reads a table with a header, also one that a spreadsheet has saved again with semicolons or
   * tabs, decimal commas, or as UTF-16. Each column gets the narrowest type that holds all of its
   * cells: int, long, double, boolean, an ISO date or time, or else text.
   *
   * @throws LogException if the file cannot be read beyond doubt
   */
  public static Table read(Path path) {
    return read(path, UTF_8);
  }

  /** Does the same for a file in a legacy code page. A byte-order mark wins over the encoding. */
  public static Table read(Path path, Charset encoding) {
    Require.present("encoding", encoding);
    String name = LogFiles.name(Require.present("path", path));
    return LogException.guard(
        name, () -> CsvReader.read(path, encoding.equals(UTF_8) ? null : encoding));
  }
}
