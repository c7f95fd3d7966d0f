package so3lab.io.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.LongConsumer;
import org.apache.commons.io.input.ProxyInputStream;
import so3lab.io.common.Limits;

/**
 * A file, on disk or in an archive, that can be read more than once.
 *
 * @param name what messages call it
 * @param size in bytes, or 0 if unknown
 */
public record LogFile(String name, long size, Opener opener) {
  interface Opener {
    InputStream open() throws IOException;
  }

  /** Returns a file that exists only in memory. */
  public static LogFile of(String name, byte[] bytes, int length) {
    return new LogFile(name, length, () -> new ByteArrayInputStream(bytes, 0, length));
  }

  public InputStream open() throws IOException {
    return opener.open();
  }

  /** Returns the first bytes, a character each, by which a file's type is known. */
  public String magic() {
    try (InputStream in = open()) {
      return new String(in.readNBytes(16), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw Limits.unreadable(name, e);
    }
  }

  /** Returns a stream that shows {@code check} how many bytes it has given so far. */
  static InputStream counted(InputStream in, LongConsumer check) {
    return new ProxyInputStream(in) {
      private long total;

      @Override
      protected void afterRead(int n) {
        total += Math.max(n, 0);
        check.accept(total);
      }
    };
  }
}
