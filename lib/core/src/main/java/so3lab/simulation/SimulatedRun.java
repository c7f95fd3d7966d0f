package so3lab.simulation;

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
  private final Motion.Path path;
  private final double step;

  /** [n,p,3], or null if the references are fixed. */
  private final double[] moving;

  private final double gyroNoise;
  private final double[] directionNoise;
  private final Gaussian noise;
  private final Quat start;
  private final Consumer<Row> faults;
  private final Quat truth = new Quat();
  private final Vec3 rate = new Vec3();
  private final Vec3 bias = new Vec3();
  private Row row;

  SimulatedRun(
      Motion motion,
      Model model,
      double[] moving,
      boolean noisy,
      Function<Gaussian, Quat> start,
      List<Disturbance> disturbances,
      SplittableRandom streams) {
    path = motion.path();
    step = motion.step;
    this.moving = moving;
    gyroNoise = noisy ? model.noise().g() : 0;
    directionNoise = noisy ? model.noise().k(model.count()) : new double[model.count()];
    // A stream each, so that a random start or a fault leaves the white noise as it was.
    noise = new Gaussian(streams.split());
    this.start = start.apply(new Gaussian(streams.split()));
    faults =
        disturbances.stream()
            .map(disturbance -> disturbance.start(model.count(), streams.split()))
            .reduce(Consumer::andThen)
            .orElse(unused -> {});
    row = model.row();
  }

  @Override
  public Row next() {
    int j = (int) row.index + 1;
    row = row.next(j * step);
    Mat3 r = new Mat3().set(truth.setProduct(start, new Quat().load(path.turns(), j)));
    noise.addTo(row.gyro.set(rate.load(path.rates(), j)), gyroNoise);
    for (int i = 0; i < directionNoise.length; i++) {
      Vec3 reference =
          moving == null
              ? row.references[i]
              : row.references[i].load(moving, directionNoise.length * j + i);
      noise.addTo(row.directions[i].setTransposedProduct(r, reference), directionNoise[i]);
    }
    bias.set(row.gyro);
    faults.accept(row);
    bias.scale(-1).add(1, row.gyro);
    return (moving == null ? row : row.withReferences(moving, j)).seal();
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
