package so3lab.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class CsvTest {
  private static final List<String> AWKWARD =
      List.of(
          "=1+1",
          "+1",
          "-x",
          "@SUM(A1)",
          "\t=1",
          " =1",
          "'=1+1",
          "''",
          "'",
          "it's",
          "<script>alert(1)</script>",
          "a,b",
          "a;b;c",
          "say \"hi\"",
          "two\r\nlines",
          " padded ",
          " ",
          "",
          "12",
          "007",
          "1,5",
          "NaN",
          "n/a",
          "true",
          "2024-03-04",
          "# note",
          "```",
          "sep=;",
          "H∞ 🙂",
          "\ufeffx",
          "\0");

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("table.csv");
  }

  private void assertReadsBack(Table table) {
    Csv.write(table, file());
    Table again = Csv.read(file());
    assertThat(again.columnNames()).isEqualTo(table.columnNames());
    for (int i = 0; i < table.columnCount(); i++) {
      assertThat(again.column(i).type()).isEqualTo(table.column(i).type());
      assertThat(again.column(i).asList()).isEqualTo(table.column(i).asList());
    }
  }

  @Test
  void everyDoubleReadsBackBitForBit() {
    double[] values =
        new SplittableRandom(1).longs(5000).mapToDouble(Double::longBitsToDouble).toArray();
    double[] edges = {
      1.234,
      0,
      -0.0,
      1,
      Double.MIN_VALUE,
      Double.MAX_VALUE,
      Double.NaN,
      Double.NEGATIVE_INFINITY,
      Double.POSITIVE_INFINITY
    };
    System.arraycopy(edges, 0, values, 0, edges.length);
    assertReadsBack(Table.create(DoubleColumn.create("x", values)));
  }

  @Test
  void typesAndMissingValuesReadBack() {
    Table table =
        Table.create(
            IntColumn.create("run", 1, -2),
            LongColumn.create("ns", 1_403_636_579_758_555_393L, 5),
            BooleanColumn.create("diverged", true, false),
            StringColumn.create("filter", "H∞", "12"),
            DateColumn.create("day", LocalDate.of(2024, 2, 1), LocalDate.of(1999, 12, 31)),
            DateTimeColumn.create(
                "at",
                LocalDateTime.of(2024, 2, 1, 0, 0),
                LocalDateTime.of(2024, 2, 1, 1, 2, 3, 4_000_000)));
    table.appendRow();
    assertReadsBack(table);
    assertReadsBack(Table.create(DoubleColumn.create("unknown", Double.NaN, Double.NaN)));
  }

  @Test
  void anyTextReadsBackAsValueOrName() {
    assertReadsBack(Table.create(StringColumn.create("text", AWKWARD)));
    for (String text : AWKWARD) {
      assertReadsBack(Table.create(StringColumn.create("text", text, text)));
      assertReadsBack(
          Table.create(
              StringColumn.create(text, text), DoubleColumn.create("x", new double[] {1.5})));
      assertReadsBack(
          Table.create(IntColumn.create("x", new int[] {1}), StringColumn.create(text, text)));
    }
  }

  @Test
  void randomTextReadsBack() {
    SplittableRandom random = new SplittableRandom(2);
    String alphabet = "'\",;\t\n\r =-#1.e/aé(){[";
    for (int round = 0; round < 150; round++) {
      Table table = Table.create("t");
      int rows = random.nextInt(1, 4);
      for (int c = random.nextInt(1, 4); c > 0; c--) {
        List<String> cells =
            Stream.generate(
                    () ->
                        random
                            .ints(random.nextInt(5), 0, alphabet.length())
                            .collect(
                                StringBuilder::new,
                                (b, i) -> b.append(alphabet.charAt(i)),
                                StringBuilder::append)
                            .toString())
                .limit(rows + 1)
                .toList();
        table.addColumns(StringColumn.create(cells.get(0) + c, cells.subList(1, rows + 1)));
      }
      assertReadsBack(table);
    }
  }

  @Test
  void formulasStayTextInASpreadsheetAndNumbersStayNumbers() throws IOException {
    Csv.write(
        Table.create(
            StringColumn.create("=A1", "=1+1", "@x", "-x"), DoubleColumn.create("x", -1.5, 2, 3)),
        file());
    assertThat(Files.readString(file())).isEqualTo("'=A1,x\n'=1+1,-1.5\n'@x,2.0\n'-x,3.0\n");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Files.writeString(file(), "old");
    Table broken = Table.create(StringColumn.create("text", "fine", "half a pair \ud83d."));
    assertThatThrownBy(() -> Csv.write(broken, file()))
        .isInstanceOf(LogException.class)
        .hasMessageContaining("table.csv");
    assertThat(file()).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("table.csv");
  }

  @Test
  void readsWhatASpreadsheetSavedAgain() throws IOException {
    Files.writeString(
        file(),
        "\ufeffsep=;\r\nResults;;\r\n\r\nfilter;rms;runs;\r\nMEKF;1.234,5;50;\r\nGAME;0,25;n/a;\r\n;;;\r\n");
    Table table = Csv.read(file());
    assertThat(table.columnNames()).containsExactly("filter", "rms", "runs");
    assertThat(table.doubleColumn("rms").asDoubleArray()).containsExactly(1234.5, 0.25);
    assertThat(table.intColumn("runs").isMissing(1)).isTrue();
  }

  @Test
  void whatIsAmbiguousOrBrokenIsRefusedWithTheLine() throws IOException {
    Files.writeString(file(), "name,x\nZoë,1\n", ISO_8859_1);
    assertThatThrownBy(() -> Csv.read(file()))
        .isInstanceOf(LogException.class)
        .hasMessageContainingAll("line 2", "UTF-8");
    assertThat(Csv.read(file(), ISO_8859_1).getString(0, 0)).isEqualTo("Zoë");
    Map.of(
            "a,b\n1,2\n3\n4,5\n",
            "line 3",
            "a,b\n\"1,2\n",
            "never closed",
            "a,A\n1,2\n",
            "two columns",
            "1,2\n3,4\n",
            "no header",
            "a;b\n1,234;2\n",
            "1,234")
        .forEach(
            (text, words) ->
                assertThatThrownBy(() -> Csv.read(Walk.write(folder, "bad.csv", text)))
                    .isInstanceOf(LogException.class)
                    .hasMessageContaining(words));
  }
}
