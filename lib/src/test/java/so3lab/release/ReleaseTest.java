package so3lab.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import so3lab.io.Csv;
import so3lab.io.ImuLog;
import tech.tablesaw.api.Table;

/** Holds each release's promises: its types, members and columns stay, and its files open. */
class ReleaseTest {
  private static final Path RELEASES = Path.of("src", "test", "resources", "released");
  private static final Set<String> TODAY = new TreeSet<>();

  @BeforeAll
  static void survey() {
    TODAY.addAll(Surface.lines());
    Results.columns().forEach(TODAY::add);
  }

  static List<Path> lists() throws IOException {
    return stored("api.txt");
  }

  static List<Path> tables() throws IOException {
    return stored(".csv");
  }

  private static List<Path> stored(String ending) throws IOException {
    try (Stream<Path> files = Files.walk(RELEASES)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("lists")
  void whatWasReleasedIsStillThere(Path list) throws IOException {
    assertThat(Files.readAllLines(list).stream().filter(line -> !TODAY.contains(line)))
        .as("released, and now gone or changed: restore these")
        .isEmpty();
  }

  @Test
  void nothingBecomesPublicUnnoticed() throws IOException {
    Set<String> unlisted = new TreeSet<>(TODAY);
    for (Path list : lists()) {
      Files.readAllLines(list).forEach(unlisted::remove);
    }
    assertThat(String.join("\n", unlisted))
        .as("new, and to be kept for ever: hide these, or add them to the next release's api.txt")
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("tables")
  void aStoredTableIsReadWhole(Path file, @TempDir Path folder) throws IOException {
    Path again = folder.resolve("again.csv");
    Csv.write(Csv.read(file), again);
    assertThat(Files.readAllLines(again)).isEqualTo(Files.readAllLines(file));
  }

  static List<Path> recordings() throws IOException {
    return stored("imu-recording.csv");
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void aStoredRecordingIsReadAsALog(Path file) {
    Table stored = Csv.read(file);
    Table read = ImuLog.read(file).table();
    assertThat(read.columnNames()).isEqualTo(stored.columnNames());
    for (String name : List.of("t", "gx", "ay", "mz")) {
      assertThat(read.numberColumn(name).asDoubleArray())
          .isEqualTo(stored.numberColumn(name).asDoubleArray());
    }
  }
}
