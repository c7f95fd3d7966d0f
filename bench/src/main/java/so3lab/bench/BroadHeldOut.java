package so3lab.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import so3lab.filter.Filters;
import so3lab.filter.ImuFilter;
import so3lab.io.ImuLog;
import so3lab.study.Accuracy;

/** Shows how much the IMU filter's score on the named trials owes to its five settings. */
public final class BroadHeldOut {
  private BroadHeldOut() {}

  public static void main(String[] files) {
    List<ImuLog> logs = Arrays.stream(files).map(file -> ImuLog.read(Path.of(file))).toList();
    List<ImuFilter> grid = List.of(Filters.imu());
    grid = vary(grid, ImuFilter::withGamma, 3);
    grid = vary(grid, ImuFilter::withGyroNoise, 3e-4);
    grid = vary(grid, ImuFilter::withGyroScaleError, 0.003);
    grid = vary(grid, ImuFilter::withVelocityNoise, 0.05);
    grid = vary(grid, ImuFilter::withFieldTolerance, 0.1);
    List<double[]> errors =
        grid.parallelStream()
            .map(filter -> logs.stream().mapToDouble(log -> total(filter, log)).toArray())
            .toList();
    double[] means = errors.stream().mapToDouble(e -> sum(e) / e.length).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%nMean total error with five settings each halved, kept or doubled (%d filters):%n"
            + "  best %.2f, median %.2f, worst %.2f%n"
            + "  each trial scored by the filter that is best on the others: %.2f%n",
        means.length,
        means[0],
        means[means.length / 2],
        means[means.length - 1],
        IntStream.range(0, logs.size()).mapToDouble(i -> heldOut(errors, i)).sum() / logs.size());
  }

  private static List<ImuFilter> vary(
      List<ImuFilter> filters, BiFunction<ImuFilter, Double, ImuFilter> setting, double usual) {
    List<ImuFilter> varied = new ArrayList<>();
    for (double value : new double[] {usual / 2, usual, usual * 2}) {
      filters.forEach(filter -> varied.add(setting.apply(filter, value)));
    }
    return varied;
  }

  private static double total(ImuFilter filter, ImuLog log) {
    return Accuracy.summary(log, filter.run(log)).doubleColumn("total_rms_deg").get(0);
  }

  private static double heldOut(List<double[]> errors, int trial) {
    return errors.stream()
        .min(Comparator.comparingDouble(e -> sum(e) - e[trial]))
        .orElseThrow()[trial];
  }

  private static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }
}
