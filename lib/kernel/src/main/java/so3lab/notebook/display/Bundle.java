package so3lab.notebook.display;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import so3lab.internal.Html;
import so3lab.plot.Figure;
import so3lab.plot.PlotBridge;
import so3lab.plot.canvas.Rendering;

/** One output in all its forms, as Jupyter takes it. Both maps are keyed by MIME type. */
public record Bundle(Map<String, Object> data, Map<String, Object> metadata) {
  public static final String TEXT = "text/plain";
  public static final String HTML = "text/html";
  public static final String PNG = "image/png";

  public static final Bundle EMPTY = new Bundle(Map.of(), Map.of());

  public static Bundle of(View view) {
    return new Bundle(Map.of(HTML, view.html(), TEXT, view.text()), Map.of());
  }

  public static Bundle of(String text) {
    return new Bundle(Map.of(TEXT, text), Map.of());
  }

  static Bundle of(Figure figure) {
    Rendering shown = PlotBridge.render(figure);
    Map<String, Object> data = new LinkedHashMap<>();
    data.put(PNG, Base64.getEncoder().encodeToString(shown.png()));
    data.put(TEXT, figure.toString());
    shown.html().ifPresent(html -> data.put(HTML, html));
    // With no height given, a front end that narrows the picture keeps its proportions.
    return new Bundle(data, Map.of(PNG, Map.of("width", shown.width())));
  }

  public String text() {
    return data.getOrDefault(TEXT, "").toString();
  }

  /** Returns the picture's height in CSS pixels, or 0 if it is not known. */
  public int height() {
    if (!(data.get(PNG) instanceof String png && width() instanceof Integer width)) {
      return 0;
    }
    // A PNG file has its width and its height at bytes 16 and 20.
    ByteBuffer header = ByteBuffer.wrap(Base64.getDecoder().decode(png.substring(0, 32)));
    return width * header.getInt(20) / header.getInt(16);
  }

  private Object width() {
    return metadata.get(PNG) instanceof Map<?, ?> size ? size.get("width") : null;
  }

  /** Returns the richest form that can stand inside other HTML. */
  public String html() {
    if (data.containsKey(HTML)) {
      return data.get(HTML).toString();
    }
    if (data.containsKey(PNG)) {
      Object width = width();
      return "<img src=\"data:image/png;base64,%s\"%s alt=\"%s\">"
          .formatted(
              data.get(PNG), width == null ? "" : " width=\"" + width + "\"", Html.escape(text()));
    }
    return "<pre style=\"margin:0\">" + Html.escape(text()) + "</pre>";
  }
}
