package so3lab.notebook.kernel;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import io.github.spencerpark.jupyter.kernel.comm.Comm;
import io.github.spencerpark.jupyter.kernel.comm.CommManager;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.comm.CommCloseCommand;
import io.github.spencerpark.jupyter.messages.comm.CommMsgCommand;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The kernel's half of one of Jupyter's standard widgets, by version 2.1 of their protocol. */
final class Widget extends Comm {
  private static final String TARGET = "jupyter.widget";
  private static final Gson JSON = new Gson();

  private final JsonObject state;
  private Consumer<JsonObject> listener = unused -> {};

  private Widget(CommManager comms, String id, JsonObject state) {
    super(comms, id, TARGET);
    this.state = state;
  }

  /** Makes a widget such as "FloatSlider" in the browser. Other attributes take their defaults. */
  static Widget open(CommManager comms, String kind, Map<String, Object> attributes) {
    boolean output = kind.equals("Output");
    JsonObject state = json(attributes);
    for (String half : List.of("model", "view")) {
      state.addProperty("_" + half + "_name", kind + (half.equals("model") ? "Model" : "View"));
      state.addProperty(
          "_" + half + "_module", "@jupyter-widgets/" + (output ? "output" : "controls"));
      state.addProperty("_" + half + "_module_version", output ? "1.0.0" : "2.0.0");
    }
    return comms.openComm(
        TARGET,
        (manager, id, target, message) -> {
          message.getNonNullMetadata().put("version", "2.1.0");
          message.getContent().getData().add("state", state);
          message.getContent().getData().add("buffer_paths", JSON.toJsonTree(List.of()));
          return new Widget(manager, id, state);
        });
  }

  /** Returns how another widget's attributes name this one. */
  String reference() {
    return "IPY_MODEL_" + getID();
  }

  /** Sets who hears of the attributes that the browser has changed. */
  void onChange(Consumer<JsonObject> changed) {
    listener = changed;
  }

  void set(String attribute, Object value) {
    JsonObject change = json(Map.of(attribute, value));
    remember(change);
    tell("update", change);
  }

  @Override
  protected void onMessage(Message<CommMsgCommand> message) {
    JsonObject data = message.getContent().getData();
    switch (data.has("method") ? data.get("method").getAsString() : "") {
      case "update" -> {
        JsonObject change = data.getAsJsonObject("state");
        remember(change);
        tell("echo_update", change); // For other windows on the same kernel.
        listener.accept(change);
      }
      case "request_state" -> tell("update", state); // The page has been loaded again.
      default -> {}
    }
  }

  @Override
  protected void onClose(Message<CommCloseCommand> message, boolean sending) {}

  private void remember(JsonObject change) {
    change.entrySet().forEach(entry -> state.add(entry.getKey(), entry.getValue()));
  }

  private void tell(String method, JsonObject attributes) {
    send(json(Map.of("method", method, "state", attributes, "buffer_paths", List.of())));
  }

  private static JsonObject json(Map<String, Object> map) {
    return JSON.toJsonTree(map).getAsJsonObject();
  }
}
