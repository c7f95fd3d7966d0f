package so3lab.io.convert;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Kind;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.file.Encoding;
import so3lab.io.file.LogFile;
import so3lab.io.text.Framing;
import so3lab.io.text.TextFile;

/** Picks the conversion that a file needs. The libraries for workbooks load only when one comes. */
public final class PlainTables {
  private PlainTables() {}

  /** Returns the tables in a file, which is itself the only one unless it needs converting. */
  public static List<LogFile> in(LogFile file, Overrides options) {
    String magic = file.magic();
    if (magic.startsWith("PK\3\4") && !file.name().matches("(?i).*\\.(ods|numbers|npz|xlsb|zip)")) {
      return XlsxBook.tables(file);
    }
    if (magic.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      return XlsBook.tables(file);
    }
    Encoding encoding = Encoding.of(file, options.encoding);
    String head = TextFile.head(file, encoding);
    try {
      if (TaggedRows.areIn(head)) {
        return TaggedRows.tables(new TextFile(file, encoding, ',', Framing.NONE));
      }
      LabelledValues printout = options.header == null ? LabelledValues.of(head) : null;
      return List.of(printout == null ? file : printout.table(file, encoding));
    } catch (IOException e) {
      throw Limits.unreadable(file.name(), e);
    }
  }

  /** Returns how many of some columns' names are those of a sensor's axis. */
  static long sensorAxes(Collection<String> names) {
    return names.stream()
        .limit(200)
        .map(ColumnName::of)
        .filter(c -> c.namesSensorAxis() && c.kind() != Kind.DECOY)
        .count();
  }
}
