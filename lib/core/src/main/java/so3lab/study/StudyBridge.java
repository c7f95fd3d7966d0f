package so3lab.study;

import java.util.List;

/**
 * Not API. What the library's other packages need of this one's types, and their users do not.
 *
 * @hidden
 */
public final class StudyBridge {
  private StudyBridge() {}

  /** One filter's RMS error at each row, the rows being {@code step} seconds apart. */
  @SuppressWarnings("ArrayRecordComponent") // Made for one caller, and never compared.
  public record Errors(String filter, double step, double[] rmsDeg, int diverged, int runs) {}

  /** Returns the notes of the runs, which are the study's without those on its plan. */
  public static List<String> runNotes(Study study) {
    return study.runNotes();
  }

  /** Returns what {@link Study#errorOverTime} holds, without the cost of loading Tablesaw. */
  public static List<Errors> errors(Study study) {
    return study.errors();
  }
}
