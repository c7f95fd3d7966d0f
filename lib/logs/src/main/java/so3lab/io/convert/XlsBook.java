package so3lab.io.convert;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import so3lab.io.file.LogFile;

/** The sheets of an .xls workbook. A formula counts as the value that was saved with it. */
final class XlsBook {
  /** The library holds a whole workbook as objects, in about this many times its size. */
  private static final int EXPANSION = 12;

  private XlsBook() {}

  static List<LogFile> tables(LogFile file) {
    try (HSSFWorkbook book =
        new HSSFWorkbook(new ByteArrayInputStream(BookCells.bytes(file, EXPANSION)))) {
      List<LogFile> tables = new ArrayList<>();
      for (Sheet sheet : book) {
        TableText table = BookCells.table(file, sheet.getSheetName());
        for (Row row : sheet) {
          table.add(
              row.getRowNum() + 1,
              IntStream.range(0, row.getLastCellNum())
                  .mapToObj(i -> text(row.getCell(i)))
                  .toList());
        }
        tables.add(table.file());
      }
      return tables;
    } catch (IOException | RuntimeException e) {
      throw BookCells.refusal(file, e);
    }
  }

  private static String text(Cell cell) {
    CellType type = cell == null ? CellType.BLANK : cell.getCellType();
    return switch (type == CellType.FORMULA ? cell.getCachedFormulaResultType() : type) {
      case NUMERIC ->
          BookCells.number(
              cell.getNumericCellValue(),
              (int) cell.getCellStyle().getDataFormat(),
              cell.getCellStyle().getDataFormatString());
      case STRING -> BookCells.text(cell.getStringCellValue());
      case BOOLEAN -> String.valueOf(cell.getBooleanCellValue());
      case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
      default -> "";
    };
  }
}
