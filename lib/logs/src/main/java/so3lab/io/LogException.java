package so3lab.io;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import so3lab.internal.Require;
import so3lab.internal.WholeFile;
import so3lab.io.common.Limits;
import so3lab.io.common.Refusal;

/**
 * A file or table cannot be read or written as asked. The message names the file, the line if there
 * is one, the cause, and the {@link LogOptions} setting that settles it.
 */
public final class LogException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  LogException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Writes a file whole or not at all. */
  static void write(Path path, WholeFile.Content content) {
    try {
      WholeFile.write(Require.present("path", path), content);
    } catch (UncheckedIOException e) {
      throw new LogException(e.getMessage(), e.getCause());
    }
  }

  /** Runs a read whose memory is all its own, so that running out of it harms nothing else. */
  static <T> T guard(String name, Supplier<T> read) {
    try {
      return read.get();
    } catch (Refusal e) {
      throw new LogException(e.getMessage(), e.getCause());
    } catch (OutOfMemoryError e) {
      throw new LogException(
          name + " does not fit in the Java heap: split it, or start Java with a larger -Xmx.", e);
    } catch (UncheckedIOException e) {
      throw new LogException(Limits.unreadable(name, e.getCause()).getMessage(), e.getCause());
    }
  }
}
