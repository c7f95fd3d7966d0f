package so3lab.notebook;

import java.util.List;
import java.util.Map;

/**
 * Not API. The service by which the built-in assignments' jar, if it is there, offers its checks.
 *
 * @hidden
 */
public interface CourseBridge {
  List<Exercise> exercises();

  /** Returns these values as the inputs of a trial, the secret ones too. */
  static Exercise.Inputs inputs(Map<String, ?> values) {
    return Trial.of(values);
  }
}
