package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import so3lab.control.Loop;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import us.hebi.matlab.mat.format.Mat5;

class LoopMatTest {
  @Test
  void aStudyOfLoopsSavesAsOneOfFiltersDoes(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("loops.mat");
    Study study =
        MonteCarlo.of(Scenario.caseA().withDuration(1))
            .runs(2)
            .fly(Loop.hInfinity(2, 1).withName("mine"));
    Mat.write(study, file);
    try (var saved = Mat5.readFromFile(file.toFile())) {
      assertThat(
              saved
                  .getStruct("filters")
                  .getStruct("mine")
                  .getMatrix("transient_effort")
                  .getDouble(0))
          .isEqualTo(study.summary().doubleColumn("transient_effort").get(0));
    }
  }
}
