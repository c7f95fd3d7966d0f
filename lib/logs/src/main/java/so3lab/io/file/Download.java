package so3lab.io.file;

import static org.apache.commons.codec.digest.DigestUtils.sha256Hex;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.exception.ExceptionUtils;
import so3lab.internal.WholeFile;

/** Fetches a small file whose checksum is known, once. */
public final class Download {
  private static final int PATIENCE_MS = 20_000;
  private static final int MOST_BYTES = 16 << 20;

  private Download() {}

  /** Returns the file, after fetching it if it is missing or damaged. No wrong file is kept. */
  public static Path cached(URI source, String sha256, Path file) {
    try {
      if (!Files.isRegularFile(file) || !sha256Hex(Files.readAllBytes(file)).equals(sha256)) {
        byte[] bytes = fetch(source);
        if (!sha256Hex(bytes).equals(sha256)) {
          throw new IOException(
              "what came has the wrong checksum, as a network's login page would");
        }
        Files.createDirectories(file.toAbsolutePath().getParent());
        WholeFile.write(file, out -> out.write(bytes));
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot download %s (%s). If you are offline, connect and try again. Or fetch %s with a browser, and save it as %s."
              .formatted(file.getFileName(), ExceptionUtils.getMessage(e), source, file),
          e);
    }
  }

  private static byte[] fetch(URI source) throws IOException {
    URLConnection connection = source.toURL().openConnection();
    connection.setConnectTimeout(PATIENCE_MS);
    connection.setReadTimeout(PATIENCE_MS);
    try (InputStream in = connection.getInputStream()) {
      return in.readNBytes(MOST_BYTES);
    }
  }
}
