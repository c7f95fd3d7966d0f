package so3lab.filter;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import so3lab.filter.Sample.Direction;
import so3lab.filter.core.BiasPrior;
import so3lab.geometry.Matrix;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/**
 * USQUE, the unscented quaternion estimator of Crassidis and Markley (2003), with a = 1, f = 4 and
 * λ = 1. In place of Jacobians, it sends 13 states through the model. A state is the attitude's
 * error as Rodrigues parameters, 4 tan(θ/4) along its axis, and then the bias.
 */
final class Usque implements CustomFilter {
  private static final int STATES = 6;
  private static final int POINTS = 2 * STATES + 1;
  private static final double LAMBDA = 1;
  private static final Matrix I = Matrix.identity(3);

  /** The points' weights: as a column, for a mean, and as a diagonal, for a covariance. */
  private static final Matrix MEAN = Matrix.vector(weights());

  private static final Matrix WEIGHTS = Matrix.diagonal(weights());

  private final double walk;
  private Matrix attitude;
  private Matrix bias = Matrix.zeros(3, 1);
  private Matrix p;

  Usque(Matrix start, BiasPrior prior) {
    attitude = start;
    p = prior.covariance();
    walk = prior.walk();
  }

  @Override
  public void step(Sample sample) {
    double dt = sample.dt();
    double drift = walk * walk * dt;
    double jitter = Math.max(0, sample.g() * sample.g() - drift / 6) * dt * dt;
    // Half of the process noise enters before the step, and half after it.
    Matrix half = Matrix.blockDiagonal(I.times(jitter / 2), I.times(drift / 2));
    Matrix root = p.plus(half).times(STATES + LAMBDA).cholesky();
    Matrix offsets = Matrix.blocks(1, 3, Matrix.zeros(STATES, 1), root, root.times(-1));

    Matrix centre = attitude.times(rotation(turn(sample, bias)));
    Quat back = turn(sample, bias).conjugate();
    Matrix[] attitudes = new Matrix[POINTS];
    Matrix[] states = new Matrix[POINTS];
    for (int i = 0; i < POINTS; i++) {
      Matrix b = bias.plus(offsets.block(3, i, 3, 1));
      // As quaternions, since a point more than half a turn away must keep its sign.
      Quat error = quaternion(offsets.block(0, i, 3, 1));
      error.setProduct(error, turn(sample, b)).setProduct(back, error);
      attitudes[i] = centre.times(rotation(error));
      states[i] =
          Matrix.blocks(2, 1, Matrix.vector(error.x, error.y, error.z).times(4 / (1 + error.w)), b);
    }
    Cloud state = Cloud.of(states);
    Matrix x = state.mean;
    p = state.covariance(state).plus(half);

    List<Direction> directions = sample.directions();
    if (!directions.isEmpty()) {
      Matrix[] predictions = new Matrix[POINTS];
      Arrays.setAll(
          predictions, i -> stack(directions, d -> attitudes[i].transpose().times(d.reference())));
      Cloud seen = Cloud.of(predictions);
      Matrix noise = stack(directions, d -> Matrix.vector(1, 1, 1).times(d.k() * d.k()));
      Matrix s = seen.covariance(seen).plus(Matrix.diagonal(noise.toArray()));
      Matrix gain = s.solve(seen.covariance(state)).transpose();
      x = x.plus(gain.times(stack(directions, Direction::measured).minus(seen.mean)));
      p = p.minus(gain.times(s).times(gain.transpose())).symmetric();
    }
    attitude = centre.times(rotation(quaternion(x.rows(0, 3))));
    bias = x.rows(3, 6);
  }

  @Override
  public Belief belief() {
    return Belief.of(attitude).withCovariance(p).with("bias", bias);
  }

  /** The weighted mean of the points, and a column for each point's departure from it. */
  private record Cloud(Matrix mean, Matrix departures) {
    static Cloud of(Matrix[] points) {
      Matrix mean = Matrix.blocks(1, POINTS, points).times(MEAN);
      Matrix[] departures = new Matrix[POINTS];
      Arrays.setAll(departures, i -> points[i].minus(mean));
      return new Cloud(mean, Matrix.blocks(1, POINTS, departures));
    }

    Matrix covariance(Cloud other) {
      return departures.times(WEIGHTS).times(other.departures.transpose());
    }
  }

  private static Quat turn(Sample sample, Matrix bias) {
    return new Quat().setExp(sample.dt(), new Vec3().load(sample.gyro().minus(bias).toArray(), 0));
  }

  private static Quat quaternion(Matrix rodrigues) {
    double w = 2 - rodrigues.dot(rodrigues) / 8;
    return new Quat().set(w, rodrigues.get(0), rodrigues.get(1), rodrigues.get(2)).normalize();
  }

  private static Matrix rotation(Quat q) {
    return Matrix.of(3, 3, new Mat3().set(q).toArray());
  }

  private static Matrix stack(List<Direction> directions, Function<Direction, Matrix> part) {
    Matrix[] parts = new Matrix[directions.size()];
    Arrays.setAll(parts, i -> part.apply(directions.get(i)));
    return Matrix.blocks(parts.length, 1, parts);
  }

  private static double[] weights() {
    double[] weights = new double[POINTS];
    Arrays.setAll(weights, i -> (i == 0 ? LAMBDA : 0.5) / (STATES + LAMBDA));
    return weights;
  }
}
