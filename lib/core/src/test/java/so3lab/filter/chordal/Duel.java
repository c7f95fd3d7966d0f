package so3lab.filter.chordal;

import java.util.Arrays;
import java.util.SplittableRandom;
import so3lab.internal.Gaussian;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.PrincipalAxes;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.References;
import so3lab.internal.stream.Row;

/** A random geometry, prior and opponent against the six steps, with both sides of the ledger. */
final class Duel {
  enum Tactic {
    NOISE,
    MIDPOINT,
    /** Reports nothing but zeros, so that every attitude fits as well as any other. */
    SILENCE,
    /** Reports the directions of the attitude that the filter thinks second best. */
    CONTRARY,
    /** Tells the truth, and spends all on the gyro. */
    DRIFT
  }

  final Tactic tactic;
  final double longestStep;
  final double floor;
  double g;
  double gamma;
  boolean dropouts;
  boolean movingReferences;
  boolean honestGyro;
  boolean forgets = true;
  boolean pays = true;

  /** The most and the least by which the ledger's left side exceeded its right. */
  double largestGap = Double.NEGATIVE_INFINITY;

  double leastGap = Double.POSITIVE_INFINITY;
  double leastMargin;
  double largestFall;
  int hedges;

  private final SplittableRandom random;
  private final Gaussian normal;
  private final double[] references;
  private final double[] weights;

  Duel(long seed, int fewestDirections) {
    random = new SplittableRandom(seed);
    normal = new Gaussian(random.split());
    tactic = Tactic.values()[(int) (seed % Tactic.values().length)];
    int p = random.nextInt(fewestDirections, 5);
    references = new double[3 * p];
    Arrays.setAll(references, unused -> normal.next());
    double[] k = random.doubles(p, 0.2, 2).toArray();
    weights = Arrays.stream(k).map(each -> 1 / (each * each)).toArray();
    floor = References.gammaFloor(references, k);
    g = Math.exp(random.nextDouble(-3, 1));
    gamma = Math.min(floor, 3) * random.nextDouble(0.5, 3);
    longestStep = Math.exp(random.nextDouble(-6, -1));
    dropouts = random.nextBoolean();
    movingReferences = random.nextInt(4) == 0;
  }

  Duel play(int rows) {
    Quat truth = normal.rotation(new Quat());
    Sym3 prior = new Sym3().setDiagonal(0.1).addE(5, normal.addTo(new Vec3(), 1));
    Quat start = normal.rotation(new Quat());
    prior = random.nextBoolean() ? prior : null;
    Cost cost = new Cost(start, prior);
    double supplied = 0;
    if (prior != null) {
      prior.invert();
      supplied = 4 * prior.quadraticForm(vector(new Quat().set(start).conjugate(), truth));
    }
    double incurred = 0;
    double margin = 0;
    Row row = new Model(references, false, null, start).row().next(0);
    for (int j = 1; j < rows; j++) {
      row =
          row.next(row.time + longestStep * Math.max(0, Math.min(1, random.nextDouble(-0.1, 1.5))));
      normal.addTo(row.gyro.set(0, 0, 0), 2);
      Vec3 delta = new Vec3();
      if (!honestGyro && (tactic == Tactic.NOISE || tactic == Tactic.DRIFT)) {
        normal.addTo(delta.set(1, 0, 0), 1);
      }
      truth.setProduct(truth, new Quat().setExp(row.dt, new Vec3().set(row.gyro).add(g, delta)));
      supplied += row.dt * (delta.dot(delta) + lie(row.seal(), truth, cost));

      cost.turn(row.turn);
      cost.forget(forgets ? row.dt * g * g : 0);
      cost.measure(row, weights);
      double booked = cost.settle(pays ? 4 * row.dt / (gamma * gamma) : 0);

      margin += booked;
      hedges += cost.hedged ? 1 : 0;
      incurred += row.dt * 4 * (1 - Math.pow(cost.estimate.dot(truth), 2)) / (gamma * gamma);
      double gap = incurred + valueAt(cost, truth) + margin - supplied;
      largestGap = Math.max(largestGap, gap);
      leastGap = Math.min(leastGap, gap);
      leastMargin = Math.min(leastMargin, margin);
      largestFall = Math.max(largestFall, -booked);
    }
    return this;
  }

  /** Fills in the row's directions, and returns Σ‖εᵢ‖². */
  private double lie(Row row, Quat truth, Cost cost) {
    Mat3 attitude = new Mat3().set(truth);
    Vec3 weakest = new PrincipalAxes(References.information(references, weights)).axis(0);
    Quat rival = new Quat().setProduct(new Quat().setExp(Math.PI, weakest), cost.estimate);
    double power = 0;
    for (int i = 0; i < weights.length; i++) {
      Vec3 r = normal.addTo(row.references[i].load(references, i), movingReferences ? 0.5 : 0);
      Vec3 honest = new Vec3().setTransposedProduct(attitude, r);
      Vec3 y = row.directions[i];
      switch (tactic) {
        case NOISE -> normal.addTo(y.set(honest), 1 / Math.sqrt(weights[i]));
        case MIDPOINT -> y.setTransposedProduct(attitude, weakest).scale(weakest.dot(r));
        case SILENCE -> y.set(0, 0, 0);
        case CONTRARY -> y.setTransposedProduct(new Mat3().set(rival), r).scale(0.5);
        case DRIFT -> y.set(honest);
      }
      if (dropouts && (row.index / 20 + i) % 3 == 0) {
        y.scale(Double.NaN);
      } else {
        power += weights[i] * honest.add(-1, y).dot(honest);
      }
    }
    return power;
  }

  /** Returns qᵀMq. */
  private static double valueAt(Cost cost, Quat q) {
    double[] lead = new double[4];
    double[] curvature = new double[6];
    cost.store(lead, curvature, 0);
    return new Sym3()
        .load(curvature, 0)
        .quadraticForm(vector(q, new Quat().load(lead, 0).conjugate()));
  }

  private static Vec3 vector(Quat a, Quat b) {
    Quat product = new Quat().setProduct(a, b);
    return new Vec3().set(product.x, product.y, product.z);
  }
}
