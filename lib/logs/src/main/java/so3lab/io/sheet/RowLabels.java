package so3lab.io.sheet;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Kind;
import so3lab.io.common.Limits;
import so3lab.io.common.Series;
import so3lab.io.text.Numbers;
import so3lab.io.text.Records;
import so3lab.io.text.TextFile;

/** Finds the column that tells whose each row is, where sensors or devices share a file. */
final class RowLabels {
  private static final int MOST = 32;
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(sensor|device|imu|node)[ _-]?(name|id|type|tag|index|number)?|instance|address|mac|设备名称");

  /** Names that as often stand for something else, such as a current or a lap. */
  private static final Pattern VAGUE_NAME = Pattern.compile("(?i)i|id|name|source|channel");

  private RowLabels() {}

  /** Returns the values of a column if it is such a one, and else none. */
  static List<String> in(TextFile file, Layout layout, int column, String name) {
    List<String> cells =
        layout.data().stream()
            .filter(line -> layout.widths().contains(line.cells().size()))
            .map(line -> line.cell(column))
            .filter(cell -> !cell.isEmpty())
            .toList();
    List<String> seen = cells.stream().distinct().toList();
    boolean named =
        NAME.matcher(name).matches() || (VAGUE_NAME.matcher(name).matches() && takeTurns(cells));
    if (seen.size() > MOST || !(named || seen.stream().anyMatch(RowLabels::namesSensor))) {
      return List.of();
    }
    List<String> labels = all(file, layout, column);
    boolean tells = named || labels.stream().anyMatch(l -> ColumnName.kindOfTitle(l) == Kind.GYRO);
    return tells && labels.size() > 1 && labels.size() <= MOST ? labels : List.of();
  }

  private static boolean namesSensor(String cell) {
    return !Numbers.isNumber(cell) && ColumnName.kindOfTitle(cell) != null;
  }

  private static boolean takeTurns(List<String> cells) {
    return Series.where(cells.size(), j -> j > 0 && !cells.get(j).equals(cells.get(j - 1))).length
        > 0.8 * cells.size();
  }

  /** Goes through the whole file, since a sensor may start late. A label seen once is a slip. */
  private static List<String> all(TextFile file, Layout layout, int column) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    try (Records row = file.open(false)) {
      while (counts.size() < MOST * MOST && row.next()) {
        if (row.line() > layout.headerLine() && !row.isEmpty(column) && hasNumbers(row)) {
          counts.merge(row.text(column).strip(), 1, Integer::sum);
        }
      }
    } catch (IOException e) {
      throw Limits.unreadable(file.source().name(), e);
    }
    return counts.keySet().stream().filter(label -> counts.get(label) > 1).toList();
  }

  private static boolean hasNumbers(Records row) {
    int count = 0;
    for (int i = 0; i < row.size(); i++) {
      count += !row.isEmpty(i) && Numbers.isDigit(row.bytes()[row.end(i) - 1]) ? 1 : 0;
    }
    return count >= 3 && !row.isComment();
  }
}
