package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static so3lab.io.Walk.t;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import so3lab.data.DataBridge;
import so3lab.data.ImuRecording;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Truth;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;

/** What so3lab reads back of its MAT files. SciPy checks their contents, in test_mat.py. */
class MatTest extends ReadingTest {
  @Test
  void anImuRecordingReadsBackExactlyThoughItsMotionShowsNoUnit() {
    Walk still = Walk.still(300);
    double[] time = IntStream.range(0, 300).mapToDouble(j -> j / 100.0).toArray();
    boolean[] scored = new boolean[300];
    scored[7] = true;
    still.field[30] = still.field[31] = still.field[32] = Double.NaN;
    ImuRecording saved =
        DataBridge.recording(
            new ImuSamples(time, still.gyro, still.force, still.field),
            new Truth(still.truth, scored, new double[900]));
    Mat.write(saved, folder.resolve("still.mat"));
    ImuLog log = ImuLog.read(folder.resolve("still.mat"));
    ImuSamples read = DataBridge.imuSamples(log);
    assertThat(read.time()).isEqualTo(time);
    assertThat(read.gyro()).isEqualTo(still.gyro);
    assertThat(read.accelerometer()).isEqualTo(still.force);
    assertThat(read.magnetometer()).isEqualTo(still.field);
    assertThat(DataBridge.rawTruth(log).quaternions()).isEqualTo(still.truth);
    assertThat(DataBridge.rawTruth(log).scored()).isEqualTo(scored);
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void aSavedTableClaimsNoUnits() {
    Walk still = Walk.still(300);
    String text =
        still.text(
            "t," + axes("gyro_@") + "," + axes("acc_@"),
            j -> t(j) + "," + still.g(j, Walk.DEG) + "," + still.a(j, 1));
    Mat.write(Csv.read(write("log.csv", text)), folder.resolve("table.mat"));
    assertRefused(folder.resolve("table.mat"), "unit of the gyro");
  }

  @Test
  void anyNameBecomesOneThatMatlabAccepts() throws IOException {
    Table table = Table.create();
    for (String name :
        new String[] {
          "H∞ (γ = 0.9)",
          "end",
          "2nd",
          "_é_",
          "角",
          "速",
          "column_names",
          "a".repeat(70),
          "a".repeat(71)
        }) {
      table.addColumns(DoubleColumn.create(name, 1.0, 2.0));
    }
    Mat.write(table, folder.resolve("names.mat"));
    try (MatFile file = Mat5.readFromFile(folder.resolve("names.mat").toFile())) {
      assertThat(file.getEntries())
          .extracting(MatFile.Entry::getName)
          .containsExactly(
              "column_names",
              "Hinf_0_9",
              "xend",
              "x2nd",
              "e",
              "x",
              "x_2",
              "column_names_2",
              "a".repeat(56),
              "a".repeat(56) + "_2");
    }
  }

  @Test
  void aFailedWriteSaysWhyAndLeavesNothing() {
    Path file = folder.resolve("missing").resolve("log.mat");
    ImuLog log = read(WALK.plain());
    assertThatThrownBy(() -> Mat.write(log, file))
        .isInstanceOf(LogException.class)
        .hasMessageContaining("does not exist");
    assertThat(Files.exists(file.getParent())).isFalse();
  }
}
