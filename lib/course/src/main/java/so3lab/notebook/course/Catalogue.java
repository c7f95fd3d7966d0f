package so3lab.notebook.course;

import java.util.List;
import java.util.stream.Stream;
import so3lab.notebook.CourseBridge;
import so3lab.notebook.Exercise;

/** Every built-in exercise. Stored handouts call them by name, so a name is never taken away. */
public final class Catalogue implements CourseBridge {
  @Override
  public List<Exercise> exercises() {
    return Stream.of(
            RotationExercises.all(),
            GainExercises.all(),
            PhotodiodeExercises.all(),
            GammaExercises.all(),
            LogExercises.all(),
            UncertaintyExercises.all(),
            StarExercises.all())
        .flatMap(List::stream)
        .map(Exercise::withoutOtherLibraries)
        .toList();
  }
}
