package so3lab.study.audit;

import so3lab.data.DataBridge;
import so3lab.data.Recording;
import so3lab.filter.core.BiasPrior;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Model;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.Samples;
import so3lab.internal.stream.Source;
import so3lab.internal.stream.Track;
import so3lab.internal.stream.Truth;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulationBridge;

/**
 * One run as it was played: what the sensors said, the truth, and the disturbances between the two.
 * A row's δ and ε act over the step that ends at that row.
 */
public final class AuditRun {
  final Model model;
  final double g;
  final double[] k;

  /** [n], s. */
  final double[] time;

  /** The gyro's reading and the true rate, [n,3] each. */
  final double[] gyro;

  final double[] rate;

  /** [n,p,3] each. A reference is zero, and a direction NaN, where it is not measured. */
  final double[] references;

  final double[] directions;

  /** [n,4]. */
  final double[] truth;

  AuditRun(Model model, int rows) {
    int p = model.count();
    Require.heap("An audit of " + rows + " rows", (400.0 + 150 * p) * rows, "shorten the scenario");
    this.model = model;
    g = model.noise().g();
    k = model.noise().k(p);
    time = new double[rows];
    gyro = new double[3 * rows];
    rate = new double[3 * rows];
    references = new double[3 * p * rows];
    directions = new double[3 * p * rows];
    truth = new double[4 * rows];
  }

  /** Returns run 0 of a scenario, with its own noise and disturbances. */
  public static AuditRun of(Scenario scenario, long seed) {
    AuditRun run = new AuditRun(SimulationBridge.model(scenario), scenario.size());
    Source source = SimulationBridge.source(scenario, seed, 0);
    for (int j = 0; j < run.rows(); j++) {
      Row row = source.next();
      run.store(j, row, source.truth(), source.rate());
      for (int i = 0; i < run.k.length; i++) {
        if (!row.directions[i].isFinite()) {
          new Vec3().store(run.references, run.k.length * j + i); // So no opponent speaks for it.
        }
      }
    }
    return run;
  }

  void store(int j, Row row, Quat attitude, Vec3 trueRate) {
    time[j] = row.time;
    row.gyro.store(gyro, j);
    trueRate.store(rate, j);
    attitude.store(truth, j);
    for (int i = 0; i < k.length; i++) {
      row.references[i].store(references, k.length * j + i);
      row.directions[i].store(directions, k.length * j + i);
    }
  }

  /** Returns the same readings with another truth: this one, turned in the world's axes. */
  AuditRun withTruthTurned(Quat turn) {
    AuditRun twin = new AuditRun(model, rows());
    System.arraycopy(time, 0, twin.time, 0, time.length);
    System.arraycopy(gyro, 0, twin.gyro, 0, gyro.length);
    System.arraycopy(rate, 0, twin.rate, 0, rate.length);
    System.arraycopy(references, 0, twin.references, 0, references.length);
    System.arraycopy(directions, 0, twin.directions, 0, directions.length);
    Quat q = new Quat();
    for (int j = 0; j < rows(); j++) {
      q.setProduct(turn, q.load(truth, j)).store(twin.truth, j);
    }
    return twin;
  }

  /** Returns p, the number of directions. */
  public int count() {
    return k.length;
  }

  int rows() {
    return time.length;
  }

  /** Writes δ of row j to {@code out}. */
  Vec3 delta(int j, Vec3 out) {
    return out.load(rate, j).add(-1, new Vec3().load(gyro, j)).scale(1 / g);
  }

  /** Writes εᵢ of row j to {@code out}: zero if the direction was not measured. */
  Vec3 epsilon(int j, int i, Vec3 out) {
    int at = k.length * j + i;
    out.setTransposedProduct(new Mat3().set(new Quat().load(truth, j)), out.load(references, at));
    out.add(-1, new Vec3().load(directions, at)).scale(-1 / k[i]);
    return out.isFinite() ? out : out.set(0, 0, 0);
  }

  /**
   * Returns what each row adds to ∫‖δ‖² + Σ∫‖εᵢ‖².
   *
   * <p>To a filter that models a bias, the gyro's error is partly g δ and partly a bias, whose
   * first value and walk have energies of their own. Its bound holds for every such split, so the
   * cheapest one counts. A Kalman filter on the bias alone finds it: it is the sum of the squared
   * innovations over their variances. With no bias that is dt ‖δ‖².
   *
   * @param prior null for a filter that models no bias
   * @param step the scenario's, by which a covariance becomes a gain
   */
  double[] energies(BiasPrior prior, double step) {
    double[] energies = new double[rows()];
    double doubt = prior == null ? 0 : Math.pow(prior.deviation() / g, 2) / step;
    double walk = prior == null ? 0 : Math.pow(prior.walk() / g, 2) / step;
    Vec3 bias = new Vec3();
    Vec3 v = new Vec3();
    for (int j = 1; j < rows(); j++) {
      double dt = time[j] - time[j - 1];
      doubt += dt * walk;
      double share = 1 / (1 + dt * doubt);
      double power = share * delta(j, v).add(-1, bias).dot(v);
      bias.add(1 - share, v);
      doubt *= share;
      for (int i = 0; i < k.length; i++) {
        power += epsilon(j, i, v).dot(v);
      }
      energies[j] = dt * power;
    }
    return energies;
  }

  /** Returns direction i's reference at the first row from the middle on that measures it. */
  Vec3 typicalReference(int i) {
    Vec3 reference = new Vec3();
    for (int j = rows() / 2; j < rows() && reference.norm() == 0; j++) {
      reference.load(references, k.length * j + i);
    }
    return reference;
  }

  Samples samples() {
    double[] moving = model.moving() ? references.clone() : null;
    Vec3 reference = new Vec3();
    for (int at = 0; moving != null && at < moving.length / 3; at++) {
      reference.load(moving, at).scale(reference.norm() > 0 ? 1 : Double.NaN).store(moving, at);
    }
    return new Samples(
        time, gyro, directions, model.references(), model.noise(), model.start(), moving);
  }

  /** Returns the readings, with the truth. */
  public Recording recording() {
    return DataBridge.recording(samples(), new Truth(Track.withoutSignFlips(truth.clone()), null));
  }
}
