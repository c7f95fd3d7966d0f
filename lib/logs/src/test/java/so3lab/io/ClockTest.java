package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;

/** Stamps of every kind, and faults of the clock that must leave no lasting error. */
class ClockTest extends ReadingTest {
  private static final Walk LONG = Walk.tumbling(1000);

  private ImuLog stamped(String name, IntFunction<Object> stamp) {
    return read(
        LONG.text(PLAIN.replace("t,", name + ","), j -> stamp.apply(j) + "," + LONG.all(j)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
        "yyyy/MM/dd HH:mm:ss.SSSSSS",
        "dd.MM.yyyy HH:mm:ss.SSS",
        "M/d/yyyy h:mm:ss.SSS a",
        "dd/MM/yyyy HH:mm:ss.SS",
        "d MMM yyyy HH:mm:ss.SSS",
        "yyyy-MM-dd_HH-mm-ss.SSS",
        "HH:mm:ss.SSS",
        "HH:mm:ss:SSS",
        "mm:ss.SS"
      })
  void datesAndTimesOfDayAcrossMidnight(String pattern) {
    var start = LocalDateTime.of(2024, 2, 1, 23, 59, 57).atOffset(ZoneOffset.ofHours(2));
    DateTimeFormatter formatter = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    ImuLog log = stamped("time", j -> formatter.format(start.plusNanos(10_000_000L * j)));
    LONG.assertIs(log);
    assertThat(log.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "time,1700000000,0.01",
    "timestamp,1700000000000,10",
    "timestamp,1700000000000000,10000",
    "timestamp,1700000000,10000",
    "t,5000,10",
    "time,0,10000000",
    "time,45000.5,1.15740740741E-7"
  })
  void theUnitFollowsFromTheSizeOfTheStamps(String name, double start, double step) {
    LONG.assertIs(stamped(name, j -> start + j * step), 2e-6);
  }

  @Test
  void anUnclearUnitIsAskedFor() {
    String text = LONG.text(PLAIN, j -> j + "," + LONG.all(j));
    assertRefused(text, "step of 1", "withUnit(Channel.TIME", "withSampleRate");
    LONG.assertIs(read(DEFAULTS.withUnit(Channel.TIME, "10 ms"), text));
    LONG.assertIs(read(DEFAULTS.withSampleRate(100), text));
    assertRefused(
        LONG.text(PLAIN.replace("t,", "Time (s),"), j -> 10 * j + "," + LONG.all(j)),
        "no IMU's rate");
  }

  @Test
  void ticksOfAnOddClockAreNotTakenForMicroseconds() {
    assertRefused(
        LONG.text(
            "timestamp,Gyro X (rad/s),Gyro Y (rad/s),Gyro Z (rad/s),ax,ay,az,mx,my,mz",
            j -> Math.round(327.68 * j) + "," + LONG.all(j)),
        "time",
        "in doubt");
  }

  @Test
  void aRateIsNeverAssumed() {
    String text =
        LONG.text("Packet number,gx,gy,gz,ax,ay,az,mx,my,mz", j -> 3 * j / 2 + "," + LONG.all(j));
    assertRefused(text, "no time column", "withSampleRate");
    LONG.assertIs(read(DEFAULTS.withSampleRate(100), text));
    LONG.assertIs(read("# Baud rate: 115200\n# Sampling frequency (Hz): 100\n" + text));
  }

  @Test
  void aCounterShowsLostSamples() {
    ImuLog log =
        read(
            DEFAULTS.withSampleRate(100),
            LONG.text(
                "counter,gx,gy,gz,ax,ay,az,mx,my,mz",
                j -> j >= 254 && j < 258 ? null : j % 256 + "," + LONG.all(j)));
    assertThat(DataBridge.imuSamples(log).time()[995]).isCloseTo(9.99, within(1e-9));
    assertThat(item(log, "gaps")).startsWith("1 gap");
  }

  @Test
  void wrapsAreUndoneExactly() {
    for (ImuLog log :
        List.of(
            stamped("micros", j -> (4_290_000_000L + 10_000L * j) % (1L << 32)),
            stamped("micros", j -> (int) (2_144_000_000L + 10_000L * j)),
            stamped("time_ms", j -> (60_003 + 10 * j) % 65_536),
            stamped("ms", j -> 10 * j % 1000))) {
      LONG.assertIs(log, 1e-12);
      assertThat(log.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3600, -5, -0.05, 0.5, 100, 3600, 1.7e9})
  void aJumpIsClosed(double jump) {
    ImuLog log = stamped("t", j -> 4000 + j / 100.0 + (j < 400 ? 0 : jump));
    LONG.assertIs(log, 2e-4);
    assertThat(log.warnings()).singleElement().asString().contains("clock jumps", "line 402");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30, 300})
  void aRealGapIsKept(int lost) {
    String text =
        LONG.text(PLAIN, j -> j >= 400 && j < 400 + lost ? null : t(j) + "," + LONG.all(j));
    assertThat(DataBridge.imuSamples(read(text)).time()[400]).isEqualTo((400 + lost) / 100.0);
    assertThat(item(read(text), "gaps")).contains("1 gap", "line 402");
    assertThat(DataBridge.imuSamples(read(DEFAULTS.withLongestGap(0.015), text)).time()[400])
        .isCloseTo(4, within(1e-9));
  }

  @Test
  void atRestOnlyAVeryLongStepIsTakenForAJump() {
    Walk still = Walk.still(200);
    assertThat(
            DataBridge.imuSamples(
                    read(
                        still.text(PLAIN, j -> j / 100.0 + (j < 100 ? 0 : 5) + "," + still.all(j))))
                .time()[100])
        .isEqualTo(6);
    String hour = still.text(PLAIN, j -> j / 100.0 + (j < 100 ? 0 : 3600) + "," + still.all(j));
    still.assertIs(read(hour));
    assertThat(
            DataBridge.imuSamples(read(DEFAULTS.withLongestGap(Double.POSITIVE_INFINITY), hour))
                .time()[100])
        .isEqualTo(3601);
  }

  private static Arguments fault(String name, double tolerance, IntToDoubleFunction row) {
    return Arguments.of(name, tolerance, row);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault("one stamp repeated", 1e-9, j -> j == 400 ? 399 : j),
        fault("one stamp early", 1e-9, j -> j == 400 ? 401 : j),
        fault("the last stamp repeated", 1e-9, j -> Math.min(j, 998)),
        fault("every tenth repeated", 1e-9, j -> j % 10 == 5 ? j - 1 : j),
        fault("stuck, then right again", 1e-9, j -> j > 400 && j < 450 ? 400 : j),
        fault("stuck for long, then right again", 1e-9, j -> j > 400 && j < 750 ? 400 : j),
        fault("stopped for a while", 1e-9, j -> j <= 400 ? j : Math.max(400, j - 50)),
        fault("a wild stamp", 1e-9, j -> j == 400 ? 1e7 : j),
        fault("a zero stamp", 1e-9, j -> j == 400 ? 0 : j),
        fault("a wild first stamp", 1e-6, j -> j == 0 ? 1.234e7 : j),
        fault("a wild last stamp", 1e-6, j -> j == 999 ? 1e7 : j),
        fault("a stall, then a burst", 1e-9, j -> j > 400 && j < 430 ? 430 - (430 - j) / 50.0 : j),
        fault("pairs", 1e-9, j -> j - j % 2),
        fault("whole seconds", 1e-9, j -> (j + 37) - (j + 37) % 100),
        fault("a clock that ticks at 64 Hz", 0.012, j -> Math.floor(j * 0.64) / 0.64),
        fault(
            "bursts with jitter",
            0.012,
            j -> j - j % 8 + 7 + 2 * Math.sin(j - j % 8) + j % 8 / 100.0),
        fault("batches and a jump back", 1e-9, j -> j - j % 5 - (j < 400 ? 0 : 5000)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void leavesNoLastingError(String name, double tolerance, IntToDoubleFunction row) {
    ImuLog log = stamped("t", j -> row.applyAsDouble(j) / 100);
    LONG.assertIs(log, tolerance);
    assertThat(log.warnings()).as(name).isNotEmpty();
  }

  @Test
  void aGapBetweenBatchesIsKept() {
    ImuLog log =
        read(LONG.text(PLAIN, j -> j >= 400 && j < 500 ? null : t(j - j % 5) + "," + LONG.all(j)));
    assertThat(DataBridge.imuSamples(log).time()[399]).isCloseTo(3.99, within(1e-9));
    assertThat(DataBridge.imuSamples(log).time()[400]).isCloseTo(5, within(1e-9));
  }

  @Test
  void rowsOutOfOrderReversedOrWrittenTwiceAreRestored() {
    IntFunction<String> row = j -> t(j) + "," + LONG.all(j);
    LONG.assertIs(read(LONG.text(PLAIN, j -> row.apply(j == 400 ? 401 : j == 401 ? 400 : j))));
    LONG.assertIs(read(LONG.text(PLAIN, j -> row.apply(999 - j))));
    LONG.assertIs(
        read(LONG.text(PLAIN, j -> row.apply(j) + (j % 3 == 0 ? "\n" + row.apply(j) : ""))));
    LONG.assertIs(
        read(
            LONG.text(
                PLAIN,
                j ->
                    j == 400
                        ? String.join("\n", IntStream.rangeClosed(380, 400).mapToObj(row).toList())
                        : row.apply(j))));
  }

  @Test
  void unevenStampsStayAsTheyAre() {
    SplittableRandom random = new SplittableRandom(3);
    double[] times = new double[LONG.n];
    for (int j = 1; j < times.length; j++) {
      times[j] = times[j - 1] + 0.01 * random.nextExponential();
    }
    assertThat(DataBridge.imuSamples(stamped("t", j -> times[j])).time()).containsExactly(times);
  }

  @Test
  void twoClocksInOneColumnAreRefused() {
    assertRefused(
        LONG.text(PLAIN, j -> j / 100.0 + (j % 4 < 2 ? 0 : 50 + j / 7.0) + "," + LONG.all(j)),
        "withSampleRate");
  }

  /** Each sample is taken when it is stamped, to the millisecond. */
  @ParameterizedTest
  @ValueSource(strings = {"exponential", "two kinds", "stalls"})
  void unevenStampsKeepTheirDuration(String kind) {
    SplittableRandom random = new SplittableRandom(4);
    long[] millis = new long[LONG.n];
    for (int j = 1; j < millis.length; j++) {
      millis[j] =
          millis[j - 1]
              + switch (kind) {
                case "exponential" -> Math.round(10 * random.nextExponential());
                case "two kinds" -> random.nextDouble() < 0.85 ? 3 : 50;
                default -> j % 50 == 0 ? 300 : 5;
              };
    }
    ImuLog log = stamped("millis", j -> millis[j]);
    assertThat(DataBridge.imuSamples(log).time())
        .containsExactly(
            Arrays.stream(millis).mapToDouble(m -> m / 1000.0).toArray(), within(0.006));
    assertThat(item(log, "gaps")).startsWith(kind.equals("stalls") ? "19 gaps" : "none");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.012, 0.04, 0.25})
  void burstsOfAnySizeKeepTheirDuration(double wait) {
    SplittableRandom random = new SplittableRandom(5);
    double[] arrivals = new double[LONG.n];
    double next = 0;
    for (int j = 0; j < arrivals.length; j++) {
      while (next < j / 100.0) {
        next += wait * random.nextExponential();
      }
      arrivals[j] = next;
    }
    LONG.assertIs(stamped("t", j -> arrivals[j]), 2 * wait);
  }

  /** Blank lines stand in for most of the rows. */
  @ParameterizedTest
  @CsvSource({"1048576, true", "1048577, false", "1048000, false", "65536, false"})
  void aSheetThatIsFullWasProbablyCut(int lines, boolean cut) {
    String text = WALK.plain().replace("\n2.99,", "\n".repeat(lines - WALK.n) + "2.99,");
    assertThat(read(text).warnings())
        .hasSize(cut ? 1 : 0)
        .allMatch(w -> w.contains("probably cut"));
  }
}
