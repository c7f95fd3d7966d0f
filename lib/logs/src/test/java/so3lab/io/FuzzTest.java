package so3lab.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.t;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import so3lab.data.DataBridge;
import so3lab.io.common.Series;

/**
 * Whatever the bytes, the reader gives a sound log or its own exception, and allocates in
 * proportion to the input. Run longer with -Dfuzz.rounds=100000 -Dfuzz.seed=2.
 */
@Tag("slow")
class FuzzTest extends ReadingTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 800);
  private static final long MOST_BYTES = 200_000_000;
  private static final List<String> TOKENS =
      List.of(
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "\"",
          "#",
          "-",
          ".",
          ":",
          "e",
          "0",
          "9",
          "NaN",
          "inf",
          "1e308",
          "1e29",
          "1e-320",
          "-0",
          "\0",
          "ÿ",
          "(",
          "]",
          "%s",
          "$1",
          "9223372036854775807",
          "23:59:59.9",
          "2024-13-45 ",
          "gx",
          "t",
          "time",
          "(deg/s)",
          "[ns]",
          "sensor",
          "counter",
          " -> ",
          " g",
          "ovf",
          "# rate: 0 Hz\n",
          "ÿÿÿ\177");

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void everyInputGivesALogOrALogException() throws IOException {
    List<byte[]> seeds = seeds();
    SplittableRandom random = new SplittableRandom(Long.getLong("fuzz.seed", 1));
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int read = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = seeds.get(round % seeds.size());
      for (int edits = 1 << random.nextInt(5); edits > 0; edits--) {
        bytes = mutate(bytes, random);
      }
      Path file = Files.write(folder.resolve("input"), bytes);
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        read += attempt(file, round) ? 1 : 0;
      } catch (RuntimeException e) {
        throw new AssertionError("Round " + round + " escaped with " + e, e);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("bytes allocated in round %s", round)
          .isLessThan(MOST_BYTES);
    }
    assertThat(read).as("inputs that were still logs").isBetween(ROUNDS / 10, ROUNDS * 9 / 10);
  }

  private static boolean attempt(Path file, int round) {
    try {
      if (round % 7 == 0) {
        assertThat(Csv.read(file).columnCount()).isPositive();
        return false;
      }
      ImuLog log = ImuLog.read(round % 11 == 0 ? DEFAULTS.withSampleRate(100) : DEFAULTS, file);
      double[] time = DataBridge.imuSamples(log).time();
      assertThat(time[0]).isZero();
      assertThat(Arrays.stream(Series.steps(time)).allMatch(d -> d > 0 && Double.isFinite(d)))
          .as("time increases in round %s", round)
          .isTrue();
      assertThat(Arrays.stream(DataBridge.imuSamples(log).gyro()).allMatch(Double::isFinite))
          .isTrue();
      assertThat(
              Arrays.stream(DataBridge.imuSamples(log).accelerometer())
                  .noneMatch(Double::isInfinite))
          .isTrue();
      assertThat(log.table().rowCount()).isEqualTo(time.length);
      return true;
    } catch (LogException e) {
      assertThat(e.getMessage()).hasSizeBetween(20, 20_000);
      return false;
    }
  }

  private List<byte[]> seeds() throws IOException {
    Walk walk = Walk.tumbling(40);
    List<byte[]> seeds = new ArrayList<>();
    for (String text :
        List.of(
            walk.text(PLAIN + ",qw,qx,qy,qz", j -> t(j) + "," + walk.all(j) + "," + walk.q(j)),
            walk.plain().replace(',', ';').replace('.', ','),
            walk.text(
                "// Sample rate: 100 Hz\ncounter gx gy gz ax ay az mx my mz",
                j -> (250 + j) % 256 + " " + walk.all(j).replace(',', ' ')),
            walk.text(
                PLAIN, j -> format("2024-01-01 23:59:59.%03d,", (j - j % 4) * 10) + walk.all(j)),
            walk.text(
                "time,sensor,x,y,z\nns,,,,",
                j -> j + "0000000,acc," + walk.a(j, 1) + "\n" + j + "0000000,gyro," + walk.g(j, 1)),
            walk.text(
                "",
                j ->
                    format(
                        "14:07:55.%03d -> gx:%s,gy:%s,gz:%s,ax:0,ay:0,az:1 g",
                        10 * j, walk.gyro[3 * j], j, 0)),
            walk.text(
                "dt,I,gx,gy,gz,ax,ay,az,mx,my,mz",
                j -> "[0.01 s," + j / 39 + "," + walk.all(j) + "]"),
            walk.text(
                "# Gyro,t,gx,gy,gz\n# Acc,t,ax,ay,az",
                j -> format("Gyro,%1$s,%2$s\nAcc,%1$s,%3$s", t(j), walk.g(j, 1), walk.a(j, 1))),
            walk.text(
                "",
                j -> format("t: %s\nGyro: %s rad/s\nAccel: %s", t(j), walk.g(j, 1), walk.a(j, 1))),
            "t,gx,gy,gz,ax,ay,az\n0,0,0,0,0,0,9.8\n0.1,0,0,0,0,0,9.8\n0.2,0,0,0,0,0,9.8\n")) {
      seeds.add(text.replaceAll("([.,]\\d{4})\\d+(?![\\d:]*,[ag])", "$1").getBytes(UTF_8));
    }
    seeds.add(walk.plain().getBytes(Charset.forName("UTF-16")));
    seeds.add(
        Files.readAllBytes(
            Walk.zip(
                folder.resolve("seed.zip"),
                Map.of(
                    "gyro.csv",
                    walk.text("t,x (rad/s),y,z", j -> t(j) + "," + walk.g(j, 1)),
                    "acc.csv",
                    walk.text("t,x,y,z", j -> t(j) + "," + walk.a(j, 1))))));
    for (int compression : new int[] {0, 1}) {
      byte[] mat =
          Files.readAllBytes(
              FormatsTest.broad(Walk.tumbling(6), folder.resolve("seed.mat"), compression));
      Arrays.fill(
          mat, 19, 116, (byte) ' '); // The date of writing, which would differ from run to run.
      seeds.add(mat);
    }
    return seeds;
  }

  private static byte[] mutate(byte[] bytes, SplittableRandom random) {
    String text = new String(bytes, ISO_8859_1);
    // Half of the edits go to the start, where the headers are.
    int from =
        random.nextInt(1 + (random.nextBoolean() ? text.length() : Math.min(text.length(), 220)));
    int to = Math.min(text.length(), from + random.nextInt(1 << random.nextInt(9)));
    String token = TOKENS.get(random.nextInt(TOKENS.size()));
    String edited =
        switch (random.nextInt(8)) {
          case 0 -> text.substring(0, from) + text.substring(to);
          case 1 ->
              text.substring(0, to)
                  + text.substring(from, to).repeat(random.nextInt(40))
                  + text.substring(to);
          case 2 -> text.substring(0, from) + token + text.substring(from);
          case 3 -> random.nextInt(4) == 0 ? text.substring(0, to) : text;
          case 4 ->
              text.replaceFirst(
                  "(?s)^(.{" + from + "}[^\n]*\n)[^,; ]*", "$1" + Matcher.quoteReplacement(token));
          default ->
              overwrite(
                  text,
                  from,
                  random.nextBoolean() ? token : String.valueOf((char) random.nextInt(256)));
        };
    return edited.getBytes(ISO_8859_1);
  }

  private static String overwrite(String text, int at, String with) {
    return text.substring(0, at)
        + with
        + text.substring(Math.min(text.length(), at + with.length()));
  }
}
