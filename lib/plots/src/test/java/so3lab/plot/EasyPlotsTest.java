package so3lab.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Tables;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Png;
import so3lab.plot.canvas.Range;
import so3lab.plot.canvas.Tiles;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.LineChart;

/** Figures from arrays and functions, and what can be added to them. */
class EasyPlotsTest {
  private static final double[] X = {0, 1, 2};
  private static final double[] SQUARES = {0, 1, 4};

  private static LineChart chart(Figure figure) {
    return (LineChart) figure.picture.drawing();
  }

  private static double[] heights(Figure figure, int index) {
    Curve curve = chart(figure).curves().get(index);
    return IntStream.range(0, curve.size()).mapToDouble(curve.y()).toArray();
  }

  /** Returns the width and the height, in CSS pixels, of all that is painted in a colour. */
  private static double[] extent(Figure figure, Color colour) throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(figure.picture.render().png()));
    int width = image.getWidth();
    int[] pixels = image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
    IntSummaryStatistics across = new IntSummaryStatistics();
    IntSummaryStatistics up = new IntSummaryStatistics();
    for (int i = 0; i < pixels.length; i++) {
      if (Png.squaredDistance(pixels[i], colour.getRGB()) < 900) {
        across.accept(i % width);
        up.accept(i / width);
      }
    }
    return new double[] {
      (across.getMax() - across.getMin()) / 2.0, (up.getMax() - up.getMin()) / 2.0
    };
  }

  @Test
  void anyKindOfArrayOrAFunctionGivesTheSameCurve() {
    for (Figure figure :
        List.of(
            Plots.lines(X, SQUARES),
            Plots.lines(vector(0, 1, 2), vector(0, 1, 4)),
            Plots.lines(vector(0, 1, 2), SQUARES),
            Plots.points(new int[] {0, 1, 2}, List.of(0, 1.0, 4L)),
            Plots.lines(SQUARES),
            Plots.lines(X, x -> x * x),
            Plots.points(vector(0, 1, 2), x -> x * x))) {
      assertThat(heights(figure, 0)).containsExactly(SQUARES);
      assertThat(chart(figure).xRange(false)).isEqualTo(new Range(0, 2));
    }
    assertThat(heights(Plots.lines(0, 3, x -> x * x), 0)).startsWith(0).endsWith(9);
  }

  @Test
  void anArrayOfRowsGivesACurveForEachColumn() {
    double[][] rows = {{1, 4}, {2, 5}, {3, 6}};
    double[][] lines = {{1, 2, 3}, {4, 5, 6}};
    for (Figure figure :
        List.of(
            Plots.lines(X, matrix(1, 4, 0, 2, 5, 0, 3, 6, 0)),
            Plots.lines(X, Matrix.of(rows)),
            Plots.lines(X, Stream.of(rows).map(Matrix::vector).toList()),
            Plots.lines(X, (Object) rows),
            Plots.lines(X, (Object[]) rows),
            Plots.lines(X, (Object[]) lines),
            Plots.lines(X, (Object) lines))) {
      assertThat(heights(figure, 1)).containsExactly(4, 5, 6);
    }
  }

  @Test
  void aFigureKeepsItsValuesWhenTheArrayChanges() {
    double[] y = SQUARES.clone();
    Figure figure = Plots.lines(X, y);
    y[2] = -1;
    assertThat(heights(figure, 0)).containsExactly(SQUARES);
  }

  @Test
  void namesBringColoursAndABandFollowsItsCurve() {
    Figure figure =
        Plots.lines(X, X, SQUARES)
            .withBand("±2σ", X, SQUARES, 0.5)
            .withNames("truth", "GAME")
            .withLine("MEKF", x -> x);
    List<Curve> curves = chart(figure).curves();
    assertThat(curves).extracting(Curve::name).containsExactly("truth", "GAME", "±2σ", "MEKF");
    assertThat(curves)
        .extracting(curve -> curve.look().colour())
        .containsExactly(Color.BLACK, Palette.GREEN, Palette.GREEN, Palette.BLUE);
    assertThat(curves.get(2).spread().low().applyAsDouble(2)).isEqualTo(3.5);
    assertThat(curves.get(2).spread().high().applyAsDouble(2)).isEqualTo(4.5);
  }

  @Test
  void stackedPanelsKeepTheirAxesAndGiveEachNameOneColour() {
    Figure top = Plots.lines(X, X, SQUARES).withNames("a", "b").withYLabel("Up").withLogY();
    Figure below = Plots.lines(X, X, SQUARES).withNames("b", "c").withXLabel("Time (s)");
    LineChart both = chart(Plots.stack(top, below));
    assertThat(both.panels()).extracting(panel -> panel.style().log()).containsExactly(true, false);
    assertThat(both.curves())
        .extracting(curve -> curve.look().colour())
        .containsExactly(Palette.BLUE, Palette.VERMILION, Palette.VERMILION, Palette.GREEN);
    assertThat(Plots.stack(top.withXLabel("γ"), below).picture.drawing()).isInstanceOf(Tiles.class);
  }

  @Test
  void aHistogramIsTheDensityAndCountsWhatItLeavesOut() {
    Random random = new Random(1);
    double[] sample = DoubleStream.generate(random::nextGaussian).limit(50_000).toArray();
    sample[0] = Double.NaN;
    Figure figure = Plots.histogram(sample);
    Curve bars = chart(figure).curves().get(0);
    double area = 0;
    for (int i = 1; i < bars.size() - 1; i += 2) {
      double from = bars.x().applyAsDouble(i);
      double to = bars.x().applyAsDouble(i + 1);
      double density = Math.exp(-(from + to) * (from + to) / 8) / Math.sqrt(2 * Math.PI);
      assertThat(bars.y().applyAsDouble(i)).isCloseTo(density, within(0.03));
      area += (to - from) * bars.y().applyAsDouble(i);
    }
    assertThat(area).isCloseTo(1, within(1e-9));
    assertThat(figure.toString()).endsWith("missing or infinite: 1");
    assertThat(heights(Plots.histogram(new int[] {1, 2, 2, 3}), 0))
        .containsExactly(0, 0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0);
    assertThat(heights(Plots.histogram(new double[] {7, 7}), 0)).containsExactly(0, 1, 1, 0);
  }

  @Test
  void anOutlierLeavesAHistogramItsDetail() {
    double[] sample =
        DoubleStream.concat(new Random(1).doubles(999), DoubleStream.of(200)).toArray();
    assertThat(Arrays.stream(heights(Plots.histogram(sample), 0)).filter(h -> h > 0.5).count())
        .isGreaterThanOrEqualTo(2 * 10);
  }

  @Test
  void aZoomHasEveryRowOfAShortStretchOfALongSeries() {
    Figure figure = Plots.lines(IntStream.range(0, 100_000), Math::sin);
    assertThat(figure.picture.render().html().orElseThrow()).contains("true]\"></span>");
    assertThat(figure.withXRange(0, 5000).picture.render().html().orElseThrow())
        .contains("false]\"></span>");
  }

  @Test
  void aCircleIsRoundOnEqualAxes() throws IOException {
    double[] turn = IntStream.rangeClosed(0, 100).mapToDouble(i -> Math.PI * i / 50).toArray();
    double[] size =
        extent(
            Plots.lines(Arrays.stream(turn).map(Math::cos), Arrays.stream(turn).map(Math::sin))
                .withEqualAxes(),
            Palette.BLUE);
    assertThat(size[0]).isGreaterThan(200).isCloseTo(size[1], within(2.0));
  }

  @Test
  void anEllipsoidIsTwoSigmaLongAndTurnsWithItsBody() throws IOException {
    double variance = Math.pow(Math.toRadians(15), 2);
    INDArray aboutZ = matrix(variance / 100, 0, 0, 0, variance / 100, 0, 0, 0, variance);
    Figure upright = Plots.ellipsoids(SO3.identity(), aboutZ);

    double[] tall = extent(upright.withXRange(-30, 30), Palette.VERMILION);
    double[] half = extent(upright.withXRange(-60, 60), Palette.VERMILION);
    double[] lying =
        extent(Plots.ellipsoids(SO3.fromEuler(0, 0, Math.PI / 2), aboutZ), Palette.VERMILION);
    assertThat(tall[1] / tall[0]).isCloseTo(9, within(0.7));
    assertThat(tall[1] / half[1]).isCloseTo(2, within(0.05));
    assertThat(lying[0]).isGreaterThan(2 * lying[1]);
  }

  @Test
  void refusalsNameTheCure() {
    Map<String, Runnable> refused =
        Map.of(
            "length of y = 2", () -> Plots.lines(X, new double[2]),
            "the text \"t\"", () -> Plots.lines(X, "t"),
            "one for each curve", () -> Plots.lines(X, X).withNames("a", "b"),
            "smaller end", () -> Plots.lines(1, 0, Math::sin),
            "halfWidth = -1", () -> Plots.lines(X, X).withBand("", X, 0, -1),
            "no log axis", () -> Plots.lines(X, X).withEqualAxes().withLogY(),
            "before you join", () -> Plots.row(Plots.lines(X, X)).withLogY(),
            "finite values", () -> Plots.histogram(new double[0]),
            "eigenvalue", () -> Plots.ellipsoids(SO3.identity(), SO3.identity().neg()),
            "no chart of curves", () -> Plots.frames(SO3.identity()).withNames("a"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.lines(Tables.of("t", X)))
        .withMessageContaining("[t]");
    refused.forEach(
        (words, call) ->
            assertThatIllegalArgumentException()
                .isThrownBy(call::run)
                .withMessageContaining(words));
  }
}
