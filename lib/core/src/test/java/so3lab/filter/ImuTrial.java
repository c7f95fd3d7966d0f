package so3lab.filter;

import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import so3lab.data.DataBridge;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Truth;
import so3lab.simulation.SimulatedImu;

/** A simulated recording that a test may damage, and the errors of a filter on it, in degrees. */
final class ImuTrial {
  double[] time;
  double[] gyro;
  double[] force;
  double[] field;
  private double[] truth;

  ImuTrial(SimulatedImu imu) {
    this(imu, 1);
  }

  ImuTrial(SimulatedImu imu, long seed) {
    ImuRecording recording = imu.simulate(seed);
    ImuSamples samples = DataBridge.imuSamples(recording);
    time = samples.time();
    gyro = samples.gyro();
    force = samples.accelerometer();
    field = samples.magnetometer();
    truth = DataBridge.rawTruth(recording).quaternions();
  }

  IntStream rows(double from, double to) {
    return IntStream.range(0, time.length).filter(j -> time[j] >= from && time[j] < to);
  }

  ImuTrial change(double[] sensor, double from, double to, Consumer<Vec3> change) {
    Vec3 v = new Vec3();
    rows(from, to)
        .forEach(
            j -> {
              change.accept(v.load(sensor, j));
              v.store(sensor, j);
            });
    return this;
  }

  ImuTrial drop(double from, double to) {
    int[] kept =
        IntStream.range(0, time.length).filter(j -> time[j] < from || time[j] >= to).toArray();
    time = select(time, 1, kept);
    gyro = select(gyro, 3, kept);
    force = select(force, 3, kept);
    field = field == null ? null : select(field, 3, kept);
    truth = select(truth, 4, kept);
    return this;
  }

  private static double[] select(double[] flat, int width, int[] rows) {
    return IntStream.range(0, width * rows.length)
        .mapToDouble(i -> flat[width * rows[i / width] + i % width])
        .toArray();
  }

  ImuRecording recording() {
    return DataBridge.recording(new ImuSamples(time, gyro, force, field), new Truth(truth, null));
  }

  Result run(Filter filter) {
    return new Result(filter.run(recording()));
  }

  final class Result {
    final Estimate estimate;

    private Result(Estimate estimate) {
      this.estimate = estimate;
    }

    Quat attitude(int j) {
      return new Quat().load(DataBridge.track(estimate).quaternions(), j);
    }

    private Quat error(int j) {
      return new Quat().setProduct(attitude(j), new Quat().load(truth, j).conjugate());
    }

    /** Returns the RMS error. */
    double total(double from, double to) {
      return rms(rows(from, to).mapToDouble(j -> error(j).log(new Vec3()).norm()));
    }

    double inclination(double from, double to) {
      return rms(
          rows(from, to)
              .mapToObj(this::error)
              .mapToDouble(e -> 2 * Math.asin(Math.min(1, Math.hypot(e.x, e.y)))));
    }

    private double rms(DoubleStream angles) {
      return Math.toDegrees(Math.sqrt(angles.map(a -> a * a).average().orElseThrow()));
    }

    /** Returns the mean of one of the filter's own columns, in which true counts as 1. */
    double mean(String name, double from, double to) {
      var column =
          DataBridge.track(estimate).columns().get().stream()
              .filter(c -> c.name().equals(name))
              .findFirst()
              .orElseThrow();
      return rows(from, to)
          .mapToObj(column::get)
          .mapToDouble(v -> v instanceof Double d ? d : v.equals(true) ? 1 : 0)
          .average()
          .orElseThrow();
    }

    String notes() {
      return String.join(" ", estimate.notes());
    }
  }
}
