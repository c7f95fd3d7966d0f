package so3lab.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.geometry.Batch;
import so3lab.geometry.SO3;
import so3lab.notebook.Exercise.Inputs;

class ExerciseTest {
  private static final Exercise SKEW =
      Exercise.of("skew", seed -> Map.of("v", Batch.gaussian(seed, 3), "_secret", 42))
          .withReference(in -> SO3.hat(in.get("v")), 1e-12);

  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final ByteArrayOutputStream complained = new ByteArrayOutputStream();

  @BeforeEach
  void capture() {
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(complained, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void restore() {
    System.setOut(out);
    System.setErr(err);
  }

  private static INDArray byHand(Inputs in) {
    double[] v = in.<INDArray>get("v").toDoubleVector();
    return Batch.matrix(0, -v[2], v[1], v[2], 0, -v[0], -v[1], v[0], 0);
  }

  private static INDArray throughHelper(Inputs in) {
    return SO3.hat(in.<INDArray>get("v").mul(2)).div(2);
  }

  private static Object throughReflection(Inputs in) {
    try {
      return SO3.class.getMethod("hat", INDArray.class).invoke(null, in.<INDArray>get("v"));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void fails(Function<Inputs, ?> answer, String words) {
    assertThatThrownBy(() -> SKEW.check(1, 5, answer))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith("skew: ")
        .hasMessageContaining(words);
  }

  @Test
  void aRightAnswerPrintsOneLineAndItsDebuggingStaysOffStderr() {
    SKEW.check(
        1,
        2,
        in -> {
          System.err.print("here ");
          return byHand(in);
        });
    assertThat(printed.toString(StandardCharsets.UTF_8).strip())
        .isEqualTo("here here ✓ skew   (2 random inputs)");
    assertThat(complained.size()).isZero();
  }

  @Test
  void theLibrarysOwnVersionEarnsNothingHoweverItIsReached() {
    String refusal = "calls the library's SO3.hat";
    Function<INDArray, INDArray> reference = SO3::hat;
    fails(in -> SO3.hat(in.get("v")), refusal);
    fails(in -> reference.apply(in.get("v")), refusal);
    fails(ExerciseTest::throughHelper, refusal);
    fails(ExerciseTest::throughReflection, refusal);
    fails(in -> CompletableFuture.supplyAsync(() -> throughHelper(in)).join(), refusal);
    fails(
        in -> {
          SKEW.check(1, 1, ExerciseTest::byHand);
          return throughHelper(in);
        },
        "may not run a check");
  }

  @Test
  void aMethodOrAClassCanBeAllowed() {
    SKEW.withAllowed("SO3.hat").check(1, 2, ExerciseTest::throughHelper);
    SKEW.withAllowed("SO3").check(1, 2, ExerciseTest::throughHelper);
    SKEW.withAllowed("*").check(1, 2, ExerciseTest::throughHelper);
    assertThatThrownBy(() -> SKEW.withAllowed("SO3.vee").check(1, 2, ExerciseTest::throughHelper))
        .hasMessageContaining("may use Batch, Matrix, SO3.identity, SO3.vee");
  }

  @Test
  void slipsOfFormAreNamed() {
    fails(in -> null, "must return a number or an array");
    fails(in -> Batch.vector(1, 2, 3), "shape [3], not [3,3]");
    fails(in -> byHand(in).div(0), "NaN or infinity");
    fails(in -> byHand(in).castTo(DataType.FLOAT), "holds floats");
    fails(in -> byHand(in).add(1e-9), "close, but not within 1e-12");
    fails(in -> in.<INDArray>get("v").muli(2), "changes its argument v");
    fails(in -> Integer.valueOf("x"), "threw NumberFormatException");
    fails(
        in -> {
          throw new UnsupportedOperationException("Not answered yet.");
        },
        "not answered yet");
  }

  @Test
  void anAnswerThatFitsOneInputFailsOnTheNext() {
    INDArray first = byHand(SKEW.inputs(1));
    fails(in -> first, "the values are wrong.\nThe inputs (seed 2): v = (");
  }

  @Test
  void anUnknownMistakeShowsTheResultBesideTheExpectedOne() {
    Exercise shown = SKEW.withExample(Map.of("v", Batch.vector(1, 2, 3)));
    assertThatThrownBy(() -> shown.check(1, 2, in -> byHand(in).mul(10)))
        .hasMessage(
            """
            skew: the values are wrong.
            A small example:     v = (1, 2, 3)
            Your result:         (  0, -30,  20)
                                 ( 30,   0, -10)
                                 (-20,  10,   0)
            Expected:            ( 0, -3,  2)
                                 ( 3,  0, -1)
                                 (-2,  1,  0)""");
    INDArray fitsTheExample = SO3.hat(Batch.vector(1, 2, 3));
    assertThatThrownBy(() -> shown.check(1, 2, in -> fitsTheExample))
        .hasMessageContainingAll("The inputs (seed 1)", "Your result:", "Expected:");
    assertThatThrownBy(
            () ->
                shown
                    .withMistake("ten", in -> byHand(in).mul(10))
                    .check(1, 2, in -> byHand(in).mul(10)))
        .hasMessageNotContaining("Expected");
  }

  @Test
  void secretsAndTheAnswerToASingleInputAreNeverShown() {
    fails(in -> in.get("_secret"), "There is no input \"_secret\": choose from [v]");
    Exercise secret =
        Exercise.of("guess", seed -> Map.of("_x", 987654)).withReference(in -> in.get("_x"), 0);
    assertThatThrownBy(() -> secret.check(1, 1, in -> 0))
        .isInstanceOf(AssertionError.class)
        .hasMessageNotContaining("98765");
  }

  @Test
  void aRuleBindsEvenAnAnswerThatMatchesTheReference() {
    assertThatThrownBy(
            () -> SKEW.withRule("never", (in, m) -> false).check(1, 1, ExerciseTest::byHand))
        .hasMessageStartingWith("skew: never.");
  }

  @Test
  void aCheckThatCouldNotFailIsRefused() {
    assertThatThrownBy(() -> Exercise.of("empty", seed -> Map.of()).check(1, 1, in -> 0))
        .hasMessageContaining("would accept any answer");
    assertThatThrownBy(() -> SKEW.check(1, 0, in -> 0)).hasMessageContaining("trials = 0");
    assertThatThrownBy(() -> Exercise.named("expp")).hasMessageContaining("exp near 0");
  }

  @Test
  void anIdGivesItsOwnVariantWhateverItsCase() {
    assertThat(Exercise.seed(" IDIL ")).isEqualTo(Exercise.seed("idil"));
    assertThat(Exercise.seed("Zoe\u0308")).isEqualTo(Exercise.seed("zoë"));
    Exercise repair = Exercise.named("repair");
    INDArray ada = repair.inputs(Exercise.seed("ada")).get("gyro");
    assertThat(repair.inputs(Exercise.seed("ada")).<INDArray>get("gyro")).isEqualTo(ada);
    assertThat(repair.inputs(Exercise.seed("bob")).<INDArray>get("gyro")).isNotEqualTo(ada);
  }
}
