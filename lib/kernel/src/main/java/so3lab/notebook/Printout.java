package so3lab.notebook;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Text;

/** A trial's inputs and results as lines to add to a message, with each matrix in rows. */
final class Printout {
  private static final int MOST_NUMBERS = 48;
  private static final int FEW_NUMBERS = 12;
  private static final int LABEL_WIDTH = 21;
  private static final int DIGITS = 5;

  /** For a result that would otherwise print like the expected one. */
  private static final int MORE_DIGITS = 14;

  private Printout() {}

  /** Returns the inputs and both results. The expected one may be null. */
  static String of(String label, Trial trial, Object result, Object expected) {
    return inputs(label, trial, MOST_NUMBERS) + results(result, expected);
  }

  /** Serves a message that has named the fault, and that large matrices would bury. */
  static String briefInputs(String label, Trial trial) {
    return inputs(label, trial, FEW_NUMBERS);
  }

  private static String inputs(String label, Trial trial, int most) {
    String lines =
        trial.names().stream()
            .filter(name -> Trial.array(trial.get(name)) != null)
            .map(name -> input(name, Trial.array(trial.get(name)), most))
            .collect(joining("\n"));
    return lines.isEmpty() ? "" : labelled(label, lines);
  }

  /** Returns a line for each that is numbers. */
  private static String results(Object result, Object expected) {
    INDArray ours = Trial.array(expected);
    INDArray theirs = Trial.array(result);
    if (theirs == null || theirs.length() > MOST_NUMBERS) {
      return "";
    }
    if (ours == null || ours.length() > MOST_NUMBERS) {
      return labelled("Your result:", rows(theirs, DIGITS));
    }
    int digits = Rubric.distance(theirs, ours) < Math.pow(10, 1 - DIGITS) ? MORE_DIGITS : DIGITS;
    return labelled("Your result:", rows(theirs, digits))
        + labelled("Expected:", rows(ours, digits));
  }

  private static String input(String name, INDArray array, int most) {
    return array.length() > most
        ? name + " of shape " + Text.shape(array.shape())
        : hanging(name + " = ", rows(array, DIGITS));
  }

  private static String rows(INDArray array, int digits) {
    List<String> cells =
        Arrays.stream(Flat.values(array)).mapToObj(x -> Text.number(x, digits)).toList();
    if (array.rank() == 0) {
      return cells.get(0);
    }
    int columns = (int) array.size(array.rank() - 1);
    if (array.rank() == 1 || cells.isEmpty()) {
      return cells.stream().collect(joining(", ", "(", ")"));
    }
    String padded = "%" + cells.stream().mapToInt(String::length).max().orElseThrow() + "s";
    int height = (int) array.size(array.rank() - 2);
    return IntStream.range(0, cells.size() / columns)
        .mapToObj(
            row ->
                cells.subList(row * columns, (row + 1) * columns).stream()
                    .map(cell -> padded.formatted(cell))
                    .collect(joining(", ", row > 0 && row % height == 0 ? "\n(" : "(", ")")))
        .collect(joining("\n"));
  }

  private static String labelled(String label, String text) {
    return "\n" + hanging(label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())), text);
  }

  private static String hanging(String start, String text) {
    return start + text.replace("\n", "\n" + " ".repeat(start.length()));
  }
}
