package so3lab.io.sheet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.common.Words;
import so3lab.io.file.LogFile;
import so3lab.io.sheet.Layout.Line;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.Stamps;
import so3lab.io.text.TextFile;

/** One pass over a text log, which tells its rows from text and from damaged lines. */
final class TextLoader {
  private static final int ROWS_BETWEEN_CHECKS = 1 << 16;

  private final LogFile source;
  private final Layout layout;
  private final List<String> header;
  private final byte[][] endings;
  private final Numbers numbers;
  private final int before;
  private final Readings rows;
  private final int[][] columns;
  private final int width;
  private final boolean[] whole = new boolean[Limits.COLUMNS + 1];
  private final boolean startsWithNumber;
  private int shortestEnd = Integer.MAX_VALUE;
  private int longestEnd;

  TextLoader(TextFile file, Layout layout, List<String> header, Readings rows) {
    source = file.source();
    this.layout = layout;
    this.header = header;
    endings = new byte[header.size()][];
    Arrays.setAll(endings, i -> layout.ending(i).getBytes(StandardCharsets.UTF_8));
    this.rows = rows;
    numbers = rows.numbers;
    before = rows.size();
    columns = new int[rows.fields.size()][];
    Arrays.setAll(columns, f -> rows.fields.get(f).columns().stream().mapToInt(c -> c).toArray());
    int widest = 0;
    int numbered = 0;
    for (Line line : layout.data()) {
      line.cells().forEach(numbers::learn);
      String first = line.cell(0);
      boolean timed = Stamps.isClock(first) && Character.isDigit(first.charAt(0));
      numbered += timed || Numbers.isNumber(first) ? 1 : 0;
      if (layout.widths().contains(line.cells().size())) {
        whole[line.cells().size()] = true;
        widest = Math.max(widest, line.filled());
      }
    }
    width = Math.max(widest, Math.max(header.size(), layout.header().size()));
    startsWithNumber = numbered > 0.8 * layout.data().size();
  }

  /** Adds the wanted rows, until there are {@code limit} in all. */
  Readings load(Records row, int limit, Predicate<Records> wanted) throws IOException {
    while (rows.size() < limit && row.next()) {
      if (row.line() <= layout.headerLine() || row.filled() == 0 || !wanted.test(row)) {
        continue;
      }
      if (isText(row)) {
        rows.ignored++;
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
    byte first = row.isEmpty(0) ? (byte) '0' : row.bytes()[row.start(0)];
    if (first == '-' || Numbers.isDigit(first)) {
      return false;
    }
    if (row.isComment()) {
      return true;
    }
    boolean words =
        row.texts().stream().noneMatch(c -> Numbers.isNumber(c) || c.equalsIgnoreCase("nan"));
    if (words) {
      checkSameHeader(row);
    }
    return words;
  }

  private void checkSameHeader(Records row) {
    List<String> names = row.texts().stream().map(n -> n.toLowerCase(Locale.ROOT)).toList();
    List<String> first = layout.header().stream().map(n -> n.toLowerCase(Locale.ROOT)).toList();
    boolean differs = false;
    for (int i = 0; i < Math.min(names.size(), first.size()); i++) {
      differs |= !first.get(i).startsWith(names.get(i));
    }
    if (differs && Words.filled(names).size() >= first.size() - 1) {
      if (names.stream().limit(200).filter(n -> ColumnName.of(n).namesSensorAxis()).count() >= 3) {
        throw new Refusal(
            row.where() + " is a second header, unlike the first: split the file there.");
      }
    }
  }

  /** Reads the row, and returns what is wrong with it, or null. */
  private String damage(Records row) {
    // A spreadsheet fills all rows up alike, so a remark beside the table shifts nothing.
    boolean remark =
        row.filled() > width && whole[row.size()] && !Numbers.isNumber(row.text(width));
    if ((row.filled() > width && !remark) || (row.size() < width && !whole[row.size()])) {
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
        row.dropEnding(cell, endings[cell]);
        if (!rows.set(f, i, stamps != null ? stamps.read(row, cell) : numbers.read(row, cell))) {
          return Readings.unreadable(row.text(cell), header.get(cell));
        }
      }
    }
    // A spreadsheet's row of totals has a word in the first column, which may not be in use.
    boolean worded =
        startsWithNumber
            && !row.isEmpty(0)
            && row.bytes()[row.start(0)] > '9'
            && !Numbers.isMissing(row.text(0));
    return worded ? Readings.unreadable(row.text(0), header.get(0)) : null;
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
        Math.max(0, (double) source.size() / row.bytesRead() - 1) * (rows.size() - before);
    double toCome = Math.max(0.9 * left, ROWS_BETWEEN_CHECKS);
    Limits.rows(source.name(), rows.size() + 0.7 * left);
    Limits.heap(source.name(), toCome * rows.bytesPerRow() + Readings.WORKING_BYTES * rows.size());
  }
}
