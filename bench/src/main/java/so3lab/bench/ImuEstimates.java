package so3lab.bench;

import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.filter.Filters;
import so3lab.filter.ImuFilter;

/** For imu.py: replaces each NumPy file of sensors in the working folder by estimates. */
public final class ImuEstimates {
  private ImuEstimates() {}

  /**
   * Takes the number of files, 0.npy and so on, and a stride. For a stride of 1, writes the
   * filter's and the smoother's quaternion and two predicted errors, [2,n,6]. For another, writes
   * those rows of the quaternion for each filter of a grid of settings, [243,m,4].
   */
  public static void main(String[] arguments) throws IOException {
    int stride = Integer.parseInt(arguments[1]);
    for (int i = 0; i < Integer.parseInt(arguments[0]); i++) {
      File file = new File(i + ".npy");
      ImuRecording log = recording(Nd4j.createFromNpyFile(file));
      List<INDArray> estimates =
          stride == 1
              ? List.of(rows(Filters.imu().run(log)), rows(Filters.imuSmoother().run(log)))
              : grid().stream().map(filter -> every(stride, filter.run(log))).toList();
      Nd4j.writeAsNumpy(Nd4j.pile(estimates), file);
    }
  }

  /** Takes rows of the time, the gyro, the accelerometer and perhaps the magnetometer. */
  private static ImuRecording recording(INDArray rows) {
    return ImuRecording.fromSensors(
        rows.getColumn(0),
        rows.get(all(), interval(1, 4)),
        rows.get(all(), interval(4, 7)),
        rows.columns() > 7 ? rows.get(all(), interval(7, 10)) : null);
  }

  private static INDArray rows(Estimate estimate) {
    double[][] predicted =
        estimate.table().as().doubleMatrix("heading_sd_deg", "inclination_sd_deg");
    return Nd4j.hstack(estimate.quaternions(), Nd4j.createFromArray(predicted));
  }

  private static INDArray every(int stride, Estimate estimate) {
    try (INDArray quaternions = estimate.quaternions()) {
      return quaternions.get(interval(0, stride, estimate.size()), all()).dup();
    }
  }

  /** Returns the filters whose five settings are each halved, kept or doubled. */
  private static List<ImuFilter> grid() {
    List<ImuFilter> grid = List.of(Filters.imu());
    grid = vary(grid, ImuFilter::withGamma, 3);
    grid = vary(grid, ImuFilter::withGyroNoise, 3e-4);
    grid = vary(grid, ImuFilter::withGyroScaleError, 0.005);
    grid = vary(grid, ImuFilter::withVelocityNoise, 0.05);
    return vary(grid, ImuFilter::withFieldTolerance, 0.1);
  }

  private static List<ImuFilter> vary(
      List<ImuFilter> filters, BiFunction<ImuFilter, Double, ImuFilter> setting, double usual) {
    List<ImuFilter> varied = new ArrayList<>();
    for (double value : new double[] {usual / 2, usual, usual * 2}) {
      filters.forEach(filter -> varied.add(setting.apply(filter, value)));
    }
    return varied;
  }
}
