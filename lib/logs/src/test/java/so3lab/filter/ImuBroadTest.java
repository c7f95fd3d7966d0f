package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import so3lab.io.ImuLog;
import so3lab.study.Accuracy;
import tech.tablesaw.api.Table;

/** The accuracy on the ten BROAD trials of docs/imu.md, in the folder SO3LAB_DATA/broad. */
class ImuBroadTest {
  @Test
  void meetsItsTargetsWithTheDefaults() throws IOException {
    String root = System.getenv("SO3LAB_DATA");
    assumeTrue(
        root != null && Files.isDirectory(Path.of(root, "broad")), "SO3LAB_DATA holds no broad/");
    List<Table> trials;
    try (Stream<Path> files = Files.list(Path.of(root, "broad"))) {
      trials =
          files
              .filter(
                  f -> f.getFileName().toString().matches("(01|07|09|11|16|21|24|27|29|33)_.*mat"))
              .map(ImuLog::read)
              .map(
                  log ->
                      Accuracy.summary(log, Filters.imu().run(log), Filters.imuSmoother().run(log)))
              .toList();
    }
    assertThat(trials).hasSize(10);
    assertThat(mean(trials, "total_rms_deg", 0)).isLessThanOrEqualTo(1.85);
    assertThat(mean(trials, "inclination_rms_deg", 0)).isLessThanOrEqualTo(0.70);
    assertThat(mean(trials, "total_rms_deg", 1)).isLessThanOrEqualTo(1.56);
  }

  private static double mean(List<Table> trials, String column, int row) {
    return trials.stream()
        .mapToDouble(t -> t.doubleColumn(column).get(row))
        .average()
        .orElseThrow();
  }
}
