package so3lab.io.convert;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import so3lab.io.common.Limits;
import so3lab.io.file.LogFile;

/** The sheets of an .xlsx workbook. A formula counts as the value that was saved with it. */
final class XlsxBook {
  private XlsxBook() {}

  static List<LogFile> tables(LogFile file) {
    try {
      byte[] bytes = BookCells.bytes(file, 3);
      checkParts(file.name(), bytes);
      List<LogFile> tables = new ArrayList<>();
      try (ReadableWorkbook book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
        for (Sheet sheet : book.getSheets().limit(Limits.FILES).toList()) {
          TableText table = BookCells.table(file, sheet.getName());
          try (Stream<Row> rows = sheet.openStream()) {
            rows.forEach(
                row -> table.add(row.getRowNum(), row.stream().map(XlsxBook::text).toList()));
          }
          tables.add(table.file());
        }
      }
      return tables;
    } catch (IOException | RuntimeException e) {
      throw BookCells.refusal(file, e);
    }
  }

  /** Holds the parts to the limits of any zip, and to their checksums: the library does neither. */
  private static void checkParts(String name, byte[] bytes) throws IOException {
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      byte[] buffer = new byte[1 << 16];
      long total = 0;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
            total += n;
            Limits.bytes(name, total, bytes.length);
          }
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException("the checksum of a part is wrong");
          }
        }
      }
    }
  }

  private static String text(Cell cell) {
    if (cell == null || cell.getValue() == null) {
      return "";
    }
    return cell.getValue() instanceof Number number
        ? BookCells.number(number.doubleValue(), cell.getDataFormatId(), cell.getDataFormatString())
        : BookCells.text(cell.getText());
  }
}
