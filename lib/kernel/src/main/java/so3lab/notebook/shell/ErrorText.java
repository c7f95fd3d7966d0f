package so3lab.notebook.shell;

import java.util.ArrayList;
import java.util.List;
import jdk.jshell.EvalException;

/** What a cell shows when it throws: the message, and the calls that the user wrote. */
public final class ErrorText {
  private static final String RED = "\u001b[1;31m";
  private static final String PLAIN = "\u001b[0m";
  private static final int MOST_CALLS = 8;

  private ErrorText() {}

  /** Returns the lines without their colours. */
  public static String plain(Throwable thrown) {
    return String.join("\n", of(thrown)).replace(RED, "").replace(PLAIN, "");
  }

  public static List<String> of(Throwable thrown) {
    String className =
        thrown instanceof EvalException inCell
            ? inCell.getExceptionClassName()
            : thrown.getClass().getName();
    String message = thrown.getMessage();
    StackTraceElement[] stack = thrown.getStackTrace();
    String name = className.substring(className.lastIndexOf('.') + 1);
    boolean silent = message == null || message.equals("null");
    List<String> lines = new ArrayList<>();
    lines.add(RED + name + PLAIN + (silent ? "" : ": " + message));
    if (name.equals("OutOfMemoryError")) {
      lines.add("Ask for less, or start the launcher with a larger SO3LAB_HEAP, such as 8g.");
    }
    if (!silent && message.contains("FLOAT") && message.contains("DOUBLE")) {
      lines.add(
          "Nd4j.zeros, Nd4j.eye and the like make floats. Use zeros(3, 3) and eye(3), which make"
              + " doubles, or array.castTo(org.nd4j.linalg.api.buffer.DataType.DOUBLE).");
    }
    int shown = 0;
    for (int i = 0; i < stack.length && shown < MOST_CALLS; i++) {
      StackTraceElement call = stack[i];
      if (isTyped(call) && !isWrapper(call)) {
        String line = isTranslated(call) ? ", line " + call.getLineNumber() : "";
        lines.add("  in your " + name(call) + line);
        shown++;
      } else if (i + 1 < stack.length && isTyped(stack[i + 1]) && isCalled(call)) {
        lines.add("  in " + name(call));
        shown++;
      }
    }
    // The kernel's own frames say nothing, but a fault inside the library needs its place.
    if (stack.length > 0 && !isTyped(stack[0]) && !isRefusal(name)) {
      lines.add("  thrown at " + stack[0]);
    }
    return lines.stream().distinct().toList();
  }

  /** Returns whether the call is to code that stands in a cell. */
  static boolean isTyped(StackTraceElement call) {
    return isTranslated(call) || call.getClassName().startsWith("REPL.");
  }

  /** When a cell throws, JShell names each snippet's file by its number, as in #12. */
  private static boolean isTranslated(StackTraceElement call) {
    return call.getFileName() != null && call.getFileName().startsWith("#");
  }

  private static boolean isWrapper(StackTraceElement call) {
    return call.getMethodName().isEmpty() || call.getMethodName().contains("$");
  }

  private static boolean isCalled(StackTraceElement call) {
    return !isTyped(call) && !call.getClassName().startsWith("so3lab.notebook.");
  }

  private static boolean isRefusal(String name) {
    return name.equals("IllegalArgumentException") || name.equals("AssertionError");
  }

  private static String name(StackTraceElement call) {
    String owner = call.getClassName().substring(call.getClassName().lastIndexOf('.') + 1);
    owner = owner.replaceFirst("^\\$JShell\\$\\w+\\$?", "");
    return (owner.isEmpty() ? "" : owner + ".") + call.getMethodName();
  }
}
