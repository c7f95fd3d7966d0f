package so3lab.notebook;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Require;

/**
 * A question whose answer is a function, checked on seeded random inputs. It is immutable.
 *
 * <p>An answer returns a number, a {@code double[]}, a {@code Matrix} or an {@code INDArray}. It
 * passes if it agrees with the reference and keeps every rule, leaves its inputs as they were, and
 * calls nothing that is not allowed. A failure is put in words. One that is no known mistake also
 * shows an input, the result, and the expected result.
 *
 * <pre>{@code
 * var exercise = Exercise.of("angle", seed -> Map.of("R", SO3.random(seed)))
 *     .withReference(in -> SO3.angle(in.get("R")), 1e-6)
 *     .withMistake("degrees where radians are expected",
 *         in -> SO3.angle(in.get("R")).mul(180 / Math.PI));
 * exercise.check(1, 20, in -> myAngle(in.get("R")));
 * }</pre>
 */
public final class Exercise {
  /** The named inputs of one trial. */
  public interface Inputs {
    /** Returns the input of this name, as the type that the caller needs. */
    @SuppressWarnings("TypeParameterUnusedInFormals") // So that a test cell needs no casts.
    <T> T get(String name);
  }

  private final String name;
  private final LongFunction<Map<String, ?>> draw;
  private final Rubric rubric;
  private final Toolbox tools;
  private final List<Trial> examples;

  private Exercise(
      String name,
      LongFunction<Map<String, ?>> draw,
      Rubric rubric,
      Toolbox tools,
      List<Trial> examples) {
    this.name = name;
    this.draw = draw;
    this.rubric = rubric;
    this.tools = tools;
    this.examples = examples;
  }

  /** Returns an exercise of the assignments that come with so3lab, such as {@code "exp"}. */
  public static Exercise named(String name) {
    List<Exercise> all =
        ServiceLoader.load(CourseBridge.class, CourseBridge.class.getClassLoader())
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "The built-in assignments' checks are not in this kernel, so only your instructor can run this cell. To add them, install the kernel again and leave out --without-course, or add the jar so3lab-course."))
            .exercises();
    for (Exercise exercise : all) {
      if (exercise.name.equals(name)) {
        return exercise;
      }
    }
    throw new IllegalArgumentException(
        "No exercise is named \"%s\": make one with Exercise.of, or choose from %s."
            .formatted(name, all.stream().map(exercise -> exercise.name).toList()));
  }

  /**
   * Returns a new exercise, which needs a reference or a rule before it can check anything.
   *
   * @param name opens each message
   * @param inputs gives the named inputs for a seed. One whose name starts with {@code _} is kept
   *     from the answer, and is there for the reference, the mistakes and the rules. With no
   *     reference, {@code _expected} is shown as the expected result.
   */
  public static Exercise of(String name, LongFunction<Map<String, ?>> inputs) {
    return new Exercise(
        Require.name(name),
        Require.present("inputs", inputs),
        Rubric.EMPTY,
        Toolbox.BASIC,
        List.of());
  }

  /** Returns the seed of a student's variant. Letter case and outer spaces make no difference. */
  public static long seed(String student) {
    String id = Normalizer.normalize(Require.present("student", student), Normalizer.Form.NFC);
    byte[] bytes = id.strip().toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(bytes).getLeastSignificantBits() & 0xffff_ffffL;
  }

  /**
   * Returns a copy whose answers must agree with this function.
   *
   * @param tolerance for each element; it is multiplied by the largest expected element, if that is
   *     above 1
   */
  public Exercise withReference(Function<Inputs, ?> reference, double tolerance) {
    Require.present("reference", reference);
    Require.nonNegative("tolerance", tolerance, "give the largest error to accept");
    return with(rubric.withReference(reference, tolerance));
  }

  /** Returns a copy that gives this message to a wrong answer that agrees with this function. */
  public Exercise withMistake(String message, Function<Inputs, ?> mistake) {
    return with(
        rubric.withMistake(
            Require.present("message", message), Require.present("mistake", mistake)));
  }

  /**
   * Returns a copy that fails an answer, with this message, unless the rule holds. The rule is
   * given the inputs and the result; a number arrives as an array of shape []. Rules are tried in
   * order, so each may rely on those before it.
   */
  public Exercise withRule(String message, BiPredicate<Inputs, INDArray> rule) {
    return with(
        rubric.withRule(Require.present("message", message), Require.present("rule", rule)));
  }

  /**
   * Returns a copy whose answers may also call these parts of so3lab: a class such as {@code
   * "SO3"}, a method such as {@code "SO3.hat"}, or {@code "*"} for all. A method of {@code SO3}
   * brings its twin in {@code Rot}. {@code Batch}, {@code Matrix} and {@code SO3.identity} are
   * always allowed.
   */
  public Exercise withAllowed(String... names) {
    return new Exercise(name, draw, rubric, tools.with(Require.present("names", names)), examples);
  }

  /**
   * Returns a copy whose answers may not call the other libraries that a kernel has, such as
   * Commons Math, EJML and Tablesaw, nor use reflection. Java and ND4J stay, and {@link
   * #withAllowed} takes a package or a class of the others. The built-in exercises are all so.
   */
  public Exercise withoutOtherLibraries() {
    return new Exercise(name, draw, rubric, tools.withoutOtherLibraries(), examples);
  }

  /**
   * Returns a copy that shows a failure on these inputs, if the answer fails on them too. It serves
   * an exercise whose random inputs are too large to read. An example never costs points.
   */
  public Exercise withExample(Map<String, ?> inputs) {
    return new Exercise(name, draw, rubric, tools, Rubric.plus(examples, Trial.of(inputs)));
  }

  /**
   * Returns a copy whose answers must have this shape; none stands for a number. It serves an
   * exercise that has rules but no reference, whose rules may then rely on the shape.
   */
  public Exercise withShape(long... shape) {
    return with(rubric.withShape(Require.present("shape", shape).clone()));
  }

  private Exercise with(Rubric changed) {
    return new Exercise(name, draw, changed, tools, examples);
  }

  /** Returns the inputs that an answer is given for this seed. */
  public Inputs inputs(long seed) {
    return Trial.of(draw.apply(seed)).forAnswer(() -> {});
  }

  /**
   * Tries the answer on the inputs of {@code trials} seeds in a row, from {@code seed} on, and
   * prints one line if it passes. What the answer prints on stderr goes to stdout instead, since
   * nbgrader gives no points to a cell that writes to stderr. With one trial, a failure does not
   * show the expected result, since that would be the whole answer.
   *
   * @throws AssertionError with what is wrong, at the first input on which it fails
   */
  public void check(long seed, int trials, Function<Inputs, ?> answer) {
    Require.positive("trials", trials, "ask for at least one");
    Require.present("answer", answer);
    if (rubric.isEmpty()) {
      throw new IllegalStateException(
          name + " would accept any answer: add withReference or withRule.");
    }
    for (int i = 0; i < trials; i++) {
      Require.notInterrupted();
      Trial trial = Trial.of(draw.apply(seed + i));
      Attempt attempt = Attempt.of(answer, trial, tools, i == 0);
      if (attempt.refusal() != null) {
        throw failure(attempt.refusal(), "");
      }
      Rubric.Fault fault =
          attempt.crash() == null
              ? rubric.fault(trial, attempt.result()).orElse(null)
              : new Rubric.Fault(attempt.crash(), true);
      String label = "The inputs (seed " + (seed + i) + "):";
      if (fault != null && fault.isNamed()) {
        throw failure(fault.message(), Printout.briefInputs(label, trial));
      } else if (fault != null) {
        Object expected = trials > 1 ? rubric.expected(trial) : null;
        String shown = Printout.of(label, trial, attempt.result(), expected);
        throw failure(fault.message(), example(answer).orElse(shown));
      }
    }
    System.out.println("✓ " + name + (trials == 1 ? "" : "   (" + trials + " random inputs)"));
  }

  private AssertionError failure(String message, String evidence) {
    return new AssertionError(name + ": " + message + "." + evidence);
  }

  /** Shows the first example that the answer gets wrong. */
  private Optional<String> example(Function<Inputs, ?> answer) {
    for (Trial small : examples) {
      Object result = Attempt.of(answer, small, tools, false).result();
      if (result != null && rubric.fault(small, result).isPresent()) {
        return Optional.of(Printout.of("A small example:", small, result, rubric.expected(small)));
      }
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return "Exercise " + name;
  }
}
