package so3lab.io.common;

/** Why a file is not read. It reaches the user as a {@code LogException} with this message. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Refusal(String message) {
    super(message);
  }

  public Refusal(String message, Throwable cause) {
    super(message, cause);
  }
}
