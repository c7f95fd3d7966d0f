package so3lab.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.filter.Filters;
import so3lab.io.ImuLog;

/**
 * For broad.py: writes the quaternions of the filter and of the smoother, [2,n,4], for each log.
 */
public final class BroadEstimates {
  private BroadEstimates() {}

  /** Takes a folder for the results, then the logs. The results are 0.npy, 1.npy and so on. */
  public static void main(String[] arguments) throws IOException {
    for (int i = 1; i < arguments.length; i++) {
      ImuLog log = ImuLog.read(Path.of(arguments[i]));
      INDArray online = Filters.imu().run(log).quaternions();
      INDArray smoothed = Filters.imuSmoother().run(log).quaternions();
      Path result = Path.of(arguments[0], (i - 1) + ".npy");
      Nd4j.writeAsNumpy(Nd4j.stack(0, online, smoothed), result.toFile());
    }
  }
}
