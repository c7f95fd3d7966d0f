package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.MagnetometerCalibration;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Quat;
import so3lab.io.ImuLog;
import so3lab.study.Accuracy;

/**
 * The accuracy on the phones of docs/imu.md, on other devices and on hard cases, in folders of
 * SO3LAB_DATA.
 */
@Tag("slow")
class ImuPhonesTest {
  /** In degrees, but for the share of rows whose heading is within twice its predicted error. */
  private record Score(
      double mean, double covered, double medianPredicted, double headingRms, double tiltRms) {}

  private static Path data(String path) {
    String root = System.getenv("SO3LAB_DATA");
    assumeTrue(root != null && Files.exists(Path.of(root, path)), "SO3LAB_DATA holds no " + path);
    return Path.of(root, path);
  }

  private static Score score(ImuLog log, ImuFilter filter) {
    Estimate estimate = filter.run(log);
    double[] ours = DataBridge.track(estimate).quaternions();
    double[] truth = DataBridge.rawTruth(log).quaternions();
    double[] predicted = estimate.table().doubleColumn("heading_sd_deg").asDoubleArray();
    int[] rows = IntStream.range(0, log.size()).filter(j -> !Double.isNaN(truth[4 * j])).toArray();
    // Without a magnetometer, heading counts from the first row with a truth.
    Quat first =
        new Quat()
            .setProduct(
                new Quat().load(truth, rows[0]), new Quat().load(ours, rows[0]).conjugate());
    Quat start = log.hasMagnetometer() ? new Quat() : first.set(first.w, 0, 0, first.z).normalize();
    double total = 0;
    double covered = 0;
    double squares = 0;
    double tilts = 0;
    for (int j : rows) {
      Quat e =
          new Quat().setProduct(new Quat().load(ours, j), new Quat().load(truth, j).conjugate());
      e.setProduct(start, e);
      double heading = Math.toDegrees(2 * Math.atan(e.z / e.w));
      total += Math.toDegrees(2 * Math.acos(Math.min(1, Math.abs(e.w))));
      covered += Math.abs(heading) <= 2 * predicted[j] ? 1 : 0;
      squares += heading * heading;
      tilts += Math.pow(Math.toDegrees(2 * Math.asin(Math.min(1, Math.hypot(e.x, e.y)))), 2);
    }
    int n = rows.length;
    double median = Arrays.stream(rows).mapToDouble(j -> predicted[j]).sorted().toArray()[n / 2];
    return new Score(total / n, covered / n, median, Math.sqrt(squares / n), Math.sqrt(tilts / n));
  }

  private static double mean(List<Score> scores, ToDoubleFunction<Score> part) {
    return scores.stream().mapToDouble(part).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"raw, 5.5, 3.0", "calibrated, 7.5, 4.7"})
  void meetsItsTargetsAndKnowsItsError(String folder, double online, double smoothed)
      throws IOException {
    List<ImuLog> logs;
    try (Stream<Path> files = Files.list(data("phones/" + folder))) {
      logs = files.map(ImuLog::read).toList();
    }
    assertThat(logs).hasSize(28);
    List<Score> scores = logs.stream().map(log -> score(log, Filters.imu())).toList();
    assertThat(mean(scores, Score::mean)).isLessThan(online);
    assertThat(mean(scores, Score::covered)).isGreaterThan(0.9);
    assertThat(mean(scores, Score::medianPredicted))
        .isLessThan(2 * mean(scores, Score::headingRms));
    scores = logs.stream().map(log -> score(log, Filters.imuSmoother())).toList();
    assertThat(mean(scores, Score::mean)).isLessThan(smoothed);
  }

  /** Each limit is 1.25 times VQF's error and 0.3°, or less where we lead. */
  @ParameterizedTest
  @CsvSource({
    "tumvi, 5, 1",
    "quad, 3.4, 5.7",
    "euroc, 2.2, 1.5",
    "comma, 3, 5.1",
    "broad, 1.6, 0.7"
  })
  void isNoWorseThanASimpleFilterOnOtherDevices(String set, double heading, double inclination)
      throws IOException {
    List<ImuLog> logs;
    try (Stream<Path> files = Files.list(data("motion"))) {
      logs =
          files.filter(f -> f.getFileName().toString().startsWith(set)).map(ImuLog::read).toList();
    }
    for (ImuFilter filter : List.of(Filters.imu(), Filters.imuSmoother())) {
      List<Score> scores = logs.stream().map(log -> score(log, filter)).toList();
      assertThat(mean(scores, Score::headingRms)).as(filter.name()).isLessThan(heading);
      assertThat(mean(scores, Score::tiltRms)).as(filter.name()).isLessThan(inclination);
    }
  }

  @Test
  void twoWalksGiveOneCalibration() {
    double[][] offsets =
        Stream.of("clean_texting", "disturbed_frontpocket")
            .map(walk -> ImuLog.read(data("phones/raw/nexus5_" + walk + ".csv.gz")))
            .map(log -> Flat.values(MagnetometerCalibration.fit(log).offset()))
            .toArray(double[][]::new);
    assertThat(offsets[0][2]).isGreaterThan(400);
    assertThat(offsets[0]).containsExactly(offsets[1], within(5.0));
  }

  @Test
  void learnsABiasOfTenDegreesASecond() {
    ImuLog log = ImuLog.read(data("faults/big_bias.csv.gz"));
    Score score = score(log, Filters.imu());
    assertThat(score.headingRms()).isLessThan(2);
  }

  @ParameterizedTest
  @CsvSource({
    "motor_current, heading, 5",
    "plane_turn, total, 2",
    "car_drive, inclination, 1.7",
    "model_plane_loiter, inclination, 1.1",
    "slow_yaw_02, total, 0.5"
  })
  void isRightOnHardCasesWithTheDefaults(String name, String part, double limit) {
    ImuLog log = ImuLog.read(data("faults/" + name + ".csv.gz"));
    var errors = Accuracy.summary(log, Filters.imu().run(log), Filters.imuSmoother().run(log));
    assertThat(errors.doubleColumn(part + "_rms_deg").max()).isLessThan(limit);
  }
}
