package so3lab.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.function.Supplier;
import so3lab.internal.Require;

/** How much the readers take on, and how they refuse more. */
final class Limits {
  static final int ROWS = 20_000_000;
  static final int COLUMNS = 10_000;
  static final int FILES = 10_000;
  static final int LINE_BYTES = 1 << 22;
  static final long BYTES = 8_000_000_000L;

  /** Past this size, an archive may not unpack to more than {@link #RATIO} times its own. */
  private static final long SMALL_BYTES = 50_000_000;

  private static final int RATIO = 200;

  private Limits() {}

  static void rows(String name, double rows) {
    if (rows > ROWS) {
      throw new LogException(
          name + " has more than the limit of " + ROWS + " rows: split it into shorter files.");
    }
  }

  static void bytes(String name, long unpacked, long packed) {
    if (unpacked > BYTES) {
      throw new LogException(
          "%s holds %s MB, past the limit of %s MB: split it into shorter files."
              .formatted(name, unpacked / 1_000_000, BYTES / 1_000_000));
    }
    if (unpacked > SMALL_BYTES && unpacked / RATIO > packed) {
      throw new LogException(
          "%s unpacks to %s MB or more, past the limit of %s times its own size, which no sensor data reaches: if you trust it, unpack it yourself."
              .formatted(name, unpacked / 1_000_000, RATIO));
    }
  }

  static void heap(String name, double bytes) {
    try {
      Require.heap("Reading " + name, bytes, "split it into shorter files");
    } catch (IllegalArgumentException e) {
      throw new LogException(e.getMessage(), e);
    }
  }

  /** Runs a read whose memory is all its own, so that running out of it harms nothing else. */
  static <T> T guard(String name, Supplier<T> read) {
    try {
      return read.get();
    } catch (OutOfMemoryError e) {
      throw new LogException(
          name + " does not fit in the Java heap: split it, or start Java with a larger -Xmx.", e);
    } catch (UncheckedIOException e) {
      throw unreadable(name, e.getCause());
    }
  }

  static LogException unreadable(String name, Exception e) {
    return new LogException(
        name + " cannot be read (" + reason(e) + "): check that it is whole and readable.", e);
  }

  static String reason(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return e instanceof IOException && e.getMessage() != null ? e.getMessage() : "it is damaged";
  }
}
