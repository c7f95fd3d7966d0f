package so3lab.filter;

import static so3lab.geometry.Batch.eye;
import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.zeros;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.chordal.ChordalKernel;
import so3lab.filter.chordal.Cost;
import so3lab.filter.chordal.Spectrum;
import so3lab.filter.core.NativeThreads;
import so3lab.filter.core.Setup;
import so3lab.internal.Flat;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;

/** The chordal filter's six steps in ND4J, on the 4×4 matrices M of a batch of runs. */
final class ChordalEquations implements Stepper {
  private final Setup setup;
  private final double gammaWeight;
  private final int runs;
  private final ChordalKernel[] states;
  private final Spectrum spectrum = new Spectrum();

  /** The maps from a quaternion a to the matrices of a ⊗ q and of q ⊗ a, [4,16]. */
  private final INDArray onLeft = products(true);

  private final INDArray onRight = products(false);

  /** The map from a vector v to the quaternion (0, v), [3,4]. */
  private final INDArray pure = Flat.array(new double[] {0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, 3, 4);

  /** M, [runs,4,4]. */
  private INDArray memory;

  ChordalEquations(Setup setup, double gammaWeight, int runs) {
    this.setup = setup;
    this.gammaWeight = gammaWeight;
    this.runs = runs;
    states = new ChordalKernel[runs];
    Arrays.setAll(states, run -> new ChordalKernel(setup.run(run), gammaWeight));
    memory = zeros(runs, 4, 4);
    if (setup.initialGain() != null) {
      // qᵀM₀q = 4 vᵀP₀⁻¹v, where v is the vector part of q̂₀* ⊗ q.
      INDArray v = matmul(pure, transpose(left(estimates())));
      INDArray prior = inverse(Flat.matrix(new Mat3().set(setup.initialGain())));
      memory = matmul(transpose(v), prior, v).mul(4);
    }
  }

  @Override
  public RunState[] states() {
    return states;
  }

  @Override
  public void step(Row[] rows) {
    if (rows[0].index > 0) {
      memory = NativeThreads.single(() -> next(memory, rows));
    }
  }

  private INDArray next(INDArray m, Row[] rows) {
    double dt = rows[0].dt;
    double g = setup.g();
    INDArray identity = eye(4);
    // 1. Turn: M ← Φ M Φᵀ.
    INDArray phi = right(turns(rows));
    m = matmul(phi, m, transpose(phi));
    // 2. Forget: M ← M (I + ¼ dt g² M)⁻¹.
    m = matmul(m, inverse(m.mul(dt * g * g / 4).add(identity)));
    // 3. Measure: M ← M + dt N.
    m = m.add(transpose(m)).div(2).add(misfit(new Step(setup, states, rows, dt)).mul(dt));
    // 4. Estimate.
    INDArray q = estimate(m, rows).reshape(runs, 4, 1);
    // 5. Pay: M ← M − 4 dt γ⁻² (I − q̂q̂ᵀ).
    m = m.add(matmul(q, transpose(q)).sub(identity).mul(4 * dt * gammaWeight));
    // 6. Book.
    return book(m, rows);
  }

  /** Returns N = Σ kᵢ⁻² AᵢᵀAᵢ, where Aᵢq = q ⊗ yᵢ − rᵢ ⊗ q. */
  private INDArray misfit(Step step) {
    int p = setup.count();
    INDArray y = right(step.directions().reshape((long) runs * p, 3).mmul(pure));
    INDArray a = y.reshape(runs, p, 4, 4).sub(left(step.references().mmul(pure)));
    return matmul(transpose(a), a).mul(step.weights().reshape(runs, p, 1, 1)).sum(1);
  }

  /** Sets each q̂ to an eigenvector of M's least eigenvalue, and returns them, [runs,4]. */
  private INDArray estimate(INDArray m, Row[] rows) {
    double[] flat = Flat.values(m);
    for (int run = 0; run < runs; run++) {
      Cost cost = states[run].cost;
      cost.turn(rows[run].turn);
      if (states[run].failure == null && spectrum.solve(flat, run, cost.estimate)) {
        cost.estimate.set(spectrum.vectors[0]);
      }
    }
    return estimates();
  }

  /** Moves each M's least eigenvalue to its margin. A run that has failed goes on with M = 0. */
  private INDArray book(INDArray m, Row[] rows) {
    double[] flat = Flat.values(m);
    for (int run = 0; run < runs; run++) {
      Cost cost = states[run].cost;
      if (states[run].failure == null && spectrum.solve(flat, run, cost.estimate)) {
        cost.hedged = Math.abs(spectrum.vectors[0].dot(cost.estimate)) < 0.5;
        states[run].book(rows[run], cost.set(spectrum, 0));
        spectrum.storeAboveLeast(flat, run);
      } else {
        states[run].book(rows[run], Double.NaN);
        Arrays.fill(flat, 16 * run, 16 * run + 16, 0);
      }
    }
    return Flat.array(flat, runs, 4, 4);
  }

  private INDArray estimates() {
    return stack(Arrays.stream(states).map(state -> state.cost.estimate).toArray(Quat[]::new));
  }

  private static INDArray turns(Row[] rows) {
    return stack(Arrays.stream(rows).map(row -> row.turn).toArray(Quat[]::new));
  }

  private static INDArray stack(Quat[] quaternions) {
    double[] flat = new double[4 * quaternions.length];
    for (int i = 0; i < quaternions.length; i++) {
      quaternions[i].store(flat, i);
    }
    return Flat.array(flat, quaternions.length, 4);
  }

  /** Returns the matrix of q ↦ a ⊗ q for each a: [n,4] to [n,4,4]. */
  private INDArray left(INDArray a) {
    return a.mmul(onLeft).reshape('c', a.size(0), 4, 4);
  }

  /** Returns the matrix of q ↦ q ⊗ a for each a: [n,4] to [n,4,4]. */
  private INDArray right(INDArray a) {
    return a.mmul(onRight).reshape('c', a.size(0), 4, 4);
  }

  /** Returns the multiplication table of 1, i, j and k, by a's part, the product's and q's. */
  private static INDArray products(boolean left) {
    double[] units = Flat.values(eye(4));
    double[] table = new double[64];
    for (int at = 0; at < 16; at++) {
      Quat a = new Quat().load(units, at / 4);
      Quat q = new Quat().load(units, at % 4);
      new Quat().setProduct(left ? a : q, left ? q : a).store(table, at);
    }
    return Flat.array(Flat.values(transpose(Flat.array(table, 4, 4, 4))), 4, 16);
  }
}
