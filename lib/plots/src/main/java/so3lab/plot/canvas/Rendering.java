package so3lab.plot.canvas;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import so3lab.internal.Html;

/** A picture that has been painted once, as a PNG file and as HTML. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Rendering(Picture picture, byte[] png, List<Supplier<String>> overlays) {

  /** Returns the width in CSS pixels, which is half the PNG's. */
  public int width() {
    return (int) Math.round(picture.page().width());
  }

  /**
   * Returns self-contained HTML, if that can do more than the PNG. It shows the PNG wherever
   * scripts do not run.
   */
  public Optional<String> html() {
    String image = image();
    String charts = overlays.stream().map(Supplier::get).collect(Collectors.joining());
    String html =
        overlays.isEmpty()
            ? picture.drawing().html(image, picture)
            : "<div class=\"so3lab-chart tex2jax_ignore mathjax_ignore\" data-zoom=\"%s\">%s%s</div>"
                .formatted(picture.page().zoom(), image, charts);
    return html.equals(image) ? Optional.empty() : Optional.of(html);
  }

  /** Returns an HTML element that holds the PNG. */
  String image() {
    return "<img src=\"data:image/png;base64,%s\" width=\"%s\" alt=\"%s\">"
        .formatted(
            Base64.getEncoder().encodeToString(png), width(), Html.escape(picture.toString()));
  }
}
