package so3lab.io.common;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import so3lab.internal.Require;

/** How much the readers take on, and how they refuse more. */
public final class Limits {
  public static final int ROWS = 20_000_000;
  public static final int COLUMNS = 10_000;
  public static final int FILES = 10_000;
  public static final int LINE_BYTES = 1 << 22;
  public static final long BYTES = 8_000_000_000L;

  /** Past this size, an archive may not unpack to more than {@link #RATIO} times its own. */
  private static final long SMALL_BYTES = 50_000_000;

  private static final int RATIO = 200;

  private Limits() {}

  public static void rows(String name, double rows) {
    if (rows > ROWS) {
      throw new Refusal(
          name + " has more than the limit of " + ROWS + " rows: split it into shorter files.");
    }
  }

  public static void bytes(String name, long unpacked, long packed) {
    if (unpacked > BYTES) {
      throw new Refusal(
          "%s holds %s MB, past the limit of %s MB: split it into shorter files."
              .formatted(name, unpacked / 1_000_000, BYTES / 1_000_000));
    }
    if (unpacked > SMALL_BYTES && unpacked / RATIO > packed) {
      throw new Refusal(
          "%s unpacks to %s MB or more, past the limit of %s times its own size, which no sensor data reaches: if you trust it, unpack it yourself."
              .formatted(name, unpacked / 1_000_000, RATIO));
    }
  }

  public static void heap(String name, double bytes) {
    try {
      Require.heap("Reading " + name, bytes, "split it into shorter files");
    } catch (IllegalArgumentException e) {
      throw new Refusal(e.getMessage(), e);
    }
  }

  public static Refusal unreadable(String name, Exception e) {
    String reason =
        e instanceof IOException && e.getMessage() != null ? e.getMessage() : "it is damaged";
    reason = e instanceof NoSuchFileException ? "no such file or folder" : reason;
    reason = e instanceof AccessDeniedException ? "permission denied" : reason;
    return new Refusal(
        name + " cannot be read (" + reason + "): check that it is whole and readable.", e);
  }
}
