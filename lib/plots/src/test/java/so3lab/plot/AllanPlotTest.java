package so3lab.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import so3lab.plot.chart.Curve;
import so3lab.plot.chart.LineChart;
import so3lab.simulation.SimulatedImu;
import so3lab.study.AllanDeviation;

class AllanPlotTest {
  @Test
  void drawsOnlyTheTermsThatShowAndLaysThemOnTheCurve() {
    AllanDeviation noise = AllanDeviation.of(SimulatedImu.atRest().withDuration(30).simulate(1));
    for (Figure figure : List.of(Plots.allan(noise), Plots.allan(noise, "magnetometer"))) {
      List<Curve> curves = ((LineChart) figure.picture.drawing()).curves();
      assertThat(curves).extracting(Curve::name).containsExactly("x", "y", "z", "white noise");
      assertThat(curves.get(3).y().applyAsDouble(0))
          .isCloseTo(curves.get(0).y().applyAsDouble(0), withinPercentage(12));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Plots.allan(noise, "compass"))
        .withMessageContaining("[gyro, accelerometer, magnetometer]");
  }
}
