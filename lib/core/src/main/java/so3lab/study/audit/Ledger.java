package so3lab.study.audit;

import java.util.stream.DoubleStream;
import so3lab.internal.Columns;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Covariances;
import so3lab.internal.stream.Track;
import tech.tablesaw.api.Table;

/**
 * The energy accounts of one estimate of one run. Each step is booked with the error at its end.
 */
public final class Ledger {
  private static final String[] COLUMNS = {
    "t", "error_deg", "storage", "error_energy", "disturbance_energy", "energy_gain"
  };

  /** Below this the error's energy is rounding, and its ratio to anything means nothing. */
  private static final double LEAST_ENERGY = 1e-20;

  /** A step is rough if its two ends would book energies that differ by this share of the whole. */
  private static final double ROUGH_SHARE = 1e-4;

  /** So is one in which the error moves by more than this, rad. */
  private static final double ROUGH_ANGLE = 0.05;

  public final AuditRun run;

  /** When and why the filter diverged, or null. The books end there. */
  public final String divergence;

  final Track track;
  private final boolean chordal;
  private final int rows;
  private final double allowance;
  private final double[] penalties;
  private final double[] incurred;
  private final double[] spent;
  private double peakGain;
  private double peakGainIfHeld;

  /** Books a track, which is null if the filter left none. */
  Ledger(AuditRun run, double[] energies, Track track, String divergence, boolean chordal) {
    this.run = run;
    this.track = track;
    this.divergence = divergence;
    this.chordal = chordal;
    rows = track == null ? 0 : track.time().length;
    allowance = rows == 0 ? 0 : weightedError(0);
    penalties = new double[rows];
    incurred = new double[rows];
    spent = new double[rows];
    double held = 0;
    Vec3 z = new Vec3();
    for (int j = 0; j < rows; j++) {
      penalties[j] = penalty(j, z).dot(z);
      if (j > 0) {
        double dt = run.time[j] - run.time[j - 1];
        incurred[j] = incurred[j - 1] + dt * penalties[j];
        spent[j] = spent[j - 1] + energies[j];
        held += dt * penalties[j - 1];
        peakGain = Math.max(peakGain, gain(incurred[j], j));
        peakGainIfHeld = Math.max(peakGainIfHeld, gain(held, j));
      }
    }
  }

  private Quat error(int j) {
    Quat error = new Quat().load(track.quaternions(), j).conjugate();
    return error.setProduct(error, new Quat().load(run.truth, j));
  }

  /** Writes z: e sin θ, or for the chordal penalty 2 e sin(θ/2). */
  private Vec3 penalty(int j, Vec3 out) {
    Quat error = error(j);
    return out.set(error.x, error.y, error.z).scale(chordal ? 2 : 2 * error.w);
  }

  /**
   * Returns zᵀP⁻¹z, as in the paper's (16). A covariance is P dt. With neither, P = I, as in the
   * paper's problem statement.
   */
  private double weightedError(int j) {
    Sym3 p = new Sym3();
    Covariances c = track.covariances();
    if (track.gains() != null) {
      p.load(track.gains(), j);
    } else if (c != null) {
      p.set(
          c.get(j, 0, 0),
          c.get(j, 0, 1),
          c.get(j, 0, 2),
          c.get(j, 1, 1),
          c.get(j, 1, 2),
          c.get(j, 2, 2));
      p.scale(1 / run.time[1]);
    }
    return (p.invert() ? p : p.setDiagonal(1)).quadraticForm(penalty(j, new Vec3()));
  }

  private double gain(double energy, int j) {
    return energy < LEAST_ENERGY ? 0 : Math.sqrt(energy / (allowance + spent[j]));
  }

  public int rows() {
    return rows;
  }

  public double peakGain() {
    return peakGain;
  }

  public double finalGain() {
    return rows == 0 ? 0 : gain(incurred[rows - 1], rows - 1);
  }

  /** Returns the peak gain with each step booked by the error at its start. */
  double peakGainIfHeld() {
    return peakGainIfHeld;
  }

  /** Returns the most by which the error's energy ever exceeded what a bound of γ allows. */
  double excess(double gamma) {
    double excess = 0;
    for (int j = 0; j < rows; j++) {
      excess = Math.max(excess, incurred[j] - gamma * gamma * (allowance + spent[j]));
    }
    return excess;
  }

  /** Returns the times, with each rough step cut in four. */
  double[] finerTimes() {
    DoubleStream.Builder times = DoubleStream.builder().add(run.time[0]);
    for (int j = 1; j < rows; j++) {
      double dt = run.time[j] - run.time[j - 1];
      double doubt = dt * Math.abs(penalties[j] - penalties[j - 1]);
      double whole = peakGain * peakGain * (allowance + spent[j]);
      if (doubt > ROUGH_SHARE * whole + LEAST_ENERGY
          || Math.abs(error(j).dot(error(j - 1))) < Math.cos(ROUGH_ANGLE / 2)) {
        for (int quarter = 1; quarter < 4; quarter++) {
          times.add(run.time[j - 1] + quarter * dt / 4);
        }
      }
      times.add(run.time[j]);
    }
    return times.build().toArray();
  }

  public Table table(String title, double gamma) {
    double[] entries = new double[COLUMNS.length * rows];
    for (int j = 0; j < rows; j++) {
      double[] entry = {
        run.time[j],
        Math.toDegrees(error(j).log(new Vec3()).norm()),
        gamma * gamma * weightedError(j),
        incurred[j],
        spent[j],
        gain(incurred[j], j)
      };
      System.arraycopy(entry, 0, entries, entry.length * j, entry.length);
    }
    return Columns.add(Table.create(title), entries, COLUMNS);
  }

  /** Returns δ, [rows,3]. */
  public double[] deltas() {
    double[] deltas = new double[3 * rows];
    for (int j = 0; j < rows; j++) {
      run.delta(j, new Vec3()).store(deltas, j);
    }
    return deltas;
  }

  /** Returns εᵢ, [rows,p,3]. */
  public double[] epsilons() {
    int p = run.k.length;
    double[] epsilons = new double[3 * p * rows];
    for (int at = 0; at < p * rows; at++) {
      run.epsilon(at / p, at % p, new Vec3()).store(epsilons, at);
    }
    return epsilons;
  }
}
