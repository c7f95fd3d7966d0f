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
import java.util.ArrayList;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.util.Matrix;
import so3lab.internal.Html;
import so3lab.internal.Text;
import so3lab.internal.WholeFile;

/** A figure in each of the formats that it can be saved in. */
public final class FigureFiles {
  private static final String SVG_TEXT =
      "<g font-family=\"DejaVu Sans, Verdana, sans-serif\" xml:space=\"preserve\">\n";

  private FigureFiles() {}

  public static void save(Picture figure, Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    WholeFile.write(
        file,
        switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
          case ".png" -> out -> out.write(figure.render(density(figure.page())).png());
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

  /** Returns a PNG's pixels for each CSS pixel: on paper 600 an inch, up to 6000 along a side. */
  private static double density(Page page) {
    return page.onPaper() ? Math.min(6.25, 6000 / Math.max(page.width(), page.height())) : 2;
  }

  private static String page(Picture figure) {
    Rendering rendering = figure.render();
    return "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>%s</title>\n%s\n"
        .formatted(Html.escape(figure.toString()), rendering.html().orElseGet(rendering::image));
  }

  /** The library writes the shapes. It would take their units for millimetres. */
  private static String svg(Picture figure) throws IOException {
    VectorGraphics2D graphics = new VectorGraphics2D();
    Pen pen = figure.paint(graphics, new ArrayList<>());
    Page page = figure.page();
    PageSize size = new PageSize(page.width() / page.zoom(), page.height() / page.zoom());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new SVGProcessor().getDocument(graphics.getCommands(), size).writeTo(bytes);
    String text = pen.letterings().stream().map(Lettering::svg).collect(Collectors.joining());
    return bytes
        .toString(UTF_8)
        .replaceFirst("<!DOCTYPE[^>]*>\\s*", "")
        .replaceFirst(" width=\"[^\"]*", " width=\"" + length(page, page.width()))
        .replaceFirst(" height=\"[^\"]*", " height=\"" + length(page, page.height()))
        .replace("</svg>", SVG_TEXT + text + "</g></svg>");
  }

  private static String length(Page page, double pixels) {
    return page.onPaper() ? Text.number(pixels / Page.PIXELS_PER_MM) + "mm" : Text.number(pixels);
  }

  /** A figure for a screen has a point for each of its pixels. */
  private static void writePdf(Picture figure, OutputStream out) throws IOException {
    float scale = figure.page().onPaper() ? (float) figure.page().points() / 12 : 1;
    float width = (float) (figure.page().width() / figure.page().zoom());
    float height = (float) (figure.page().height() / figure.page().zoom());
    try (PDDocument document = new PDDocument()) {
      PDPage page = new PDPage(new PDRectangle(scale * width, scale * height));
      document.addPage(page);
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, width, height);
      Pen pen = figure.paint(graphics, new ArrayList<>());
      for (Lettering text : pen.letterings().stream().filter(text -> !text.isPlain()).toList()) {
        pen.fill(Pen.layout(text.text(), text.font()).getOutline(text.place()), text.colour());
      }
      graphics.dispose();
      PDFont[] fonts = {Lettering.embedded(document, false), Lettering.embedded(document, true)};
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance(scale, scale));
        content.drawForm(graphics.getXFormObject());
        content.transform(new Matrix(1, 0, 0, -1, 0, height));
        for (Lettering text : pen.letterings()) {
          text.write(content, fonts[text.font().isBold() ? 1 : 0]);
        }
      }
      document.save(out);
    }
  }
}
