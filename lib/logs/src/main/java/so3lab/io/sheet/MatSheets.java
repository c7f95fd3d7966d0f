package so3lab.io.sheet;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import so3lab.io.common.Limits;
import so3lab.io.common.Overrides;
import so3lab.io.common.Words;
import so3lab.io.file.LogFile;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.columns.Column;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/**
 * A MAT file as sheets. A variable [n,k] or [k,n] becomes the columns name[0] to name[k-1],
 * variables of one length share a sheet, and single numbers form the preamble.
 */
final class MatSheets {
  private static final int MOST_COMPONENTS = 64;

  private final LogFile source;
  private final Map<Integer, List<Column<?>>> byLength = new LinkedHashMap<>();
  private final StringBuilder preamble = new StringBuilder();

  private MatSheets(LogFile source) {
    this.source = source;
  }

  /** Returns the sheets, and adds to passedOver why some variables gave none. */
  static List<Sheet> of(LogFile source, List<String> passedOver, Overrides options) {
    MatSheets sheets = new MatSheets(source);
    List<String> objects =
        MatVariables.read(source, entry -> sheets.add(entry.getName(), entry.getValue()));
    if (!objects.isEmpty()) {
      passedOver.add(
          "%s holds %s as objects, such as the timetables that MATLAB Mobile saves, which only MATLAB can open. Load it there, export each with `writetimetable(%s, \"%3$s.csv\")`, or with writetable for a table, and read the folder."
              .formatted(source.name(), Words.list(objects), Words.list(objects.subList(0, 1))));
    }
    return sheets.byLength.values().stream()
        .<Sheet>map(c -> new TableSheet(source.name(), c, sheets.preamble.toString(), options))
        .toList();
  }

  private void add(String name, Array array) {
    if (array instanceof Struct struct) {
      for (String field : struct.getFieldNames()) {
        add(name + "." + field, struct.get(field));
      }
    } else if (array instanceof Matrix matrix
        && !matrix.isComplex()
        && matrix.getNumDimensions() == 2) {
      add(name, matrix);
    }
  }

  private void add(String name, Matrix matrix) {
    boolean tall = matrix.getNumRows() >= matrix.getNumCols();
    int n = Math.max(matrix.getNumRows(), matrix.getNumCols());
    int width = Math.min(matrix.getNumRows(), matrix.getNumCols());
    // The data of objects follows the variables, under no name.
    if (name.isEmpty() || width < 1 || width > MOST_COMPONENTS) {
      return;
    }
    if (n == 1) {
      preamble.append(name.substring(name.lastIndexOf('.') + 1));
      preamble.append(": ").append(matrix.getDouble(0)).append('\n');
      return;
    }
    // Fails at once if the data is shorter than its shape.
    matrix.getDouble(matrix.getNumRows() - 1, matrix.getNumCols() - 1);
    Limits.rows(source.name(), n);
    Limits.heap(source.name(), 8.0 * n * (width + 1));
    List<Column<?>> columns = byLength.computeIfAbsent(n, unused -> new ArrayList<>());
    for (int i = 0; i < width; i++) {
      double[] values = new double[n];
      for (int j = 0; j < n; j++) {
        values[j] = tall ? matrix.getDouble(j, i) : matrix.getDouble(i, j);
      }
      columns.add(DoubleColumn.create(width == 1 ? name : name + "[" + i + "]", values));
    }
  }
}
