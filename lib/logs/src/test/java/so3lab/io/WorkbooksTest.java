package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks of both kinds, written from sheets of text with commas between the cells. */
class WorkbooksTest extends ReadingTest {
  private static final String RELATION =
      "<Relationship Id=\"%s\" Type=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s\" Target=\"%s\"/>";
  private static final String PART =
      "<Override PartName=\"/xl/%s.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml\"/>";
  private static final String SIX = axes("Gyro § (rad/s)") + "," + axes("Accel § (m/s²)");

  /** Takes names and texts in turn. A number after @ is shown as a time, after = as a formula's. */
  private Path book(String name, String... sheets) throws IOException {
    Path file = folder.resolve(name);
    return name.endsWith(".xls") ? xls(file, sheets) : Walk.zip(file, xlsx(sheets));
  }

  private static boolean isNumber(String cell) {
    return cell.matches("[@=]?-?\\d+(\\.\\d+)?(E-?\\d+)?");
  }

  private static Path xls(Path file, String... sheets) throws IOException {
    try (HSSFWorkbook book = new HSSFWorkbook();
        OutputStream out = Files.newOutputStream(file)) {
      CellStyle time = book.createCellStyle();
      time.setDataFormat((short) 47);
      for (int s = 0; s < sheets.length; s += 2) {
        var sheet = book.createSheet(sheets[s]);
        List<String> lines = sheets[s + 1].lines().toList();
        for (int j = 0; j < lines.size(); j++) {
          fill(sheet.createRow(j), lines.get(j).split(",", -1), time);
        }
      }
      book.write(out);
    }
    return file;
  }

  private static void fill(Row row, String[] cells, CellStyle time) {
    for (int i = 0; i < cells.length; i++) {
      var cell = row.createCell(i);
      if (cells[i].startsWith("=")) {
        cell.setCellFormula("1+1");
      } else if (cells[i].startsWith("@")) {
        cell.setCellStyle(time);
      }
      if (isNumber(cells[i])) {
        cell.setCellValue(Double.parseDouble(cells[i].replaceFirst("[@=]", "")));
      } else if (!cells[i].isEmpty()) {
        cell.setCellValue(cells[i]);
      }
    }
  }

  private static Map<String, String> xlsx(String... sheets) {
    Map<String, String> parts = new HashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder relations = new StringBuilder(format(RELATION, "styles", "styles", "styles.xml"));
    for (int s = 0; s < sheets.length; s += 2) {
      names.append(format("<sheet name=\"%s\" sheetId=\"%s\" r:id=\"s%2$s\"/>", sheets[s], s + 1));
      relations.append(format(RELATION, "s" + (s + 1), "worksheet", "worksheets/" + s + ".xml"));
      parts.put(
          "xl/worksheets/" + s + ".xml",
          "<worksheet><sheetData>"
              + rows(sheets[s + 1].lines().toList())
              + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        "<Types>"
            + format(PART, "workbook", "sheet.main")
            + format(PART, "styles", "styles")
            + "</Types>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"47\"/></cellXfs></styleSheet>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\"><sheets>"
            + names
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
    return parts;
  }

  private static String rows(List<String> lines) {
    StringBuilder xml = new StringBuilder();
    for (int j = 0; j < lines.size(); j++) {
      xml.append("<row r=\"").append(j + 1).append("\">");
      String[] cells = lines.get(j).split(",", -1);
      for (int i = 0; i < cells.length; i++) {
        String cell = cells[i];
        String form =
            !isNumber(cell)
                ? " t=\"inlineStr\"><is><t>%s</t></is>"
                : cell.startsWith("@")
                    ? " s=\"1\"><v>%s</v>"
                    : cell.startsWith("=") ? "><f>1+1</f><v>%s</v>" : "><v>%s</v>";
        if (!cell.isEmpty()) {
          xml.append(
              "<c r=\""
                  + (char) ('A' + i)
                  + (j + 1)
                  + "\""
                  + form.replace("%s", cell.replaceFirst("^[@=]", ""))
                  + "</c>");
        }
      }
      xml.append("</row>");
    }
    return xml.toString();
  }

  private static String sensor(String name, IntFunction<String> xyz) {
    return WALK.text("Time (s)," + axes(name), j -> t(j) + "," + xyz.apply(j));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gyro test.xlsx", "gyro test.xls"})
  void aSheetForEachSensorAsPhyphoxExportsThem(String name) throws IOException {
    Path file =
        book(
            name,
            "Linear Acceleration",
            sensor("§ (m/s^2)", j -> "0.1,0.2,0.3"),
            "Accelerometer",
            sensor("§ (m/s^2)", j -> WALK.a(j, 1)),
            "Gyroscope",
            sensor("§ (rad/s)", j -> WALK.g(j, 1)),
            "Magnetometer",
            sensor("§", j -> WALK.m(j, 1)),
            "Metadata Device",
            "property,value\nversion,1.1.16\naccelerometer Range,78.4");
    write("~$" + name, "a lock file");
    for (ImuLog log : List.of(ImuLog.read(file), ImuLog.read(folder))) {
      WALK.assertIs(log);
      assertThat(log.hasMagnetometer()).isTrue();
      assertThat(log.warnings()).isEmpty();
      assertThat(item(log, "source")).startsWith(name + "[Gyroscope], " + name + "[Accelerometer]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lab.xlsx", "lab.xls"})
  void oneSheetWithTitlesTimesFormulasAndRemarks(String name) throws IOException {
    String data =
        WALK.text(
            "My walk\n\n,Time," + SIX,
            j ->
                ",@"
                    + (45_000.5 + j / 8_640_000.0)
                    + ",="
                    + WALK.g(j, 1)
                    + ","
                    + WALK.a(j, 1)
                    + (j == 200 ? ",,stairs,3" : ""));
    ImuLog log = ImuLog.read(book(name, "Notes", "Lab 3\nby us", "Sheet1", data, "Sheet2", ""));
    WALK.assertIs(log);
    assertThat(log.warnings()).isEmpty();
    assertThat(ImuLog.read(book(name, "Sheet1", data + "\n,Average,1,2,3,4,5,6")).warnings())
        .singleElement()
        .asString()
        .contains(name + "[Sheet1], line 305");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut.xlsx", "cut.xls"})
  void aDamagedWorkbookIsNamedAsSuch(String name) throws IOException {
    Path file = book(name, "Sheet1", WALK.plain());
    byte[] bytes = Files.readAllBytes(file);
    assertRefused(Files.write(file, Arrays.copyOf(bytes, bytes.length / 2)), name);
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimit() throws IOException {
    Map<String, String> parts = xlsx("Sheet1", WALK.plain());
    parts.put("xl/padding.xml", " ".repeat(51_000_000));
    assertRefused(Walk.zip(folder.resolve("large.xlsx"), parts), "200 times its own size");
  }

  @Test
  void csvReadNamesAWorkbook() throws IOException {
    Path file = book("table.xlsx", "Sheet1", "a,b\n1,2");
    assertThatThrownBy(() -> Csv.read(file)).hasMessageContainingAll("workbook", "save it as CSV");
  }
}
