package so3lab.notebook.kernel;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.spencerpark.jupyter.kernel.comm.CommManager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import so3lab.notebook.display.Board;
import so3lab.notebook.display.Bundle;
import so3lab.notebook.display.Knob;

/**
 * The widgets of one board: its controls, above an area for what they control.
 *
 * <p>A saved notebook keeps only a widget's id, so JupyterLab opens it with "model not found". A
 * board is therefore two outputs, the widgets and then a still of the starting values, and each has
 * a style that hides the other. The widgets' style exists only while they live.
 */
final class LiveBoard {
  private static final String LIVE_STYLE =
      """
      <style>
      .so3lab-still-ID, .jp-OutputArea-child:has(.so3lab-still-ID), .so3lab-style,
      .so3lab-live .jp-OutputPrompt, .so3lab-live .jp-OutputArea-promptOverlay {display: none}
      .so3lab-controls {flex-flow: row wrap; column-gap: 16px}
      .so3lab-controls > .jupyter-widgets.widget-inline-hbox {width: 420px}
      .so3lab-live-ID .widget-inline-hbox .widget-label {width: LABEL}
      .so3lab-live-ID .widget-output {min-height: HEIGHT}
      .so3lab-live .widget-output .jp-OutputArea-output {overflow-y: hidden}
      </style>""";

  private static final String STILL_STYLE =
      """
      <style>
      .jp-OutputArea-child:has(+ * .so3lab-still):not(:has(.so3lab-live)) {display: none}
      </style>""";

  private final String id = UUID.randomUUID().toString();
  private final Board board;
  private final List<Widget> widgets = new ArrayList<>();
  private final double[] positions;
  private final Widget area;
  private final Widget whole;
  private List<Object> drawn;

  LiveBoard(CommManager comms, Board board, List<Bundle> first) {
    this.board = board;
    positions = board.start();
    drawn = values();
    List<String> controls = new ArrayList<>();
    for (Knob knob : board.knobs()) {
      int index = controls.size();
      Map<String, Object> attributes = new HashMap<>(knob.attributes());
      attributes.put("description", knob.name());
      Widget control = open(comms, knob.widget(), attributes);
      control.onChange(change -> move(index, change));
      controls.add(control.reference());
    }
    int label = 1 + board.knobs().stream().mapToInt(k -> k.name().length()).max().orElse(0);
    // The area keeps its height when an error takes the picture's place, so that nothing jumps.
    int height = first.stream().mapToInt(Bundle::height).sum();
    String css =
        LIVE_STYLE
            .replace("ID", id)
            .replace("LABEL", label + "ch")
            .replace("HEIGHT", height + "px");
    Widget style =
        open(comms, "HTML", Map.of("value", css, "_dom_classes", List.of("so3lab-style")));
    Widget row =
        open(
            comms,
            "HBox",
            Map.of("children", controls, "_dom_classes", List.of("so3lab-controls")));
    area = open(comms, "Output", Map.of("outputs", outputs(first)));
    whole =
        open(
            comms,
            "VBox",
            Map.of(
                "children", List.of(style.reference(), row.reference(), area.reference()),
                "_dom_classes", List.of("so3lab-live", "so3lab-live-" + id)));
  }

  private Widget open(CommManager comms, String kind, Map<String, Object> attributes) {
    Widget widget = Widget.open(comms, kind, attributes);
    widgets.add(widget);
    return widget;
  }

  /** Returns the output that shows the widgets. */
  Bundle view() {
    var model = Map.of("version_major", 2, "version_minor", 0, "model_id", whole.getID());
    return new Bundle(
        Map.of("application/vnd.jupyter.widget-view+json", model, Bundle.TEXT, ""), Map.of());
  }

  /** Returns the output that follows {@link #view}, and stands in for it. */
  Bundle still(List<Bundle> first) {
    Bundle last = first.isEmpty() ? Bundle.EMPTY : first.get(first.size() - 1);
    List<Bundle> parts = new ArrayList<>(first);
    parts.add(0, Bundle.of(board.caption()));
    String html = parts.stream().map(Bundle::html).collect(Collectors.joining());
    Map<String, Object> data = new HashMap<>(last.data());
    data.put(
        Bundle.HTML,
        "<div class=\"so3lab-still so3lab-still-" + id + "\">" + STILL_STYLE + html + "</div>");
    data.put(Bundle.TEXT, parts.stream().map(Bundle::text).collect(Collectors.joining("\n")));
    return new Bundle(data, last.metadata());
  }

  private void move(int index, JsonObject change) {
    JsonElement to = change.has("index") ? change.get("index") : change.get("value");
    if (to != null && to.isJsonPrimitive()) {
      var given = to.getAsJsonPrimitive();
      positions[index] = given.isBoolean() ? (given.getAsBoolean() ? 1 : 0) : given.getAsDouble();
    }
  }

  private List<Object> values() {
    return IntStream.range(0, positions.length)
        .mapToObj(i -> board.knobs().get(i).valueAt(positions[i]))
        .toList();
  }

  /** Returns whether the controls have moved since the last {@link #show}. */
  boolean isStale() {
    return !values().equals(drawn);
  }

  /** Calls the user's function. */
  Object compute() {
    return board.show().apply(positions.clone());
  }

  void show(List<Bundle> shown) {
    drawn = values();
    area.set("outputs", outputs(shown));
  }

  private static List<Object> outputs(List<Bundle> shown) {
    List<Object> outputs = new ArrayList<>();
    for (Bundle bundle : shown) {
      Map<String, Object> data = new HashMap<>(bundle.data());
      if (data.containsKey(Bundle.HTML)) {
        data.remove(Bundle.PNG); // The HTML holds the picture too, and this is never saved.
      }
      outputs.add(
          Map.of("output_type", "display_data", "data", data, "metadata", bundle.metadata()));
    }
    return outputs;
  }

  void close() {
    widgets.forEach(Widget::close);
  }
}
