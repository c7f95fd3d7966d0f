package so3lab.notebook;

import java.io.PrintStream;
import java.lang.StackWalker.StackFrame;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import jdk.jshell.spi.SPIResolutionException;
import so3lab.internal.ArrayWatch;
import so3lab.notebook.Exercise.Inputs;
import so3lab.notebook.Toolbox.Call;

/**
 * One call of a student's answer, held to its toolbox in two ways. Calls that pass an array to
 * so3lab are seen as they happen, and all others are found by a {@link CallScan} of its code.
 *
 * @param result what the answer returned
 * @param refusal why it earns nothing on any input, or null
 * @param crash what it threw on this input, or null
 */
record Attempt(Object result, String refusal, String crash) {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** The classes between an answer and its inputs. */
  private static final List<Class<?>> JUDGE = List.of(Attempt.class, Trial.class);

  /** Runs the answer. Its code is the same in every trial, so only one needs to {@code scan} it. */
  static Attempt of(Function<Inputs, ?> answer, Trial trial, Toolbox tools, boolean scan) {
    // The inner check would end the outer one's watch.
    if (STACK.walk(frames -> frames.anyMatch(Attempt::isCallOfAnswer))) {
      throw new IllegalStateException("An answer may not run a check: move it to its own cell.");
    }
    // A lambda does not tell which method it is, but the stack does when it asks for an input.
    AtomicReference<StackFrame> entry = new AtomicReference<>();
    Trial given = trial.forAnswer(() -> entry.updateAndGet(e -> e == null ? outermost() : e));
    AtomicReference<String> forbidden = new AtomicReference<>();
    PrintStream err = System.err;
    System.setErr(System.out);
    if (!tools.allowsAll()) {
      ArrayWatch.set(
          () -> forbidden.compareAndSet(null, libraryCall().flatMap(tools::refusal).orElse(null)));
    }
    Attempt attempt;
    try {
      attempt = call(answer, given);
    } finally {
      ArrayWatch.set(null);
      System.setErr(err);
    }
    boolean isScanned = scan && entry.get() != null && !tools.allowsAll();
    List<Call> calls = isScanned ? CallScan.from(entry.get()) : List.of();
    return Optional.ofNullable(forbidden.get())
        .or(() -> calls.stream().flatMap(call -> tools.refusal(call).stream()).findFirst())
        .or(() -> given.changedFrom(trial).map(Attempt::changesArgument))
        .map(Attempt::refused)
        .orElse(attempt);
  }

  private static Attempt call(Function<Inputs, ?> answer, Trial given) {
    try {
      return new Attempt(answer.apply(given), null, null);
    } catch (CancellationException | SPIResolutionException e) {
      throw e; // The stop button, or a name that is not defined, which JShell explains itself.
    } catch (RuntimeException | StackOverflowError e) {
      if (e instanceof UnsupportedOperationException
          && "Not answered yet.".equals(e.getMessage())) {
        return refused("not answered yet, or it calls a method that is not");
      }
      return new Attempt(null, null, crash(e));
    }
  }

  private static String crash(Throwable thrown) {
    String where =
        Arrays.stream(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("REPL.")) // JShell's package
            .map(StackTraceElement::getMethodName)
            .filter(name -> name.matches("\\w+"))
            .findFirst()
            .map(name -> "method " + name)
            .orElse("code");
    String message = thrown.getMessage() == null ? "" : ": " + thrown.getMessage();
    String type = thrown.getClass().getSimpleName();
    return "your " + where + " threw " + type + message.replaceAll("\\.$", "");
  }

  private static String changesArgument(String name) {
    return "your answer changes its argument "
        + name
        + ". Methods such as addi and muli work in place; add and mul do not";
  }

  private static Attempt refused(String reason) {
    return new Attempt(null, reason, null);
  }

  private static boolean isCallOfAnswer(StackFrame frame) {
    return isIn(frame, Attempt.class.getName()) && frame.getMethodName().equals("call");
  }

  /** Returns the method of the answer that was entered first, or null. */
  private static StackFrame outermost() {
    return STACK.walk(
        frames ->
            frames
                .takeWhile(frame -> !isCallOfAnswer(frame))
                .filter(frame -> !isJava(frame) && !JUDGE.contains(frame.getDeclaringClass()))
                .reduce((inner, outer) -> outer)
                .orElse(null));
  }

  /** Returns the method by which this thread last entered the library. */
  private static Optional<Call> libraryCall() {
    return STACK
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> !isIn(frame, "so3lab.internal."))
                    .filter(frame -> !isJava(frame))
                    .takeWhile(frame -> isIn(frame, "so3lab.") && !isIn(frame, "so3lab.notebook."))
                    .filter(frame -> !isIn(frame, "so3lab.internal."))
                    .reduce((inner, outer) -> outer))
        .map(frame -> new Call(frame.getClassName(), frame.getMethodName()));
  }

  private static boolean isJava(StackFrame frame) {
    return isIn(frame, "java.") || isIn(frame, "jdk.");
  }

  private static boolean isIn(StackFrame frame, String prefix) {
    return frame.getClassName().startsWith(prefix);
  }
}
