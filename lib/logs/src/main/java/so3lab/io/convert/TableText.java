package so3lab.io.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import so3lab.internal.Require;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;
import so3lab.io.common.Words;
import so3lab.io.file.LogFile;

/** A table that is written to memory as delimited text, with each row on a line of its choice. */
final class TableText {
  /** The most that one array holds, with room to spare. */
  private static final long MOST_BYTES = 2_000_000_000;

  private static final int ROWS_BETWEEN_CHECKS = 4096;
  private static final byte[] MARK = "\ufeff".getBytes(UTF_8);

  @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
  private record Written(int line, byte[] text, int cells) {}

  private final String name;
  private final List<Written> entries = new ArrayList<>();
  private long bytes;
  private int lines;
  private int width;

  TableText(String name) {
    this.name = name;
  }

  /** Adds a row of cells, which is later filled up to the widest. An empty one is left out. */
  void add(int line, List<String> cells) {
    List<String> filled = Words.filled(cells);
    if (!filled.isEmpty()) {
      width = Math.max(width, filled.size());
      add(line, String.join("\t", filled).getBytes(UTF_8), filled.size());
    }
  }

  /** Adds a row that is delimited already. */
  void add(int line, byte[] text) {
    add(line, text, Integer.MAX_VALUE);
  }

  private void add(int line, byte[] text, int cells) {
    lines = Math.max(lines + 1, line);
    entries.add(new Written(lines, text, cells));
    bytes += text.length;
    if (entries.size() % ROWS_BETWEEN_CHECKS == 0) {
      Require.notInterrupted();
      checkRoom();
    }
  }

  private int checkRoom() {
    long size = MARK.length + bytes + lines + 1 + (long) width * entries.size();
    Limits.rows(name, Math.max(entries.size(), lines / 4));
    if (size > MOST_BYTES) {
      throw new Refusal(
          name
              + " holds more than the limit of 2000 MB for its form: split it into shorter files.");
    }
    Limits.heap(name, (double) size);
    return (int) size;
  }

  int rows() {
    return entries.size();
  }

  LogFile file() {
    ByteBuffer out = ByteBuffer.allocate(checkRoom()).put(MARK);
    int line = 1;
    for (Written entry : entries) {
      for (; line < entry.line(); line++) {
        out.put((byte) '\n');
      }
      out.put(entry.text());
      for (int cell = entry.cells(); cell < width; cell++) {
        out.put((byte) '\t');
      }
    }
    entries.clear();
    return LogFile.of(name, out.put((byte) '\n').array(), out.position());
  }
}
