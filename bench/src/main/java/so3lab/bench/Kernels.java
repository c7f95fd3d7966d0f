package so3lab.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.Filter;
import so3lab.filter.Filters;
import so3lab.simulation.Scenario;

/** The time for one row of one run, on one thread, with the storing of its result. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class Kernels {
  private static final int ROWS = 3001;

  @Param({"TRIAD", "MEKF", "HInfinity", "GAME", "Chordal"})
  public String name;

  private Recording recording;
  private Filter filter;

  @Setup
  public void prepare() {
    recording = Scenario.caseA().simulate(1);
    filter =
        switch (name) {
          case "TRIAD" -> Filters.triad();
          case "MEKF" -> Filters.mekf();
          case "HInfinity" -> Filters.hInfinity(0.9);
          case "GAME" -> Filters.game();
          default -> Filters.chordal();
        };
  }

  @Benchmark
  @OperationsPerInvocation(ROWS)
  public Estimate row() {
    return filter.run(recording);
  }
}
