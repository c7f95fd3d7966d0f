package so3lab.notebook.display;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Some controls, and what they control.
 *
 * @param show takes a position for each knob, and returns what to show, or null for nothing
 */
public record Board(List<Knob> knobs, Function<double[], Object> show) {
  public double[] start() {
    return knobs.stream().mapToDouble(Knob::start).toArray();
  }

  /** Returns a line such as "γ = 0.9, runs = 50". */
  public String startingValues() {
    return knobs.stream().map(k -> k.describe(k.start())).collect(Collectors.joining(", "));
  }

  /** Returns what stands in the controls' place above a picture that is not live. */
  public View caption() {
    String controls = knobs.size() == 1 ? "it" : "them";
    return new View()
        .caption(startingValues() + ". Run this cell in JupyterLab to change " + controls + ".");
  }
}
