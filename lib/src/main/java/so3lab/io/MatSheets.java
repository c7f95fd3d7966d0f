package so3lab.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.columns.Column;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * A MAT file as sheets. A variable [n,k] or [k,n] becomes the columns name[0] to name[k-1],
 * variables of one length share a sheet, and single numbers form the preamble.
 */
final class MatSheets {
  private static final int MOST_COMPONENTS = 64;
  private static final int DEEPEST = 3;

  private final Source source;
  private final Map<Integer, List<Column<?>>> byLength = new LinkedHashMap<>();
  private final StringBuilder preamble = new StringBuilder();

  private MatSheets(Source source) {
    this.source = source;
  }

  static List<Sheet> of(Source source, LogOptions options) {
    if (source.magic().startsWith("MATLAB 7.3")) {
      throw new LogException(
          source.name() + " is a MAT file of version 7.3 (HDF5): save it again with -v7.");
    }
    MatSheets sheets = new MatSheets(source);
    sheets.read();
    return sheets.byLength.values().stream()
        .<Sheet>map(c -> TableSheet.of(source.name(), c, sheets.preamble.toString(), options))
        .toList();
  }

  private void read() {
    Limits.heap(source.name(), 3.0 * source.size());
    try (InputStream in = source.open()) {
      byte[] bytes = in.readAllBytes();
      MatFile file =
          Mat5.newReader(us.hebi.matlab.mat.types.Sources.wrap(bytes))
              .disableSubsystemProcessing()
              .setBufferAllocator(new Allocator(bytes.length))
              .readMat();
      for (MatFile.Entry entry : file.getEntries()) {
        add(entry.getName(), entry.getValue(), 0);
      }
    } catch (LogException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library meets a damaged file with whatever exception the damage leads to.
      throw Limits.unreadable(source.name(), e);
    } catch (StackOverflowError e) {
      throw new LogException(source.name() + " nests too deeply: save plain matrices.", e);
    }
  }

  private void add(String name, Array array, int depth) {
    if (array instanceof Struct struct && struct.getNumElements() == 1 && depth < DEEPEST) {
      for (String field : struct.getFieldNames()) {
        add(name + "." + field, struct.get(field), depth + 1);
      }
    } else if (array instanceof Matrix matrix
        && !(array instanceof Sparse)
        && !matrix.isComplex()
        && matrix.getNumDimensions() == 2) {
      add(name, matrix);
    }
  }

  private void add(String name, Matrix matrix) {
    boolean tall = matrix.getNumRows() >= matrix.getNumCols();
    int n = Math.max(matrix.getNumRows(), matrix.getNumCols());
    int width = Math.min(matrix.getNumRows(), matrix.getNumCols());
    if (width < 1 || width > MOST_COMPONENTS) {
      return;
    }
    if (n == 1) {
      preamble.append(name.substring(name.lastIndexOf('.') + 1));
      preamble.append(": ").append(matrix.getDouble(0)).append('\n');
      return;
    }
    Limits.rows(source.name(), n);
    Limits.heap(source.name(), 8.0 * n * (width + 1));
    for (int i = 0; i < width; i++) {
      double[] values = new double[n];
      for (int j = 0; j < n; j++) {
        values[j] = tall ? matrix.getDouble(j, i) : matrix.getDouble(i, j);
      }
      byLength
          .computeIfAbsent(n, unused -> new ArrayList<>())
          .add(DoubleColumn.create(width == 1 ? name : name + "[" + i + "]", values));
    }
  }

  /** Keeps the data on the heap, and holds the sizes that the file claims to the limits. */
  private final class Allocator implements BufferAllocator {
    private final long packed;
    private long total;

    Allocator(long packed) {
      this.packed = packed;
    }

    @Override
    public ByteBuffer allocate(int bytes) {
      total += bytes;
      Limits.bytes(source.name(), total, packed);
      Limits.heap(source.name(), bytes);
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }
}
