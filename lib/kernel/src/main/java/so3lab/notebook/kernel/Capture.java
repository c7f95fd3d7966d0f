package so3lab.notebook.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import so3lab.notebook.display.Bundle;
import so3lab.notebook.shell.Private;

/** Keeps what is printed and displayed, in order, so that a widget can show it all at once. */
final class Capture implements Consumer<ContentType<?>> {
  /** Text and displays, the latter under their ids, by which they can be changed. */
  private final Map<Object, Object> outputs = Collections.synchronizedMap(new LinkedHashMap<>());

  private StringBuilder text;

  @Override
  public void accept(ContentType<?> output) {
    if (output instanceof DisplayData display) {
      add(display);
    } else if (output instanceof PublishStream printed) {
      if (text == null) {
        text = new StringBuilder();
        outputs.put(new Object(), text);
      }
      text.append(printed.getText());
    }
  }

  void add(DisplayData display) {
    text = null;
    outputs.put(
        display.hasDisplayId() ? display.getDisplayId() : new Object(),
        new Bundle(Private.get(display, "data"), Private.get(display, "metadata")));
  }

  /** Returns the outputs. A progress bar that has been erased is none. */
  List<Bundle> bundles() {
    List<Bundle> all = new ArrayList<>();
    for (Object output : outputs.values()) {
      all.add(output instanceof Bundle bundle ? bundle : Bundle.of(output.toString()));
    }
    all.removeIf(bundle -> bundle.data().isEmpty());
    return all;
  }
}
