package so3lab.plot.canvas;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import so3lab.internal.Html;
import so3lab.internal.WholeFile;

/** A figure in each of the formats that it can be saved in. */
public final class FigureFiles {
  private FigureFiles() {}

  public static void save(Picture figure, Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    WholeFile.write(
        file,
        switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
          case ".png" -> out -> out.write(figure.render().png());
          case ".svg" -> out -> out.write(svg(figure).getBytes(UTF_8));
          case ".pdf" -> out -> writePdf(figure, out);
          case ".html" -> out -> out.write(page(figure).getBytes(UTF_8));
          default ->
              throw new IllegalArgumentException(
                  "file = " + file + " names no format: end it with .png, .svg, .pdf or .html.");
        });
  }

  /** Returns an element with the script that lies beside a class, less its comments and indents. */
  public static String script(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(String::strip)
          .filter(line -> !line.isEmpty() && !line.startsWith("//"))
          .collect(Collectors.joining("\n", "<script>", "</script>"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String page(Picture figure) {
    Rendering rendering = figure.render();
    return "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>"
        + Html.escape(figure.toString())
        + "</title>\n"
        + rendering.html().orElseGet(rendering::image)
        + "\n";
  }

  /**
   * The library's SVG is sized in millimetres, which would make a figure 76 cm wide. Its text is
   * outlines, so the words are added as a description, for searches and screen readers.
   */
  private static String svg(Picture figure) throws IOException {
    VectorGraphics2D graphics = new VectorGraphics2D();
    String words =
        String.join("; ", figure.paint(graphics).words())
            .replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF]", " ");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new SVGProcessor()
        .getDocument(graphics.getCommands(), new PageSize(figure.width(), figure.height()))
        .writeTo(bytes);
    return bytes
        .toString(UTF_8)
        .replaceFirst("<!DOCTYPE[^>]*>\\s*", "")
        .replaceFirst(" width=\"[^\"]*\"", " width=\"" + figure.width() + "\"")
        .replaceFirst(" height=\"[^\"]*\"", " height=\"" + figure.height() + "\"")
        .replace("</svg>", "<desc>" + Html.escape(words) + "</desc></svg>");
  }

  private static void writePdf(Picture figure, OutputStream out) throws IOException {
    try (PDDocument document = new PDDocument()) {
      PDPage page = new PDPage(new PDRectangle((float) figure.width(), (float) figure.height()));
      document.addPage(page);
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, figure.width(), figure.height());
      figure.paint(graphics);
      graphics.dispose();
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.drawForm(graphics.getXFormObject());
      }
      document.save(out);
    }
  }
}
