package so3lab.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import so3lab.control.Controller;
import so3lab.control.Flight;
import so3lab.control.Loop;
import so3lab.control.Plant;
import so3lab.filter.Filters;
import so3lab.geometry.Matrix;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import so3lab.study.Sweep;
import tech.tablesaw.api.Table;

class StudyFiguresTest {
  private static final Scenario SPARSE = Scenario.caseA().withDuration(4).withSensorRate(1, 10);
  @TempDir Path folder;

  private String svg(Figure figure) throws IOException {
    figure.save(folder.resolve("figure.svg"));
    return Files.readString(folder.resolve("figure.svg"));
  }

  @Test
  void aStudysNotesStandUnderItsFiguresUntilTheyAreTakenAway() throws IOException {
    Study study = MonteCarlo.of(SPARSE).runs(2).compare(Filters.mekf(), Filters.hInfinity(0.9));
    Figure figure = Plots.rmsError(study).withLogY().withTitle("Mine");
    for (Figure each :
        List.of(figure, Plots.nees(study), Plots.stack(figure, figure), figure.inArcseconds())) {
      assertThat(svg(each)).contains("γ could not be kept");
    }
    assertThat(svg(figure.forColumn())).containsAnyOf("γ could not be kept", "notes()");
    assertThat(svg(figure.withoutNotes())).doesNotContain("could not be kept");
    assertThat(study.summary().name()).contains("notes");
  }

  @Test
  void loopsAreDrawnAsFiltersAre() throws IOException {
    Loop mine = Loop.of(Plant.rateCommanded(), Filters.mekf(), Controller.pd(1, 0));
    MonteCarlo plan = MonteCarlo.of(SPARSE).runs(2);
    Flight[] flights = plan.fly(mine, Loop.hInfinity(2, 1)).flights(1);
    assertThat(svg(Plots.flights(flights))).contains("Pointing error", "Margin", "MEKF + PD");
    assertThat(svg(Plots.replay(flights))).contains("Target", "H∞ regulator");
    Table sweep =
        Sweep.of("rho", new double[] {1, 2}, rho -> plan.fly(mine, Loop.hInfinity(3, rho)));
    assertThat(svg(Plots.lines(sweep, "rho", "transient_effort")))
        .contains("MEKF + PD", "H∞ regulator");
    Flight other = mine.withTarget(Matrix.diagonal(1, -1, -1)).fly(SPARSE, 1);
    assertThatThrownBy(() -> Plots.replay(flights[0], other))
        .hasMessageContaining("different targets");
  }
}
