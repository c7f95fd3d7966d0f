package so3lab.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import so3lab.internal.Gaussian;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Source;

/** The sensors of one run of a scenario, read a row at a time. */
final class SimulatedRun implements Source {
  private final Motion motion;
  private final Sensors sensors;
  private final Sensors.Timing[] timings;

  /** The plain directions' references, [n,p,3], or null if they are fixed. */
  private final double[] moving;

  /** 1, or 0 if no white noise is drawn. */
  private final double noisy;

  private final double g;
  private final double[] k;
  private final Gaussian noise;
  private final Quat start;
  private Consumer<Row> gyroFaults = unused -> {};
  private Consumer<Row> directionFaults = unused -> {};

  private final Quat truth = new Quat();
  private final Vec3 rate = new Vec3();
  private final Vec3 bias = new Vec3();
  private Motion.Path path;
  private Row row;

  SimulatedRun(
      Motion motion,
      Sensors sensors,
      Model model,
      boolean noisy,
      Function<Gaussian, Quat> start,
      List<Disturbance> disturbances,
      SplittableRandom streams) {
    this.motion = motion;
    this.sensors = sensors;
    this.noisy = noisy ? 1 : 0;
    moving = sensors.moving() == null ? null : sensors.moving().rows(motion.rows(), motion.step);
    timings = new Sensors.Timing[sensors.timings().isEmpty() ? 0 : model.count()];
    Arrays.setAll(timings, sensors::timing);
    g = model.noise().g();
    k = Arrays.copyOf(model.noise().k(), sensors.plain());
    // A stream each, so that a random start or a fault leaves the white noise as it was.
    noise = new Gaussian(streams.split());
    this.start = start.apply(new Gaussian(streams.split()));
    truth.set(this.start);
    for (Disturbance disturbance : disturbances) {
      Consumer<Row> fault = disturbance.start(model.count(), streams.split());
      if (disturbance.isOnGyro()) {
        gyroFaults = gyroFaults.andThen(fault);
      } else {
        directionFaults = directionFaults.andThen(fault);
      }
    }
    row = new Row(Arrays.copyOf(sensors.references(), 3 * model.count()));
  }

  @Override
  public Row next() {
    path = path == null ? motion.path() : path;
    int j = (int) row.index + 1;
    truth.setProduct(start, new Quat().load(path.turns(), j));
    readGyro(rate.load(path.rates(), j));
    return readDirections();
  }

  @Override
  public Row next(Vec3 given, boolean asRead) {
    readGyro(rate.set(given));
    if (asRead) {
      rate.add(1, given).add(-1, row.gyro);
      row.gyro.set(given);
    }
    truth.setProduct(truth, new Quat().setExp(row.dt, rate)).normalize();
    return readDirections();
  }

  private void readGyro(Vec3 exact) {
    row = row.next((row.index + 1) * motion.step);
    bias.set(noise.addTo(row.gyro.set(exact), noisy * g));
    gyroFaults.accept(row);
    bias.scale(-1).add(1, row.gyro);
  }

  private Row readDirections() {
    Mat3 r = new Mat3().set(truth);
    for (int i = 0; i < k.length; i++) {
      Vec3 reference =
          moving == null
              ? row.references[i]
              : row.references[i].load(moving, k.length * (int) row.index + i);
      noise.addTo(row.directions[i].setTransposedProduct(r, reference), noisy * k[i]);
      if (moving != null && !reference.isFinite()) {
        reference.set(0, 0, 0);
      }
    }
    for (int i = k.length; i < row.directions.length; i += 3) {
      sensors.trackers().get((i - k.length) / 3).read(truth, noise, noisy, row, i);
    }
    for (int i = 0; i < timings.length; i++) {
      if (timings[i] != null && !timings[i].isDue(row.index, motion.step)) {
        row.directions[i].scale(Double.NaN);
      }
    }
    directionFaults.accept(row);
    return row.seal();
  }

  @Override
  public Quat truth() {
    return truth;
  }

  @Override
  public Vec3 rate() {
    return rate;
  }

  @Override
  public Vec3 bias() {
    return bias;
  }
}
