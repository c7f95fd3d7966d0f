package so3lab.notebook;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import so3lab.internal.Require;
import so3lab.notebook.Exercise.Inputs;

/**
 * Tries an answer on one input after another, and puts the first failure in words.
 *
 * @param examples small inputs, which earn nothing and are there to show a failure on
 */
record Examiner(
    LongFunction<Map<String, ?>> draw, Rubric rubric, Toolbox tools, List<Trial> examples) {

  /** Returns what is wrong with the answer, if anything is. */
  Optional<String> examine(long seed, int trials, Function<Inputs, ?> answer) {
    for (int i = 0; i < trials; i++) {
      Require.notInterrupted();
      Trial trial = Trial.of(draw.apply(seed + i));
      Attempt attempt = Attempt.of(answer, trial, tools, i == 0);
      if (attempt.refusal() != null) {
        return Optional.of(attempt.refusal() + ".");
      }
      Optional<Rubric.Fault> fault = fault(trial, attempt);
      if (fault.isPresent()) {
        String label = "The inputs (seed " + (seed + i) + "):";
        if (fault.get().isKnownMistake() || attempt.crash() != null) {
          return Optional.of(fault.get().message() + "." + Printout.briefInputs(label, trial));
        }
        // With a single input, the expected result would be the whole answer.
        String shown =
            example(answer)
                .orElseGet(
                    () -> Printout.inputs(label, trial) + outcome(trial, attempt, trials > 1));
        return Optional.of(fault.get().message() + "." + shown);
      }
    }
    return Optional.empty();
  }

  private Optional<Rubric.Fault> fault(Trial trial, Attempt attempt) {
    return attempt.crash() != null
        ? Optional.of(new Rubric.Fault(attempt.crash(), false))
        : rubric.fault(trial, attempt.result());
  }

  /** Returns the first example that the answer gets wrong. */
  private Optional<String> example(Function<Inputs, ?> answer) {
    for (Trial example : examples) {
      Attempt attempt = Attempt.of(answer, example, tools, false);
      if (attempt.result() != null && fault(example, attempt).isPresent()) {
        return Optional.of(
            Printout.inputs("A small example:", example) + outcome(example, attempt, true));
      }
    }
    return Optional.empty();
  }

  private String outcome(Trial trial, Attempt attempt, boolean withExpected) {
    return Printout.results(attempt.result(), withExpected ? rubric.expected(trial) : null);
  }
}
