package so3lab.filter.linear;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A record of the operations on an {@link LinearState}, to be played backwards by the modified
 * Bryson–Frazier smoother. That carries the future's evidence as a vector λ and a matrix Λ, from
 * which the smoothed state is x + P λ, and its gain P − P Λ P. It inverts no matrix.
 */
public final class Tape {
  private interface Operation {
    void reverse(Tape tape);
  }

  /** An operation and all before it. Hypotheses that split share their past. */
  private static final class Link {
    Operation operation;
    Link earlier;
    boolean isMark;
  }

  private final double[] lambda;
  private final double[][] information;
  private final double[] work;
  private final LinearState smoothed;
  private Link last;

  Tape(int size) {
    lambda = new double[size];
    information = new double[size][size];
    work = new double[size];
    smoothed = new LinearState(size, Double.POSITIVE_INFINITY, false);
  }

  void set(Tape other) {
    last = other.last;
  }

  private void add(Operation operation) {
    Link link = new Link();
    link.operation = operation;
    link.earlier = last;
    last = link;
  }

  /** Records x[i] ← h·x, which is F = I + eᵢ (h − eᵢ)ᵀ. */
  void assignment(int[] indices, double[] weights, int terms, int i) {
    int[] at = Arrays.copyOf(indices, terms + 1);
    double[] h = Arrays.copyOf(weights, terms + 1);
    at[terms] = i;
    h[terms] = -1;
    add(
        tape -> {
          System.arraycopy(tape.information[i], 0, tape.work, 0, tape.work.length);
          tape.spread(at, h, tape.lambda[i], tape.work[i]);
        });
  }

  /**
   * Records a measurement of h·x, given P h, 1/S and the innovation over S, with S its variance.
   */
  void measurement(
      int[] indices, double[] weights, int terms, double[] ph, double precision, double step) {
    int[] at = Arrays.copyOf(indices, terms);
    double[] h = Arrays.copyOf(weights, terms);
    double[] gain = new double[work.length];
    Arrays.setAll(gain, i -> precision * ph[i]);
    add(
        tape -> {
          Arrays.setAll(tape.work, i -> -dot(tape.information[i], gain));
          tape.spread(at, h, step - dot(gain, tape.lambda), precision - dot(gain, tape.work));
        });
  }

  /** With w = {@link #work}, sets λ ← λ + a h and Λ ← Λ + h wᵀ + w hᵀ + b h hᵀ. */
  private void spread(int[] at, double[] h, double a, double b) {
    for (int k = 0; k < at.length; k++) {
      lambda[at[k]] += a * h[k];
      work[at[k]] += b / 2 * h[k];
    }
    for (int k = 0; k < at.length; k++) {
      for (int i = 0; i < work.length; i++) {
        information[at[k]][i] += h[k] * work[i];
        information[i][at[k]] += h[k] * work[i];
      }
    }
  }

  /** Asks for the smoothed values of these states, as they are now. The rest is not valid. */
  public void mark(LinearState riccati, int[] states, Consumer<LinearState> receiver) {
    double[] x = riccati.x.clone();
    double[][] rows = new double[states.length][];
    Arrays.setAll(rows, i -> Arrays.copyOf(riccati.p[states[i]], x.length));
    add(
        tape -> {
          LinearState smoothed = tape.smoothed;
          for (int i = 0; i < states.length; i++) {
            double[] row = rows[i];
            smoothed.x[states[i]] = x[states[i]] + dot(row, tape.lambda);
            Arrays.setAll(tape.work, k -> dot(tape.information[k], row));
            for (int k = 0; k < states.length; k++) {
              smoothed.p[states[i]][states[k]] = row[states[k]] - dot(rows[k], tape.work);
            }
          }
          receiver.accept(smoothed);
        });
    last.isMark = true;
  }

  /** Plays the tape backwards, to every mark's receiver. */
  public void rewind() {
    Arrays.fill(lambda, 0);
    Arrays.stream(information).forEach(row -> Arrays.fill(row, 0));
    for (Link link = last; link != null; link = link.earlier) {
      link.operation.reverse(this);
    }
  }

  /** Drops all that came before this many last marks. */
  public void cut(int kept) {
    int marks = 0;
    for (Link link = last; link != null; link = link.earlier) {
      if (link.isMark && ++marks == kept) {
        link.earlier = null;
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
