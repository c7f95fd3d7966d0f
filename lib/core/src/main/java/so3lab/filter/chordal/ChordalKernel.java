package so3lab.filter.chordal;

import java.util.ArrayList;
import java.util.List;
import so3lab.filter.core.Kernel;
import so3lab.filter.core.Setup;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.stream.Row;

/** The chordal filter in one run: its cost, its margin, and what to say of them. */
public final class ChordalKernel extends Kernel {
  /** For γ between √2 γ* and 2 γ*, the bound on Σ dt c gains this many of the longest step. */
  public static final double ADDITIVE_STEPS = 13.0 / 3;

  /** A start with no prior may hedge a few times, which is not worth a note. */
  private static final int FEW_HEDGES = 10;

  /** A margin that is negative by less than this share of a payment is rounding. */
  private static final double ROUNDING = 1e-9;

  public final Cost cost;
  private final double[] weights;
  private final double processNoise;
  private final double gammaWeight;
  private final Sym3 initialGain;
  private final double[] margin = report("margin", 1);
  private boolean stepped;
  private double longestStep;
  private double firstNegative = Double.NaN;
  private double leastMargin;
  private double leastAt;
  private long hedges;
  private double firstHedge;
  private double lastHedge;

  public ChordalKernel(Setup setup, double gammaWeight) {
    super(setup.start(), new Sym3());
    initialGain = setup.initialGain();
    cost = new Cost(setup.start(), initialGain);
    weights = setup.weights();
    processNoise = setup.g() * setup.g();
    this.gammaWeight = gammaWeight;
  }

  @Override
  public void step(Row row) {
    cost.turn(row.turn);
    cost.forget(row.dt * processNoise);
    cost.measure(row, weights);
    book(row, cost.settle(4 * row.dt * gammaWeight));
  }

  /** Adds M's least eigenvalue to the margin. */
  public void book(Row row, double least) {
    if (!Double.isFinite(least)) {
      failure = NOT_FINITE;
      return;
    }
    stepped = true;
    margin[0] += least;
    longestStep = Math.max(longestStep, row.dt);
    if (margin[0] < leastMargin - ROUNDING * longestStep * gammaWeight && gammaWeight > 0) {
      firstNegative = leastMargin == 0 ? row.time : firstNegative;
      leastMargin = margin[0];
      leastAt = row.time;
    }
    if (cost.hedged) {
      firstHedge = hedges++ == 0 ? row.time : firstHedge;
      lastHedge = row.time;
    }
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (leastMargin < 0) {
      boolean brief = -leastMargin <= ADDITIVE_STEPS * longestStep * gammaWeight;
      notes.add(
          "The margin went negative at t = "
              + Text.number(firstNegative)
              + " s, and was least at t = "
              + Text.number(leastAt)
              + " s: "
              + Text.number(leastMargin, 3)
              + ". So the H∞ bound is certified only with "
              + Text.number(-leastMargin / gammaWeight, 3)
              + " added to the error's allowance. "
              + (brief
                  ? "A dip this small is expected for a γ below 2 γ*."
                  : "Either γ is too low, as one under √2 γ* is, or directions were missing."));
    }
    if (hedges >= FEW_HEDGES) {
      notes.add(
          "The estimate hedged in "
              + hedges
              + " rows from t = "
              + Text.number(firstHedge)
              + " s to "
              + Text.number(lastHedge)
              + " s. It jumps by up to 180° there, because the directions left a turn open, as in a"
              + " long dropout. Filters.chordal() without γ coasts on the gyro instead.");
    }
    return notes;
  }

  @Override
  public void repair() {
    cost.repair();
  }

  @Override
  public boolean isFinite() {
    return cost.estimate.isFinite();
  }

  @Override
  public Mat3 attitude() {
    return attitude.set(cost.estimate);
  }

  @Override
  public Quat quaternion(Quat out) {
    return out.set(cost.estimate);
  }

  @Override
  public double separation(Quat other) {
    return cost.estimate.separation(other);
  }

  @Override
  public Sym3 gain() {
    return stepped || initialGain == null ? cost.gain(gain) : gain.set(initialGain);
  }
}
