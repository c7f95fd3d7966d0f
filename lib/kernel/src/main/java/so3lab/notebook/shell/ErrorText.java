package so3lab.notebook.shell;

import java.util.ArrayList;
import java.util.List;
import jdk.jshell.EvalException;
import jdk.jshell.JShellException;
import jdk.jshell.Snippet;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.spi.SPIResolutionException;

/** What a cell shows when it throws: the message, the calls that the user wrote, and the cure. */
public final class ErrorText {
  private static final int MOST_LINES = 12;

  private ErrorText() {}

  static String red(String text) {
    return "\u001b[1;31m" + text + "\u001b[0m";
  }

  /** Returns the lines without their colours. */
  public static String plain(List<String> lines) {
    return String.join("\n", lines).replaceAll("\u001b\\[[\\d;]+m", "");
  }

  public static List<String> of(Throwable thrown, Faults faults) {
    StackTraceElement[] stack = stack(thrown, faults);
    if (thrown instanceof UnresolvedReferenceException
        || thrown instanceof SPIResolutionException) {
      return faults.of(snippet(stack[0], faults));
    }
    String type =
        thrown instanceof EvalException e ? e.getExceptionClassName() : thrown.getClass().getName();
    String name = type.replaceAll(".*\\.", "");
    String message = Hints.brief(": " + thrown.getMessage()).replaceAll("^: null$", "");
    List<String> lines = new ArrayList<>(List.of(red(name) + message));
    String code = "";
    for (int i = 0; i < stack.length && lines.size() < MOST_LINES; i++) {
      Snippet snippet = snippet(stack[i], faults);
      String method =
          stack[i].getClassName().replaceAll(".*\\.", "") + "." + stack[i].getMethodName();
      if (snippet != null) {
        Place place =
            faults
                .places()
                .get(snippet)
                .after("\n".repeat(Math.max(0, stack[i].getLineNumber() - 1)));
        boolean wrapper = method.matches("\\.|.*\\$.*");
        lines.add(
            (wrapper ? "  " : "  in your " + method.replaceAll("^\\.", "") + ", ") + place.quote());
        code = code.isEmpty() ? place.code() : code;
        i += method.endsWith("do_it$Aux") ? 1 : 0; // JShell wraps a variable's value twice.
      } else if (i + 1 < stack.length && isTyped(stack[i + 1]) && !isKernels(stack[i])) {
        lines.add("  in " + method);
      }
    }
    // The kernel's own frames say nothing, but a fault inside the library needs its place.
    boolean refusal = name.matches("Illegal(Argument|State)Exception|AssertionError");
    if (stack.length > 0 && !isTyped(stack[0]) && !isKernels(stack[0]) && !refusal) {
      lines.add("  thrown at " + stack[0]);
    }
    Cures.forError(name + message, code).ifPresent(lines::add);
    return lines.stream().distinct().toList();
  }

  /** JShell turns a cell's stack into snippets' ids and lines, but never sees a slider's. */
  private static StackTraceElement[] stack(Throwable thrown, Faults faults) {
    Exception copy = new Exception();
    copy.setStackTrace(thrown.getStackTrace());
    if (!(thrown instanceof JShellException)) {
      Private.ifPossible(
          () ->
              copy.setStackTrace(
                  Private.call(
                      Private.get(faults.shell(), "eval"), "translateExceptionStack", copy)));
    }
    return copy.getStackTrace();
  }

  /** An edited declaration keeps its id, so the last with that id is the one in force. */
  private static Snippet snippet(StackTraceElement call, Faults faults) {
    var all = faults.shell().snippets().filter(s -> ("#" + s.id()).equals(call.getFileName()));
    return all.reduce(null, (earlier, later) -> later);
  }

  /** Returns whether the call is to code that stands in a cell. */
  static boolean isTyped(StackTraceElement call) {
    return ("" + call.getFileName()).startsWith("#") || call.getClassName().startsWith("REPL.");
  }

  private static boolean isKernels(StackTraceElement call) {
    return call.getClassName().matches("(so3lab\\.notebook|io\\.github\\.spencerpark)\\..*");
  }
}
