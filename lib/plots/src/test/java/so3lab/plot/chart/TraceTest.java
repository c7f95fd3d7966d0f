package so3lab.plot.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Point2D;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import so3lab.plot.canvas.Palette;
import so3lab.plot.canvas.Scale;
import so3lab.plot.chart.Curve.Kind;

class TraceTest {
  private static final int COLUMNS = 700;

  private static List<List<Point2D>> thin(Kind kind, int size, IntToDoubleFunction y) {
    Curve curve = new Curve("", Palette.TRUTH, kind, size, i -> i, y, null);
    return Trace.thin(curve, Scale.fit(curve.xRange(false), false, 0), COLUMNS, false);
  }

  @Test
  void aMillionPointsThinToThePageAndKeepTheirPeaks() {
    var pieces =
        thin(Kind.LINE, 1_000_000, i -> i == 123_457 ? 9 : i == 123_458 ? -7 : Math.sin(i));
    assertThat(pieces).hasSize(1);
    assertThat(pieces.get(0))
        .hasSizeLessThanOrEqualTo(4 * (COLUMNS + 1))
        .containsSubsequence(new Point2D.Double(123_457, 9), new Point2D.Double(123_458, -7));
  }

  @Test
  void aMissingValueBreaksALine() {
    assertThat(thin(Kind.LINE, 100, i -> i == 50 ? Double.NaN : 1)).hasSize(2);
  }

  @Test
  void aSlowSensorIsJoinedButItsDropoutIsNot() {
    assertThat(thin(Kind.SENSOR, 5000, i -> i % 10 == 0 ? 1 : Double.NaN)).hasSize(1);
    assertThat(thin(Kind.SENSOR, 5000, i -> i % 10 == 0 && i / 1000 != 2 ? 1 : Double.NaN))
        .hasSize(2);
  }

  @Test
  void anAngleLeavesAtOneEdgeAndComesBackAtTheOther() {
    var pieces = thin(Kind.ANGLE, 50, i -> Math.IEEEremainder(7 * i, 360));
    assertThat(pieces).hasSize(2);
    assertThat(pieces.get(0)).last().extracting(Point2D::getY).isEqualTo(180.0);
    assertThat(pieces.get(1)).first().extracting(Point2D::getY).isEqualTo(-180.0);
    var seconds = thin(Kind.ARCSECONDS, 50, i -> 3600 * Math.IEEEremainder(7 * i, 360));
    assertThat(seconds)
        .extracting(List::size)
        .containsExactly(pieces.get(0).size(), pieces.get(1).size());
    assertThat(seconds.get(0)).last().extracting(Point2D::getY).isEqualTo(648_000.0);
  }
}
