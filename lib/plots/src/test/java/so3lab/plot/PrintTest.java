package so3lab.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import so3lab.plot.canvas.Look;
import so3lab.plot.canvas.Marker;
import so3lab.plot.canvas.Pen;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.Layers;
import so3lab.plot.chart.LineChart;

/** Figures for paper: their sizes, their text, and the styles of their curves. */
class PrintTest {
  private static final Figure WAVES =
      Plots.lines(0, 6, Math::sin, Math::cos, x -> x / 6)
          .withNames("MEKF", "H∞", "first P₀")
          .withYLabel("γ (°)");

  @TempDir Path folder;

  /** A PDF's page in points, and its letters. */
  private record Printed(float width, float height, List<TextPosition> letters) {
    String text() {
      return String.join("", letters.stream().map(TextPosition::getUnicode).toList());
    }
  }

  private Path saved(Figure figure, String name) {
    figure.save(folder.resolve(name));
    return folder.resolve(name);
  }

  private Printed pdf(Figure figure) throws IOException {
    List<TextPosition> letters = new ArrayList<>();
    try (PDDocument document = Loader.loadPDF(saved(figure, "a.pdf").toFile())) {
      new PDFTextStripper() {
        @Override
        protected void processTextPosition(TextPosition letter) {
          assertThat(letter.getFont().isEmbedded()).isTrue();
          letters.add(letter);
        }
      }.getText(document);
      var page = document.getPage(0).getMediaBox();
      return new Printed(page.getWidth(), page.getHeight(), letters);
    }
  }

  private static List<Look> looks(LineChart chart) {
    return chart.curves().stream().map(Curve::look).toList();
  }

  private static LineChart chart(Figure figure) {
    return (LineChart) figure.picture.drawing();
  }

  @Test
  void everyFormatHasTheSizeAndTheTextThatWereAskedFor() throws IOException {
    Figure figure = WAVES.withTitle("χ² filter").withFontSize(7).withSizeInches(3.5, 2);
    Printed page = pdf(figure);
    assertThat(page.width()).isCloseTo(252, within(0.01f));
    assertThat(page.height()).isCloseTo(144, within(0.01f));
    assertThat(page.text()).contains("χ² filter", "H∞", "first P₀", "γ (°)", "−0.5");
    assertThat(page.letters())
        .allSatisfy(
            letter ->
                assertThat(letter.getTextMatrix().getScalingFactorY()).isCloseTo(7, within(0.01f)));
    assertThat(Files.readString(saved(figure, "a.svg")))
        .contains("width=\"88.9mm\"", "height=\"50.8mm\"", ">H∞</text>");
    assertThat(ImageIO.read(saved(figure, "a.png").toFile()).getWidth()).isEqualTo(2100);
  }

  @Test
  void aSizeInPixelsKeepsItsMeaning() throws IOException {
    Figure figure = WAVES.withSize(336, 230);
    assertThat(pdf(figure).width()).isEqualTo(336);
    assertThat(Files.readString(saved(figure, "a.svg"))).contains("width=\"336\"");
  }

  @Test
  void lettersThatTheFontLacksDoNotStopAFile() throws IOException {
    Figure figure = WAVES.withTitle("R̂ and γ").withXLabel("t 中\0\ud800");
    assertThat(pdf(figure).text()).contains("R̂ and γ", "t ?");
    assertThat(Files.readString(saved(figure, "a.svg"))).contains(">t 中  <");
  }

  @Test
  void inGreyCurvesDifferInDashMarkerAndLightness() {
    List<Look> looks = looks(Layers.inGrey(chart(WAVES)));
    assertThat(looks).extracting(Look::stroke).doesNotHaveDuplicates();
    assertThat(looks).extracting(Look::marker).doesNotHaveDuplicates();
    assertThat(looks)
        .extracting(look -> Math.round(Pen.luma(look.colour()) / 50))
        .containsExactlyInAnyOrder(1L, 2L, 3L);
  }

  @Test
  void aChosenStyleOutlastsNamesStacksAndGreyAndItsBandFollows() {
    Figure styled =
        WAVES
            .withBand("", new double[] {0, 6}, 0, 1)
            .withStyle("first P₀", "#123456", "dotted", "cross");
    Figure stack = Plots.stack(styled.withNames("a", "b", "c"), WAVES);
    List<Look> looks = looks(Layers.inGrey(chart(stack)));
    Look wanted = new Look(new Color(0x123456), Pen.stroke(1.6, 2, 2), Marker.CROSS, true);
    assertThat(looks.subList(2, 4)).containsOnly(wanted);
  }

  @Test
  void theLegendGoesWhereItIsTold() throws IOException {
    for (String corner : List.of("top left", "top right", "bottom left", "bottom right")) {
      Printed page = pdf(WAVES.withLegend(corner));
      TextPosition sign =
          page.letters().stream().filter(l -> l.getUnicode().equals("∞")).findAny().orElseThrow();
      assertThat(
              (sign.getY() < page.height() / 2 ? "top" : "bottom")
                  + (sign.getX() < page.width() / 2 ? " left" : " right"))
          .isEqualTo(corner);
    }
    assertThat(pdf(WAVES.withLegend("none")).text()).doesNotContain("MEKF");
  }

  @Test
  void refusalsNameTheCure() {
    Map<String, Runnable> refused =
        Map.of(
            "[MEKF, H∞, first P₀]", () -> WAVES.withStyle("GAME", "red"),
            "dash-dot", () -> WAVES.withStyle("MEKF", "--"),
            "top right", () -> WAVES.withLegend("best"),
            "3.5 inches", () -> WAVES.withSizeMm(3.5, 2),
            "7 to 10", () -> WAVES.withFontSize(Double.NaN),
            "smaller withFontSize",
                () -> saved(WAVES.withSizeMm(30, 30).withFontSize(20), "a.pdf"));
    refused.forEach(
        (words, call) ->
            assertThatIllegalArgumentException()
                .isThrownBy(call::run)
                .withMessageContaining(words));
  }
}
