package so3lab.bench;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import so3lab.data.Estimate;
import so3lab.filter.Filters;
import so3lab.io.Csv;
import so3lab.io.ImuLog;
import so3lab.plot.Plots;
import so3lab.simulation.SimulatedImu;

/** Sensor logs, which speed.py leaves in the working folder. */
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
public class Logs {
  /** Writes a simulated hour at 200 Hz to the file that is named. */
  public static void main(String[] arguments) {
    SimulatedImu imu = SimulatedImu.handheld().withSampleRate(200).withDuration(3600);
    Csv.write(imu.simulate(1).table(), Path.of(arguments[0]));
  }

  /** The hour, already read. */
  @State(Scope.Benchmark)
  public static class Hour {
    private ImuLog log;

    @Setup
    public void read() {
      log = ImuLog.read(Path.of("hour.csv"));
    }
  }

  /** One of the files. */
  @State(Scope.Benchmark)
  public static class Unread {
    @Param({"hour", "ten-hours"})
    public String name;
  }

  @Benchmark
  public Estimate imu(Hour hour) {
    return Filters.imu().run(hour.log);
  }

  @Benchmark
  public Estimate imuSmoother(Hour hour) {
    return Filters.imuSmoother().run(hour.log);
  }

  /** Cold, in a new JVM, as a user's first cell is. */
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  @Fork(2)
  public void readFilterPlot(Unread file) {
    ImuLog log = ImuLog.read(Path.of(file.name + ".csv"));
    Plots.trajectories(Filters.imu().run(log)).save(Path.of(file.name + ".png"));
  }
}
