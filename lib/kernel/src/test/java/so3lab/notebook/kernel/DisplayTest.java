package so3lab.notebook.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.spencerpark.jupyter.kernel.DisplayStream;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import so3lab.filter.Filters;
import so3lab.filter.Scheme;
import so3lab.geometry.Batch;
import so3lab.geometry.SO3;
import so3lab.internal.Progress;
import so3lab.notebook.display.Bundle;
import so3lab.notebook.display.ProgressBars;
import so3lab.plot.Plots;
import so3lab.simulation.Scenario;
import so3lab.study.Audit;
import so3lab.study.MonteCarlo;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class DisplayTest {
  private static final String HOSTILE = "<script>alert(1)</script>";
  private static final Scenario SHORT = Scenario.caseA().withDuration(1);
  private static final MonteCarlo PLAN = MonteCarlo.of(SHORT).runs(3).transientUntil(0.5);

  private static String shown(Object value, MIMEType type) {
    Renderer renderer = new Renderer();
    new IJavaHost(renderer, new DisplayStream()).registerAll();
    return (String) renderer.render(value).getData(type);
  }

  private static String html(Object value) {
    return shown(value, MIMEType.TEXT_HTML);
  }

  @Test
  void aNameStaysTextInEveryView() {
    var filter = Filters.mekf().withName(HOSTILE);
    for (Object value :
        List.of(
            PLAN.compare(filter.withScheme(Scheme.EULER).withInitialGain(50)),
            filter.run(SHORT.simulate(1)),
            Audit.worstCase(filter, SHORT, 0.9),
            StringColumn.create(HOSTILE, HOSTILE),
            Table.create(HOSTILE, StringColumn.create(HOSTILE, HOSTILE)))) {
      assertThat(html(value)).contains("&lt;script&gt;").doesNotContain("<script");
    }
  }

  @Test
  void aStudyShowsItsIntervalsAndItsDivergedRuns() {
    var overshoots = Filters.game().withScheme(Scheme.EULER).withInitialGain(500);
    assertThat(html(PLAN.compare(Filters.mekf(), overshoots)))
        .containsPattern("\\d+\\.\\d\\d ± \\d+\\.\\d\\d")
        .contains("GAME diverged in 3 of 3 runs")
        .doesNotContain("NaN");
  }

  @Test
  void aLongTableShowsItsEndsAndItsSize() {
    Table table = Table.create(DoubleColumn.create("x", new double[100_000]));
    table.doubleColumn(0).set(99_999, 7.25);
    assertThat(html(table)).contains("7.25", "100000 rows").hasSizeLessThan(3000);
  }

  @Test
  void aMatrixLinesUpAndABatchShowsItsShape() {
    assertThat(shown(Batch.matrix(1, -0.25, 1e-17, 10, 0, 2), MIMEType.TEXT_PLAIN))
        .isEqualTo(" 1.00  -0.25   0.00\n10.00   0.00   2.00\nshape [2,3]");
    assertThat(html(SO3.random(1000, 1)))
        .contains("[999]", "shape [1000,3,3]")
        .hasSizeLessThan(3000);
  }

  @Test
  void aFigureWithAScriptKeepsItsPicture() {
    var study = PLAN.compare(Filters.mekf());
    var replay = Plots.replay(study.recording(0), study.replay(0));
    assertThat(shown(Plots.rmsError(study), MIMEType.IMAGE_PNG)).startsWith("iVBOR");
    assertThat(html(Plots.rmsError(study))).contains("<img", "<script");
    assertThat(shown(replay, MIMEType.IMAGE_PNG)).startsWith("iVBOR");
    assertThat(html(replay)).contains("<script>");
  }

  @Test
  void onlyALongJobShowsABarAndAnInnerJobMovesIt() {
    List<String> seen = new ArrayList<>();
    AtomicLong clock = new AtomicLong();
    var screen =
        new ProgressBars.Screen() {
          @Override
          public void display(String id, Bundle output) {
            seen.add(output.text());
          }

          @Override
          public void update(String id, Bundle output) {
            seen.add(output.equals(Bundle.EMPTY) ? "erased" : output.text());
          }
        };
    ProgressBars bars = new ProgressBars(screen, clock::get);
    try (Progress quick = bars.start("Quick")) {
      quick.update(1, 2);
    }
    try (Progress sweep = bars.start("Sweep")) {
      sweep.update(1, 2);
      try (Progress study = bars.start("Study")) {
        clock.set(3_000_000_000L);
        study.update(1, 2);
      }
    }
    assertThat(seen).containsExactly("Sweep: 75%, about 1 s left", "erased");
  }
}
