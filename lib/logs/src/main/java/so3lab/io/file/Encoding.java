package so3lab.io.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * How a text file's bytes are to be read.
 *
 * @param skip the length of its byte-order mark
 */
public record Encoding(Charset charset, int skip) {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /** Goes by the byte-order mark, then by what the user stated, which may be null. */
  public static Encoding of(LogFile source, Charset stated) {
    String magic = source.magic();
    for (Charset charset : MARKED) {
      String mark = new String("\ufeff".getBytes(charset), ISO_8859_1);
      if (magic.startsWith(mark)) {
        return new Encoding(charset, mark.length());
      }
    }
    if (stated != null) {
      return new Encoding(stated, 0);
    }
    if (magic.matches("(?s)([^\0]\0){3}.*")) {
      return new Encoding(UTF_16LE, 0);
    }
    return new Encoding(magic.matches("(?s)(\0[^\0]){3}.*") ? UTF_16BE : UTF_8, 0);
  }

  /** Opens the file as UTF-8 with no mark. Bytes of an unknown code page pass through. */
  public InputStream open(LogFile source) throws IOException {
    InputStream in = source.open();
    in.readNBytes(skip);
    return charset.equals(UTF_8)
        ? in
        : ReaderInputStream.builder()
            .setReader(new InputStreamReader(in, charset))
            .setCharset(UTF_8)
            .get();
  }

  /** Decodes UTF-8, taking any byte that is not part of it as Windows-1252. */
  public static String decode(byte[] bytes, int start, int end) {
    String text = new String(bytes, start, end - start, UTF_8);
    if (text.indexOf('\ufffd') < 0) {
      return text;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, start, end - start);
    CharBuffer out = CharBuffer.allocate(end - start);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, WINDOWS));
    }
    return out.flip().toString();
  }

  public static boolean isUtf8(byte[] bytes, int start, int end) {
    byte[] again = new String(bytes, start, end - start, UTF_8).getBytes(UTF_8);
    return Arrays.equals(bytes, start, end, again, 0, again.length);
  }
}
