package so3lab.io;

import java.util.List;

/** Rows under named columns: a text file, the variables of a MAT file, or a table. */
interface Sheet {
  /** Columns that are loaded together: a sensor's axes, or one column of time stamps. */
  record Field(List<Integer> columns, boolean stamps) {
    static Field stamps(int column) {
      return new Field(List.of(column), true);
    }
  }

  /** Returns what messages call it. */
  String name();

  /** Returns the words that may tell which sensor bare columns x, y, z belong to. */
  default String title() {
    return name().substring(name().lastIndexOf('/') + 1);
  }

  /** Returns the names of the columns, or none if it has no header. */
  List<String> header();

  /** Returns the titles, comments and settings that stand beside the data, a line each. */
  String preamble();

  /** Loads at most {@code limit} rows. */
  Rows load(List<Field> fields, int limit);
}
