package so3lab.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import so3lab.filter.Filters;

class ControlTest {
  private static <T> T start(Control<T> control) {
    return control.valueAt(control.knob().start());
  }

  @Test
  void aControlStartsInTheMiddleAtTheFirstOptionOrOff() {
    assertThat(start(Control.slider("x", 0.55, 3))).isEqualTo(1.78);
    assertThat(start(Control.slider("x", -1e-6, 1e-6))).isZero();
    assertThat(start(Control.logSlider("x", 0.01, 10))).isEqualTo(0.316);
    assertThat(start(Control.integer("n", -3, 0))).isEqualTo(-2);
    assertThat(start(Control.choice("word", List.of("a", "b")))).isEqualTo("a");
    assertThat(start(Control.toggle("on"))).isFalse();
  }

  @Test
  void aStartIsKeptExactlyHoweverItIsWritten() {
    assertThat(start(Control.slider("x", 0, 4).startingAt(Math.PI))).isEqualTo(Math.PI);
    assertThat(start(Control.slider("x", 0, 180).startingAt(30))).isEqualTo(30.0);
    assertThat(start(Control.choice("n", 10, 50).startingAt(50))).isEqualTo(50);
    assertThat(start(Control.toggle("on").startingAt(true))).isTrue();
    assertThat(Control.choice("f", Filters.mekf(), Filters.game()).startingAt(Filters.game()))
        .hasToString("f = GAME");
  }

  @Test
  void theStartIsOneOfTheStepsSoThatTheBrowserDoesNotMoveIt() {
    for (double start : new double[] {0.003, 0.00301, 0.1, 0.905, Math.E, 5}) {
      for (boolean log : new boolean[] {false, true}) {
        var slider = log ? Control.logSlider("x", 0.003, 5) : Control.slider("x", 0.003, 5);
        Map<String, Object> widget = slider.startingAt(start).knob().attributes();
        double along = (log ? Math.log10(start) : start) - (double) widget.get("min");
        double steps = along / (double) widget.get("step");
        assertThat(steps).isCloseTo(Math.rint(steps), within(1e-6));
      }
    }
  }

  @Test
  void aSlipIsRefusedWithItsCure() {
    Map<String, Runnable> slips =
        Map.of(
            "give the smaller limit first", () -> Control.slider("x", 3, 1),
            "must be finite", () -> Control.slider("x", Double.NaN, 1),
            "such as 0.001", () -> Control.logSlider("x", -3, 1),
            "give a number from 0 to 1", () -> Control.slider("x", 0, 1).startingAt(2),
            "give a whole number", () -> Control.integer("n", 0, 9).startingAt(1.5),
            "give one of a, b", () -> Control.choice("x", "a", "b").startingAt("c"),
            "give at least one", () -> Control.choice("x", List.of()),
            "give true or false", () -> Control.toggle("x").startingAt(1),
            "a control is null", () -> Play.with(null, x -> x));
    slips.forEach(
        (cure, slip) ->
            assertThatIllegalArgumentException().isThrownBy(slip::run).withMessageContaining(cure));
  }
}
