package so3lab.io.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import so3lab.internal.Require;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.file.Encoding;

/**
 * Splits delimited text into rows of cells. A cell is a range of {@link #bytes}, trimmed and
 * without its quotes, so that numbers are parsed without making a string of each.
 */
public final class Records implements Closeable {
  /** As a delimiter, any run of spaces and tabs. */
  public static final char BLANKS = ' ';

  private static final int LONGEST_REMARK = 500;

  private final InputStream in;
  private final String name;
  private final byte delimiter;
  private final boolean multiline;
  private final Framing framing;
  private final byte[] closing;
  private byte[] bytes = new byte[1 << 16];
  private final int[] starts = new int[Limits.COLUMNS];
  private final int[] ends = new int[Limits.COLUMNS];
  private final boolean[] quoted = new boolean[Limits.COLUMNS];
  private int size;
  private int position;
  private int limit;
  private long discarded;
  private boolean exhausted;
  private boolean terminated;
  private int line;
  private int linesInside;

  /**
   * Starts before the first row.
   *
   * @param framing what to pass over around the values
   * @param multiline whether a quote may span any number of lines; if not, it may span only a short
   *     remark, so that a stray quote costs one row and not the rest of the file
   */
  Records(InputStream in, String name, char delimiter, Framing framing, boolean multiline) {
    this.framing = framing;
    closing = framing.closing().getBytes(StandardCharsets.UTF_8);
    this.in = in;
    this.name = name;
    this.delimiter = (byte) delimiter;
    this.multiline = multiline;
  }

  /** Moves to the next row, and returns whether there is one. */
  public boolean next() throws IOException {
    line += 1 + linesInside;
    Limits.rows(name, line / 4.0);
    while (position < limit || !exhausted) {
      if (split()) {
        dropEnding(size - 1, closing);
        return true;
      }
      refill();
    }
    return false;
  }

  /** Splits the row at the position, or returns false if its end is not in the buffer yet. */
  private boolean split() {
    byte[] b = bytes;
    byte separator = delimiter;
    int end = limit;
    size = 0;
    linesInside = 0;
    int start = skipOpening(framing.stamped() ? addStamp() : position);
    for (int i = start; i < end; i++) {
      byte c = b[i];
      if (c > '"' && c != separator) {
        continue;
      }
      if (c == separator || (c == '\t' && separator == BLANKS)) {
        add(start, i);
        start = i + 1;
      } else if (c == '\n' || c == '\r') {
        if (c == '\r' && i + 1 == end && !exhausted) {
          return false;
        }
        add(start, i);
        position = c == '\r' && i + 1 < end && b[i + 1] == '\n' ? i + 2 : i + 1;
        terminated = true;
        return true;
      } else if (c == '"' && skipBlanks(start, i) == i) {
        i = closingQuote(i + 1);
      }
    }
    if (exhausted) {
      add(start, end);
      position = end;
      terminated = false;
    }
    return exhausted;
  }

  /**
   * Takes what stands before a serial monitor's arrow as a cell, and returns where the rest starts.
   */
  private int addStamp() {
    for (int i = position; i + 1 < limit && bytes[i] >= ' ' && bytes[i] <= ':'; i++) {
      if (bytes[i] == '-' && bytes[i + 1] == '>') {
        add(position, i);
        return i + 2;
      }
    }
    return position;
  }

  private int skipOpening(int start) {
    int from = start < limit && bytes[start] == ' ' ? start + 1 : start;
    String opening = framing.opening();
    return !opening.isEmpty() && holds(opening, from, limit) ? from + opening.length() : start;
  }

  /** Returns whether the bytes from start, before end, begin with some ASCII text. */
  private boolean holds(String text, int start, int end) {
    int i = 0;
    while (i < text.length() && start + i < end && bytes[start + i] == text.charAt(i)) {
      i++;
    }
    return i == text.length();
  }

  /** Returns the index of the last byte of a quoted stretch. */
  private int closingQuote(int from) {
    int lineEnd = -1;
    int lines = 0;
    for (int i = from; i < limit; i += bytes[i] == '"' ? 2 : 1) {
      byte c = bytes[i];
      byte next = i + 1 == limit ? (byte) '\n' : bytes[i + 1];
      boolean closes = c == '"' && next != '"';
      if (!multiline
          && lineEnd >= 0
          && (i - from > LONGEST_REMARK || (closes && next != delimiter && !isBlank(next)))) {
        return lineEnd - 1;
      }
      if (closes) {
        linesInside += lines;
        return i;
      }
      lineEnd = lineEnd < 0 && (c == '\n' || c == '\r') ? i : lineEnd;
      lines += c == '\n' ? 1 : 0;
    }
    if (multiline && exhausted) {
      throw new Refusal(where() + ": a quote is opened and never closed. Close or remove it.");
    }
    return exhausted && lineEnd >= 0 ? lineEnd - 1 : limit;
  }

  private int skipBlanks(int from, int to) {
    int i = from;
    while (i < to && isBlank(bytes[i])) {
      i++;
    }
    return i;
  }

  private static boolean isBlank(byte c) {
    return c >= 0 && c <= ' ';
  }

  private void add(int from, int to) {
    int start = skipBlanks(from, to);
    int end = to;
    while (end > start && isBlank(bytes[end - 1])) {
      end--;
    }
    start = size < framing.keys().size() ? skipKey(framing.keys().get(size), start, end) : start;
    if (delimiter == BLANKS && start == end) {
      return;
    }
    if (size == starts.length) {
      throw new Refusal(
          "%s has more than the limit of %s columns: write a row for each sample."
              .formatted(where(), Limits.COLUMNS));
    }
    quoted[size] = end - start >= 2 && bytes[start] == '"' && bytes[end - 1] == '"';
    starts[size] = quoted[size] ? start + 1 : start;
    ends[size] = quoted[size] ? end - 1 : end;
    if (quoted[size] && !multiline) {
      starts[size] = skipBlanks(starts[size], ends[size]);
    }
    size++;
  }

  /** Takes an ending off a cell that has it. */
  public void dropEnding(int cell, byte[] ending) {
    int from = ending.length == 0 || cell < 0 || isEmpty(cell) ? -1 : ends[cell] - ending.length;
    if (from >= 0
        && from >= starts[cell]
        && Arrays.equals(bytes, from, ends[cell], ending, 0, ending.length)) {
      ends[cell] = from;
    }
  }

  private int skipKey(String key, int start, int end) {
    int sign = skipBlanks(start + key.length(), end);
    boolean found =
        holds(key, start, end) && sign < end && (bytes[sign] == ':' || bytes[sign] == '=');
    return found ? skipBlanks(sign + 1, end) : start;
  }

  private void refill() throws IOException {
    Require.notInterrupted();
    System.arraycopy(bytes, position, bytes, 0, limit - position);
    discarded += position;
    limit -= position;
    position = 0;
    if (limit == bytes.length) {
      if (limit >= Limits.LINE_BYTES) {
        throw new Refusal(
            "%s is longer than the limit of %s bytes: check that this is a text table, and that its quotes are closed."
                .formatted(where(), Limits.LINE_BYTES));
      }
      bytes = Arrays.copyOf(bytes, 2 * limit);
    }
    limit += in.readNBytes(bytes, limit, bytes.length - limit);
    exhausted = limit < bytes.length;
  }

  public int size() {
    return size;
  }

  /** Returns the number of cells up to the last one that holds something. */
  public int filled() {
    int n = size;
    while (n > 0 && isEmpty(n - 1)) {
      n--;
    }
    return n;
  }

  public boolean isEmpty(int cell) {
    return cell >= size || starts[cell] == ends[cell];
  }

  public boolean isQuoted(int cell) {
    return cell < size && quoted[cell];
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start(int cell) {
    return starts[cell];
  }

  public int end(int cell) {
    return ends[cell];
  }

  public String text(int cell) {
    if (isEmpty(cell)) {
      return "";
    }
    String text = Encoding.decode(bytes, starts[cell], ends[cell]);
    return quoted[cell] ? text.replace("\"\"", "\"") : text;
  }

  public List<String> texts() {
    return IntStream.range(0, size).mapToObj(this::text).toList();
  }

  /** Returns whether the row starts with #, %, // or a Markdown fence, outside quotes. */
  public boolean isComment() {
    if (isEmpty(0) || quoted[0]) {
      return false;
    }
    byte c = bytes[starts[0]];
    // A spreadsheet's errors, such as #N/A, are cells.
    return c == '#' ? !text(0).matches("#(N/A|[A-Z/0]+[!?])") : c == '%' || c == '/' || c == '`';
  }

  /** Returns whether a line end follows the row. */
  public boolean isTerminated() {
    return terminated;
  }

  public int line() {
    return line;
  }

  public String where() {
    return name + ", line " + line;
  }

  public long bytesRead() {
    return discarded + position;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
