package so3lab.notebook.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.publish.PublishDisplayData;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import io.github.spencerpark.jupyter.messages.publish.PublishStream.StreamType;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Passes on as much of one cell's output as a browser can bear, so that Stop can still be pressed.
 * The cell's value and its error always pass.
 */
final class Cap implements Consumer<ContentType<?>> {
  private static final int MOST_CHARACTERS = 100_000;

  /** What a display counts as, and a change between the two streams: each is a new box. */
  private static final int BOX = 500;

  private static final String FULL =
      "\n… The rest is too long to show. If the cell is still running, ■ stops it.\n";
  private static final Pattern ADDRESS =
      Pattern.compile("\\[([DIJZFBSC]|L[\\w.$]+;)@\\p{XDigit}{4}");

  private final Consumer<ContentType<?>> sink;
  private int room = MOST_CHARACTERS;
  private StreamType stream = StreamType.OUT;
  private boolean advised;

  Cap(Consumer<ContentType<?>> sink) {
    this.sink = sink;
  }

  @Override
  public void accept(ContentType<?> output) {
    int before = room;
    if (output instanceof PublishStream printed) {
      if (room >= 0) {
        room -= printed.getText().length() + (printed.getStreamType() == stream ? 0 : BOX);
        stream = printed.getStreamType();
        sink.accept(new PublishStream(stream, cut(printed.getText(), before)));
      }
    } else if (!(output instanceof PublishDisplayData) || (room >= 0 && (room -= BOX) >= 0)) {
      if (output instanceof DisplayData shown
          && shown.getData(MIMEType.TEXT_PLAIN) instanceof String text) {
        shown.putText(cut(text, MOST_CHARACTERS) + (text.length() > MOST_CHARACTERS ? FULL : ""));
      }
      sink.accept(output);
    }
    if (before >= 0 && room < 0) {
      sink.accept(new PublishStream(StreamType.OUT, FULL));
    }
  }

  private String cut(String text, int most) {
    String kept = text.substring(0, Math.min(most, text.length()));
    if (!advised && ADDRESS.matcher(kept).find()) {
      advised = true;
      String advice =
          "Text like [D@1b6d stands for an array. Use display(a) or Arrays.toString(a).";
      sink.accept(new PublishDisplayData(new DisplayData(advice)));
    }
    return kept;
  }
}
