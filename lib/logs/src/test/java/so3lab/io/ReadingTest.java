package so3lab.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of the log reader share: a folder, a motion, and short ways to read text. */
abstract class ReadingTest {
  static final Walk WALK = Walk.tumbling(300);
  static final LogOptions DEFAULTS = LogOptions.defaults();

  @TempDir Path folder;

  private static final long EPOCH_NS = 1_403_636_579_758_555_392L;

  static long nanos(int j) {
    return EPOCH_NS + 10_000_000L * j;
  }

  /** Returns three names, with x, y, z for *, X, Y, Z for §, and 0, 1, 2 for @. */
  static String axes(String pattern) {
    return String.join(
        ",",
        Stream.of("x", "y", "z")
            .map(
                a ->
                    pattern
                        .replace("@", String.valueOf("xyz".indexOf(a)))
                        .replace("*", a)
                        .replace("§", a.toUpperCase(Locale.ROOT)))
            .toList());
  }

  final Path write(String name, String text) {
    return Walk.write(folder, name, text);
  }

  final void sensorLogger(String name, IntFunction<String> xyz) {
    write(
        name + ".csv",
        WALK.text(
            "time,seconds_elapsed,z,y,x",
            j -> nanos(j) + "," + Walk.t(j) + "," + Walk.reversed(xyz.apply(j))));
  }

  final ImuLog read(String text) {
    return read(DEFAULTS, text);
  }

  final ImuLog read(LogOptions options, String text) {
    return ImuLog.read(options, write("log.csv", text));
  }

  final void assertRefused(String text, String... words) {
    assertRefused(write("log.csv", text), words);
  }

  static void assertRefused(Path path, String... words) {
    assertThatThrownBy(() -> ImuLog.read(path))
        .isInstanceOf(LogException.class)
        .hasMessageContainingAll(words);
  }
}
