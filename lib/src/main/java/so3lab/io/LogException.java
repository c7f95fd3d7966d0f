package so3lab.io;

/**
 * A file or table cannot be read or written as asked. The message names the file, the line if there
 * is one, the cause, and the {@link LogOptions} setting that settles it.
 */
public final class LogException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  LogException(String message) {
    super(message);
  }

  LogException(String message, Throwable cause) {
    super(message, cause);
  }
}
