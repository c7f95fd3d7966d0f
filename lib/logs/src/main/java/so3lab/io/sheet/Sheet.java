package so3lab.io.sheet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import so3lab.io.common.ColumnName;
import so3lab.io.common.Overrides;
import so3lab.io.common.Refusal;
import so3lab.io.convert.PlainTables;
import so3lab.io.file.LogFile;

/** Rows under named columns: a text file, the variables of a MAT file, or a table. */
public abstract class Sheet {
  /** Columns that are loaded together: a sensor's axes, or one column of time stamps. */
  public record Field(List<Integer> columns, boolean stamps) {
    public static Field stamps(int column) {
      return new Field(List.of(column), true);
    }
  }

  /** The titles, comments and settings that stand beside the data, a line each. */
  public final String preamble;

  /** All the sheets that are read together, since one may tell of another. */
  public List<Sheet> log = List.of();

  private static final int PREVIEW_ROWS = 400;

  private final String name;
  private final List<String> header;

  protected Sheet(String name, List<String> header, String preamble) {
    this.name = name;
    this.header = header;
    this.preamble = preamble;
  }

  /** Returns the sheets of some files. One of several that gives none adds why to passedOver. */
  public static List<Sheet> in(List<LogFile> files, List<String> passedOver, Overrides options) {
    List<Sheet> sheets = new ArrayList<>();
    for (LogFile file : files) {
      try {
        if (file.magic().startsWith("MATLAB 5")) {
          sheets.addAll(MatSheets.of(file, passedOver, options));
        } else {
          PlainTables.in(file, options)
              .forEach(table -> sheets.addAll(TextSheet.of(table, options)));
        }
      } catch (Refusal e) {
        if (files.size() == 1) {
          throw e;
        }
        passedOver.add(e.getMessage());
      }
    }
    return sheets;
  }

  /** Returns what messages call it. */
  public String name() {
    return name;
  }

  /** Returns the words that may tell which sensor bare columns x, y, z belong to. */
  public String title() {
    String file = name().substring(name().lastIndexOf('/') + 1);
    String part =
        file.endsWith("]") ? file.substring(file.lastIndexOf('[') + 1, file.length() - 1) : "";
    return !part.isEmpty() && ColumnName.kindOfTitle(part) != null ? part : file;
  }

  /** Returns the names of the columns, or none if it has no header. */
  public List<String> header() {
    return header;
  }

  /** Returns the index of the column that the user named, perhaps with its file, or -1. */
  public int column(String name) {
    String bare = name;
    for (String file : List.of(name(), title())) {
      bare = name.startsWith(file + ":") ? name.substring(file.length() + 1) : bare;
    }
    int exact = header().indexOf(bare);
    return exact >= 0 ? exact : header().stream().map(Sheet::fold).toList().indexOf(fold(bare));
  }

  private static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the first rows of data, if it is text. */
  public List<Layout.Line> sample() {
    return List.of();
  }

  /** Returns the first rows of some columns, flat; or none if one is missing or unreadable. */
  public double[] preview(String... names) {
    return preview(Stream.of(names).map(this::column).toList());
  }

  public double[] preview(List<Integer> columns) {
    Field field = new Field(columns, false);
    try {
      return columns.contains(-1)
          ? new double[0]
          : load(List.of(field), PREVIEW_ROWS).values(field);
    } catch (Refusal e) {
      return new double[0]; // The fault is raised again if the columns are chosen.
    }
  }

  /** Loads at most {@code limit} rows. */
  public abstract Readings load(List<Field> fields, int limit);
}
