package so3lab.study.allan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import so3lab.internal.algebra.Dense;

/**
 * The noise terms that explain an Allan variance: σ²(τ) = c₀/τ² + c₁/τ + c₂ + c₃ τ/3, as in IEEE
 * Std 952. c₁ is the white noise's density squared, c₂ the flicker's floor, and c₃ the random
 * walk's density squared. c₀ is positive for a quantised angle, and negative behind a low-pass
 * filter.
 *
 * <p>Each point of the curve is taken as the model times χ²/ν. The most likely coefficients are
 * found for each choice of terms, and a term is kept only if it earns its place.
 *
 * @param white the white noise's density
 * @param instability the lowest point of the fitted curve over 0.664, as data sheets read it
 * @param walk the random walk's density
 * @param misfit the averaging time, s, at which the terms clearly fail, or 0 if they fit
 */
public record NoiseTerms(Term white, Term instability, Term walk, double misfit) {
  /** Flicker of the size B has the Allan deviation B √(2 ln 2 / π) = 0.664 B. */
  public static final double FLICKER_FLOOR = Math.sqrt(2 * Math.log(2) / Math.PI);

  private static final List<DoubleUnaryOperator> SHAPES =
      List.of(tau -> 1 / (tau * tau), tau -> 1 / tau, tau -> 1, tau -> tau / 3);
  private static final int WHITE = 1;
  private static final int FLICKER = 2;
  private static final int WALK = 3;

  /** Below this averaging time, s, the curve shows a sensor's own filter more than its noise. */
  private static final double SHORTEST_TAU = 0.1;

  private static final int LEAST_POINTS = 6;

  /** Neighbouring points share their samples, so that about this many count as one. */
  private static final double OVERLAP = 3;

  /** The deviance that a term must explain: that of three standard deviations. */
  private static final double PRICE = 9;

  /** A term's value if the log shows it, and otherwise the most that the log allows. */
  public record Term(double value, boolean shown) {}

  /** Returns the terms of a curve. They are all zero if the sensor's reading never changed. */
  public static NoiseTerms of(AllanCurve whole) {
    int tooShort = (int) Arrays.stream(whole.tau()).filter(tau -> tau < SHORTEST_TAU).count();
    AllanCurve curve =
        whole.from(Math.max(0, Math.min(tooShort, whole.tau().length - LEAST_POINTS)));
    if (Arrays.stream(curve.variance()).anyMatch(variance -> variance == 0)) {
      Term none = new Term(0, false);
      return new NoiseTerms(none, none, none, 0);
    }
    Fit best =
        IntStream.range(1, 1 << SHAPES.size())
            .mapToObj(bits -> IntStream.range(0, SHAPES.size()).filter(t -> (bits >> t & 1) == 1))
            .map(terms -> new Fit(curve, terms.toArray()))
            .filter(Fit::isPossible)
            .min(Comparator.comparingDouble(Fit::cost))
            .orElseThrow();
    double floor = Arrays.stream(curve.tau()).map(best::at).min().orElseThrow();
    boolean flattens = best.c[FLICKER] > 0 || best.c[WALK] > 0;
    return new NoiseTerms(
        best.term(WHITE),
        new Term(Math.sqrt(floor) / FLICKER_FLOOR, flattens),
        best.term(WALK),
        best.misfit());
  }

  /** The most likely coefficients of some terms, by reweighted least squares. */
  private static final class Fit {
    private static final int ROUNDS = 12;

    final AllanCurve curve;
    final int[] terms;
    final double[] c = new double[SHAPES.size()];

    Fit(AllanCurve curve, int[] terms) {
      this.curve = curve;
      this.terms = terms;
      solve(curve.variance());
      for (int round = 1; round < ROUNDS && isPossible(); round++) {
        solve(Arrays.stream(curve.tau()).map(this::at).toArray());
      }
    }

    private void solve(double[] expected) {
      double[][] a = new double[expected.length][terms.length];
      double[] b = new double[expected.length];
      for (int i = 0; i < b.length; i++) {
        double weight = Math.sqrt(curve.freedom()[i]) / expected[i];
        b[i] = weight * curve.variance()[i];
        for (int t = 0; t < terms.length; t++) {
          a[i][t] = weight * SHAPES.get(terms[t]).applyAsDouble(curve.tau()[i]);
        }
      }
      double[] solution = Dense.leastSquares(a, b, 0);
      for (int t = 0; t < terms.length; t++) {
        c[terms[t]] = solution[t];
      }
    }

    double at(double tau) {
      return IntStream.of(terms).mapToDouble(t -> c[t] * SHAPES.get(t).applyAsDouble(tau)).sum();
    }

    boolean isPossible() {
      return c[WHITE] >= 0 && c[FLICKER] >= 0 && c[WALK] >= 0 && at(curve.tau()[0]) > 0;
    }

    double ratio(int i) {
      return curve.variance()[i] / at(curve.tau()[i]);
    }

    double deviance(int i) {
      return curve.freedom()[i] * (ratio(i) - 1 - Math.log(ratio(i)));
    }

    IntStream points() {
      return IntStream.range(0, curve.tau().length);
    }

    double cost() {
      return points().mapToDouble(this::deviance).sum() / OVERLAP + PRICE * terms.length;
    }

    /** Returns where the variance is off by a factor of two, and by more than chance allows. */
    double misfit() {
      return points()
          .filter(i -> Math.abs(Math.log(ratio(i))) > Math.log(2) && deviance(i) > 2 * PRICE)
          .mapToDouble(i -> curve.tau()[i])
          .findFirst()
          .orElse(0);
    }

    Term term(int t) {
      double square = c[t] > 0 ? c[t] : points().mapToDouble(i -> most(t, i)).min().orElseThrow();
      return new Term(Math.sqrt(square), c[t] > 0);
    }

    /** Returns the coefficient at which a term alone would reach a point's upper 99% limit. */
    private double most(int t, int i) {
      double freedom = Math.min(curve.freedom()[i], 1e4);
      double low = new ChiSquaredDistribution(null, freedom).inverseCumulativeProbability(0.01);
      return curve.variance()[i] * freedom / low / SHAPES.get(t).applyAsDouble(curve.tau()[i]);
    }
  }
}
