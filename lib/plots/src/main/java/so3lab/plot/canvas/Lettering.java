package so3lab.plot.canvas;

import static java.nio.charset.StandardCharsets.UTF_16;

import java.awt.Color;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.geom.AffineTransform;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;
import so3lab.internal.Html;
import so3lab.internal.Text;

/**
 * A line of text in a vector file, where it stays text. It is set in DejaVu Sans, which comes from
 * a jar, so that every machine has its Greek letters and symbols.
 *
 * @param place takes the start of its baseline to the drawing
 * @param align the share of its width that lies before its anchor
 */
record Lettering(String text, AffineTransform place, double align, Font font, Color colour) {
  private static final Map<Boolean, Font> FACES = new ConcurrentHashMap<>();

  private static InputStream file(boolean bold) {
    String name = "/net/sf/jasperreports/fonts/dejavu/DejaVuSans" + (bold ? "-Bold.ttf" : ".ttf");
    String cure =
        "SVG and PDF need DejaVu Sans: put the jar jasperreports-fonts on the class path.";
    return Objects.requireNonNull(Lettering.class.getResourceAsStream(name), cure);
  }

  private static Font load(boolean bold) {
    try (InputStream in = file(bold)) {
      return Font.createFont(Font.TRUETYPE_FONT, in).deriveFont(bold ? Font.BOLD : Font.PLAIN);
    } catch (IOException | FontFormatException e) {
      throw new IllegalStateException("Cannot load DejaVu Sans: " + e.getMessage(), e);
    }
  }

  /** Returns the font in DejaVu Sans, or as it is if that lacks a letter of the text. */
  static Font face(Font font, String text) {
    Font face = FACES.computeIfAbsent(font.isBold(), Lettering::load).deriveFont(font.getSize2D());
    return face.canDisplayUpTo(text) < 0 ? face : font;
  }

  /** Returns a font of which the document will hold the letters that it uses. */
  static PDFont embedded(PDDocument document, boolean bold) throws IOException {
    var face = new TTFParser().parse(RandomAccessReadBuffer.createBufferFromStream(file(bold)));
    face.getTableMap().remove("GSUB"); // A search does not find "filter" with a ligature in it.
    return PDType0Font.load(document, face, true);
  }

  /** Returns whether a PDF can set it letter by letter, as it cannot Chinese, Arabic or R̂. */
  boolean isPlain() {
    return hasLetters() && !Font.textRequiresLayout(text.toCharArray(), 0, text.length());
  }

  private boolean hasLetters() {
    return !font.getName().equals(Font.SANS_SERIF);
  }

  /** Writes it on a page whose y runs down. If it is not plain, it lies unseen on its outlines. */
  @SuppressWarnings("deprecation") // Readers find ActualText only in line, which is raw to PDFBox.
  void write(PDPageContentStream page, PDFont face) throws IOException {
    String actual = "<</ActualText <" + HexFormat.of().formatHex(text.getBytes(UTF_16)) + ">>> BDC";
    page.appendRawCommands("/Span " + (isPlain() ? "BMC" : actual) + "\n");
    page.beginText();
    page.setFont(face, font.getSize2D());
    page.setNonStrokingColor(colour);
    page.setRenderingMode(isPlain() ? RenderingMode.FILL : RenderingMode.NEITHER);
    page.setTextMatrix(Matrix.getScaleInstance(1, -1).multiply(new Matrix(place)));
    page.showText(hasLetters() ? text : text.replaceAll("[^ -~]", "?"));
    page.endText();
    page.endMarkedContent();
  }

  /** Its anchor keeps it aligned where a viewer has to take another font. */
  String svg() {
    double[] matrix = new double[6];
    place.getMatrix(matrix);
    String anchor = align == Pen.LEFT ? "start" : align == Pen.RIGHT ? "end" : "middle";
    String x = Text.number(align * Pen.layout(text, font).getAdvance());
    String where =
        "transform=\"matrix%s\" x=\"%s\" text-anchor=\"%s\""
            .formatted(Text.numbers(matrix), x, anchor);
    String weight = font.isBold() ? "bold" : "normal";
    return "<text %s font-size=\"%s\" font-weight=\"%s\" fill=\"#%06x\">%s</text>\n"
        .formatted(where, font.getSize(), weight, colour.getRGB() & 0xffffff, Html.escape(text));
  }
}
