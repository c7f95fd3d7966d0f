package so3lab.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import so3lab.io.common.Limits;

/** Absurd files are refused before they cost time or memory. */
class LimitsTest extends ReadingTest {
  private Path zipDeclaring(int size) throws IOException {
    Path zip = Walk.zip(folder.resolve("log.zip"), Map.of("log.csv", WALK.plain()));
    byte[] bytes = Files.readAllBytes(zip);
    int directory = new String(bytes, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, size);
    return Files.write(zip, bytes);
  }

  @Test
  void aZipThatUnpacksPastTheLimit() throws IOException {
    assertRefused(zipDeclaring(2_000_000_000), "log.zip", "2000 MB", "limit");
  }

  @Test
  void aZipThatUnderstatesItsSize() throws IOException {
    assertRefused(zipDeclaring(1000), "size and checksum");
  }

  @Test
  void aGzipThatUnpacksPastTheLimit() throws IOException {
    Path file = write("log.csv.gz", "");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(WALK.plain().getBytes(UTF_8));
      byte[] padding = (" ".repeat(999_999) + "\n").getBytes(UTF_8);
      for (int i = 0; i < 60; i++) {
        out.write(padding);
      }
    }
    assertRefused(file, "200 times its own size");
  }

  @Test
  void aFileWithTooManyRowsIsRefusedFromItsStart() throws IOException {
    Path file =
        write(
            "log.csv",
            "t,gx,gy,gz,ax,ay,az\n"
                + String.join(
                    "", IntStream.range(0, 70_000).mapToObj(j -> j + "0,0,0,0,0,0,1\n").toList()));
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(700_000_000);
    }
    assertRefused(file, "limit of 20000000 rows");
  }

  @Test
  void endlessLinesAndColumns() {
    assertRefused("x".repeat(5_000_000), "line 1", "longer than the limit");
    assertRefused("1,".repeat(20_000), "line 1", "10000 columns");
  }

  @Test
  void aJobTooLargeForTheHeapIsTheReadersOwnRefusal() {
    assertThatThrownBy(
            () ->
                LogException.guard(
                    "log.csv",
                    () -> {
                      Limits.heap("log.csv", 1e13);
                      return 0;
                    }))
        .isInstanceOf(LogException.class)
        .hasMessageContainingAll("log.csv", "-Xmx");
  }

  @Test
  void aWorkbookOrABinaryFileIsNamedAsSuch() throws IOException {
    assertRefused(
        Walk.zip(folder.resolve("log.xlsx"), Map.of("[Content_Types].xml", "")), "save it as CSV");
    assertRefused("ULog\1\2\3\4\5\6\7".repeat(20), "binary");
    assertRefused("MATLAB 7.3 MAT-file", "-v7");
  }
}
