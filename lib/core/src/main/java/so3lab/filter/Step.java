package so3lab.filter;

import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.scaleMatrices;
import static so3lab.geometry.Batch.scaleVectors;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.SO3.hat;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.core.Setup;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;

/**
 * What a {@link GainLaw} or an {@link UpdateLaw} sees at one row: the state and the samples of a
 * batch of runs, with the runs on the first axis. A single run is a batch of one. Each call returns
 * a new array.
 */
public final class Step {
  private final Setup setup;
  private final RunState[] states;
  private final double time;
  private final double dt;
  private final int runs;
  private final int count;
  private final double[] attitude;
  private final double[] gain;
  private final double[] gyro;
  private final double[] directions;
  private final double[] references;
  private final boolean[] measured;

  /**
   * Copies the state and the samples. A diverged run shows as R̂ = P = I, to keep NaN from a law.
   */
  Step(Setup setup, RunState[] states, Row[] rows, double dt) {
    this.setup = setup;
    this.states = states;
    this.time = rows[0].time;
    this.dt = dt;
    runs = states.length;
    count = setup.count();
    attitude = new double[9 * runs];
    gain = new double[9 * runs];
    gyro = new double[3 * runs];
    directions = new double[3 * count * runs];
    measured = new boolean[count * runs];
    references = new double[3 * count];
    for (int i = 0; i < count; i++) {
      rows[0].references[i].store(references, i);
    }
    Mat3 identity = Mat3.identity();
    Mat3 full = new Mat3();
    Sym3 initialGain = setup.gainOrDefault();
    for (int run = 0; run < runs; run++) {
      RunState state = states[run];
      boolean alive = state.failure == null;
      (alive ? state.attitude() : identity).store(attitude, run);
      (alive ? full.set(state.gain() == null ? initialGain : state.gain()) : identity)
          .store(gain, run);
      rows[run].gyro.store(gyro, run);
      for (int i = 0; i < count; i++) {
        if (rows[run].directions[i].isFinite()) {
          rows[run].directions[i].store(directions, count * run + i);
          measured[count * run + i] = true;
        }
      }
    }
  }

  private Step(Step other, double[] attitude) {
    setup = other.setup;
    states = other.states;
    time = other.time;
    dt = other.dt;
    runs = other.runs;
    count = other.count;
    this.attitude = attitude;
    gain = other.gain;
    gyro = other.gyro;
    directions = other.directions;
    references = other.references;
    measured = other.measured;
  }

  /** Returns the same samples seen from another R̂, [runs,3,3], such as one carried by the gyro. */
  public Step withAttitude(INDArray attitudes) {
    return new Step(this, Flat.rotations("attitudes", attitudes, "[" + runs + ",3,3]"));
  }

  /** Returns the number of runs in the batch. */
  public int runs() {
    return runs;
  }

  /** Returns the time of the samples, s. */
  public double time() {
    return time;
  }

  /** Returns the length of this step, s. */
  public double dt() {
    return dt;
  }

  /** Returns g, the scale of the gyro's disturbance, rad/s. */
  public double g() {
    return setup.g();
  }

  /** Returns R̂, [runs,3,3]. */
  public INDArray attitude() {
    return Flat.array(attitude, runs, 3, 3);
  }

  /** Returns P, [runs,3,3]. For an update law it is always the initial gain. */
  public INDArray gain() {
    return Flat.array(gain, runs, 3, 3);
  }

  /** Returns the measured angular velocity ω, [runs,3], rad/s. */
  public INDArray gyro() {
    return Flat.array(gyro, runs, 3);
  }

  /** Returns the measured directions yᵢ, [runs,p,3], zero where not measured. */
  public INDArray directions() {
    return Flat.array(directions, runs, count, 3);
  }

  /** Returns the references rᵢ at this row, [p,3], zero where unknown. */
  public INDArray references() {
    return Flat.array(references, count, 3);
  }

  /** Returns kᵢ⁻², [runs,p], zero where not measured. */
  public INDArray weights() {
    double[] each = setup.weights();
    double[] weights = new double[measured.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = measured[i] ? each[i % count] : 0;
    }
    return Flat.array(weights, runs, count);
  }

  /** Returns ŷᵢ = R̂ᵀrᵢ, the paper's (5), [runs,p,3]. */
  public INDArray predicted() {
    return matvec(transpose(Flat.array(attitude, runs, 1, 3, 3)), references());
  }

  /** Returns l = Σ kᵢ⁻² ŷᵢ × yᵢ, as in the paper's (34), [runs,3]. */
  public INDArray innovation() {
    return scaleVectors(weights(), cross(predicted(), directions())).sum(1);
  }

  /** Returns HᵀK⁻¹H = Σ kᵢ⁻² (ŷᵢ×)ᵀ ŷᵢ×, from the paper's (22) and (27), [runs,3,3]. */
  public INDArray information() {
    INDArray h = hat(predicted());
    return scaleMatrices(weights(), matmul(transpose(h), h)).sum(1);
  }

  /**
   * Reports a number, [runs], or a vector, [runs,k], for the estimate's table, with the columns of
   * {@link Belief#with(String, so3lab.geometry.Matrix)}. It stands until it is reported again, and
   * is missing in earlier rows.
   */
  public void report(String name, INDArray value) {
    boolean number = Require.present("value", value).rank() == 1;
    double[] all = Flat.values("The value " + name, value, "[" + runs + (number ? "]" : ",k]"));
    int size = all.length / runs;
    for (int run = 0; run < runs; run++) {
      System.arraycopy(all, size * run, states[run].report(name, size), 0, size);
    }
  }

  /** Reports a covariance, [runs,m,m], of the kind that {@link Belief#withCovariance} takes. */
  public void reportCovariance(INDArray covariance) {
    double[] all = Flat.values("covariance", covariance, "[" + runs + ",m,m]");
    int size = all.length / runs;
    for (int run = 0; run < runs; run++) {
      states[run].reportCovariance(
          Arrays.copyOfRange(all, size * run, size * (run + 1)),
          (int) covariance.size(1),
          (int) covariance.size(2));
    }
  }

  /** Returns what a law gave for this step as flat matrices, after checking its shape. */
  double[] matrices(String what, INDArray result) {
    return Flat.values(
        what + " from " + setup.name() + ", a 3×3 matrix for each run,",
        result,
        "[" + runs + ",3,3]");
  }
}
