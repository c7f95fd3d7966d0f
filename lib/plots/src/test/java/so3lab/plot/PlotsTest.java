package so3lab.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import so3lab.data.Estimate;
import so3lab.data.Tables;
import so3lab.filter.Filters;
import so3lab.filter.Scheme;
import so3lab.geometry.SO3;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Png;
import so3lab.plot.chart.LineChart;
import so3lab.plot.chart.Panel;
import so3lab.simulation.Scenario;
import so3lab.study.Audit;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import so3lab.study.Sweep;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class PlotsTest {
  private static final String HOSTILE = "<script>alert(\"x\")</script>&";
  private static final Scenario SHORT = Scenario.caseA().withDuration(2);
  private static final MonteCarlo PLAN = MonteCarlo.of(SHORT).runs(4);
  private static final Study STUDY = PLAN.compare(Filters.game(), Filters.mekf());

  @TempDir Path folder;

  private static BufferedImage image(Figure figure) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(figure.picture.render().png()));
  }

  /** Counts pixels of a colour below the legend, which would show it even with no curve. */
  private static long pixels(Figure figure, Color colour) throws IOException {
    BufferedImage image = image(figure);
    int width = image.getWidth();
    int[] body = image.getRGB(0, 130, width, image.getHeight() - 130, null, 0, width);
    return Arrays.stream(body)
        .filter(rgb -> Png.squaredDistance(rgb, colour.getRGB()) < 900)
        .count();
  }

  private static LineChart chart(Figure figure) {
    return (LineChart) figure.picture.drawing();
  }

  private String svg(Figure figure) throws IOException {
    figure.save(folder.resolve("figure.svg"));
    return Files.readString(folder.resolve("figure.svg"));
  }

  static Stream<Figure> figuresOfTheMekfAndGame() {
    Table sweep =
        Sweep.of(
            "seed",
            Sweep.linear(1, 3, 3),
            s -> PLAN.seed((long) s).compare(Filters.mekf(), Filters.game()));
    return Stream.of(
        Plots.rmsError(STUDY),
        Plots.rmsError(STUDY).withLogY(),
        Plots.nees(STUDY.nees()),
        Plots.nees(STUDY),
        Plots.reported("pitch", STUDY.replay(0)),
        Plots.histogram(STUDY.perRun(), "transient_rms_deg"),
        Plots.trajectories(STUDY.recording(0), STUDY.replay(0)),
        Plots.error(STUDY.recording(0), STUDY.replay(0)),
        Plots.gains(STUDY.replay(0)),
        Plots.replay(STUDY.recording(0), STUDY.replay(0)),
        Plots.lines(sweep, "seed", "transient_rms_deg"),
        Plots.audit(
            Audit.worstCase(Filters.game(), SHORT, 0.9),
            Audit.worstCase(Filters.mekf(), SHORT, 0.9)));
  }

  @ParameterizedTest
  @MethodSource("figuresOfTheMekfAndGame")
  void aFilterHasItsOwnColourInEveryFigure(Figure figure) throws IOException {
    assertThat(pixels(figure, Palette.BLUE)).isGreaterThan(200);
    assertThat(pixels(figure, Palette.GREEN)).isGreaterThan(200);
    assertThat(pixels(figure, Palette.VERMILION)).isZero();
  }

  @ParameterizedTest
  @MethodSource("figuresOfTheMekfAndGame")
  void everyFigureFitsAColumnWithNoWordCutShort(Figure figure) throws IOException {
    assertThat(svg(figure.forColumn())).contains("width=\"88.9mm\"", ">MEKF<").doesNotContain("…");
  }

  @Test
  void noTwoFiltersLookAlike() {
    List<String> names =
        Stream.concat(Stream.of("H∞ (γ = 1)", "H∞"), Stream.iterate("a", s -> s + "a").limit(20))
            .toList();
    assertThat(Palette.filters(names)).doesNotHaveDuplicates();
    assertThat(Palette.filters(names).get(1).colour()).isEqualTo(Palette.VERMILION);
  }

  @Test
  void aPictureHasTwoPixelsForEachOfThePage() throws IOException {
    BufferedImage image = image(Plots.rmsError(STUDY).withSize(500, 300));
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(1000, 600);
  }

  @Test
  void axesHaveUnitsAndTheLegendCountsDivergedRuns() throws IOException {
    var overshoots = Filters.mekf().withScheme(Scheme.EULER).withInitialGain(50);
    assertThat(svg(Plots.rmsError(PLAN.compare(overshoots, Filters.game()))))
        .contains("Time (s)", "RMS error (°)", "MEKF (4 diverged)", "GAME");
  }

  @Test
  void aReportedValueHasAPanelForEachPartAndNamesWhoLacksIt() throws IOException {
    Estimate[] both = {Filters.mekfWithBias().run(STUDY.recording(0)), STUDY.replay(0).get(0)};
    assertThat(svg(Plots.reported("bias", both)))
        .contains("Bias x (rad/s)", "Bias z (rad/s)", "none in GAME");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.reported("drift", both))
        .withMessageContaining("bias_x");
  }

  @Test
  void aHeatMapPrintsEachValueAndNamesWhatIsMissing() throws IOException {
    Table table =
        Table.create(
            DoubleColumn.create("gamma", 1.0, 2.0, 1.0),
            DoubleColumn.create("bias_rad_s", 0.0, 0.0, 5.0),
            DoubleColumn.create("error_deg", 12.3, 45.6, 78.9));
    assertThat(svg(Plots.heatMap(table, "gamma", "bias_rad_s", "error_deg")))
        .contains(">12.3<", ">45.6<", ">78.9<", "Bias (rad/s)", "No value");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Plots.heatMap(table.copy().append(table), "gamma", "bias_rad_s", "error_deg"))
        .withMessageContaining("Two rows");
  }

  @Test
  void arcsecondsScaleEachAxisOfDegreesWithAllThatWasAskedOfIt() {
    Figure audit = Plots.audit(Audit.worstCase(Filters.game(), SHORT, 0.9)).withYRange(0, 2);
    List<Panel> before = chart(audit).panels();
    List<Panel> after = chart(audit.inArcseconds()).panels();
    assertThat(after)
        .extracting(Panel::label)
        .containsExactly("Energy gain", "Error angle (arcsec)");
    assertThat(after)
        .extracting(panel -> panel.style().range().high())
        .containsExactly(2.0, 7200.0);
    for (int i = 0; i < 2; i++) {
      assertThat(after.get(i).curves().get(0).y().applyAsDouble(50))
          .isEqualTo((i == 0 ? 1 : 3600) * before.get(i).curves().get(0).y().applyAsDouble(50));
    }
    Figure density =
        Plots.histogram(new int[] {7, 7})
            .withXLabel("Drift [deg/s]")
            .withVerticalLine(7, "")
            .inArcseconds();
    assertThat(chart(density).xLabel()).isEqualTo("Drift [arcsec/s]");
    assertThat(density.picture.x().marks().get(0).value()).isEqualTo(7 * 3600);
    assertThat(chart(density).curves().get(0).y().applyAsDouble(1)).isEqualTo(1.0 / 3600);
    for (Figure none :
        List.of(
            Plots.nees(STUDY),
            audit.inArcseconds(),
            Plots.row(Plots.frames(SO3.identity())),
            density.withXLabel("Heat (°C)"))) {
      assertThatIllegalArgumentException()
          .isThrownBy(none::inArcseconds)
          .withMessageContaining("no degrees");
    }
  }

  @Test
  void mapsScenesAndTablesSpeakInArcseconds() throws IOException {
    Table grid =
        Tables.of("tilt_deg", List.of(0.01, 0.02), "k", List.of(1, 2), "e_deg", List.of(0.1, 0.2));
    Figure doubt =
        Plots.ellipsoids(SO3.identity(), SO3.identity().mul(Math.pow(Math.toRadians(0.01), 2)));
    assertThat(svg(doubt)).contains("2σ: 0.02°, 0.02°, 0.02°");
    assertThat(
            svg(
                Plots.row(
                        Plots.heatMap(grid, "tilt_deg", "k", "e_deg"), doubt.withXRange(-0.1, 0.1))
                    .inArcseconds()))
        .contains("Tilt (arcsec)", "e (arcsec)", "720", "72″", "for 360″")
        .doesNotContain("°");
    assertThat(svg(Plots.replay(STUDY.recording(0), STUDY.replay(0)).inArcseconds()))
        .contains("error 432000.0″");
    LineChart lines =
        chart(
            Plots.lines(
                Tables.inArcseconds(STUDY.summary()), "diverged_runs", "steady_rms_arcsec"));
    assertThat(lines.panels().get(0).label()).isEqualTo("Steady RMS error (arcsec)");
    assertThat(lines.curves().get(0).spread()).isNotNull();
  }

  @Test
  void aNameStaysTextInSvg() throws Exception {
    svg(Plots.rmsError(PLAN.compare(Filters.mekf().withName(HOSTILE))).withTitle(HOSTILE));
    Document parsed =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("figure.svg").toFile());
    assertThat(parsed.getElementsByTagName("script").getLength()).isZero();
    assertThat(parsed.getDocumentElement().getTextContent()).contains(HOSTILE);
  }

  @Test
  void aReplayIsSelfContainedAndKeepsANameAsText() throws IOException {
    Estimate named = Filters.mekf().withName(HOSTILE).run(STUDY.recording(0));
    Plots.replay(STUDY.recording(0), named).withTitle(HOSTILE).save(folder.resolve("replay.html"));
    assertThat(Files.readString(folder.resolve("replay.html")))
        .containsOnlyOnce("<script>")
        .contains("<img src=\"data:image/png", "&lt;script&gt;")
        .doesNotContain("<script>alert", "https:");
  }

  @Test
  void savesByTheEndOfTheNameAndLeavesAFileThatItCannotWrite() throws IOException {
    Figure figure = Plots.rmsError(STUDY);
    figure.save(folder.resolve("a.PNG"));
    figure.save(folder.resolve("a.pdf"));
    assertThat(ImageIO.read(folder.resolve("a.PNG").toFile()).getWidth()).isEqualTo(1520);
    assertThat(Files.readAllBytes(folder.resolve("a.pdf"))).startsWith('%', 'P', 'D', 'F');
    Path other = Files.writeString(folder.resolve("a.txt"), "mine");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> figure.save(other))
        .withMessageContaining(".png");
    assertThat(other).hasContent("mine");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1e-14, 1, 1e14, 1e200})
  void drawsNumbersOfAnySize(double size) throws IOException {
    Table table =
        Table.create(
            DoubleColumn.create("x", size, 2 * size, 4 * size),
            DoubleColumn.create("y", size, 3 * size, 2 * size));
    assertThat(pixels(Plots.lines(table, "x"), Palette.BLUE)).isGreaterThan(100);
    assertThat(pixels(Plots.lines(table, "x").withLogX().withLogY(), Palette.BLUE))
        .isGreaterThan(100);
  }

  @Test
  void refusalsNameTheCure() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.lines(STUDY.errorOverTime(), "time"))
        .withMessageContainingAll("\"time\"", "rms_deg");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.gains(Filters.triad().run(STUDY.recording(0))))
        .withMessageContaining("Filters.mekf()");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.rmsError(STUDY).withLogY().withYRange(0, 1))
        .withMessageContaining("log axis");
  }
}
