package so3lab.filter;

import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;

/** The three-state MEKF as a user writes it, which takes the steps of {@link Filters#mekf}. */
final class TextbookMekf implements CustomFilter {
  private static final Matrix I = Matrix.identity(3);

  private Matrix r;

  /** The paper's P₀ at Case A's step. */
  private Matrix p = I.times(0.5 * 0.01);

  private Matrix x = Matrix.zeros(3, 1);

  TextbookMekf(Matrix start) {
    r = start;
  }

  @Override
  public void step(Sample s) {
    Matrix turn = Rot.exp(s.gyro().times(s.dt()));
    r = r.times(turn);
    p = turn.transpose().times(p).times(turn).plus(I.times(Math.pow(s.g() * s.dt(), 2)));
    x = Matrix.zeros(3, 1);
    for (Sample.Direction d : s.directions()) {
      Matrix predicted = r.transpose().times(d.reference());
      Matrix h = Rot.hat(predicted);
      Matrix ph = p.times(h.transpose());
      Matrix k = ph.times(h.times(ph).plus(I.times(d.k() * d.k())).inverse());
      x = x.plus(k.times(d.measured().minus(predicted).minus(h.times(x))));
      p = I.minus(k.times(h)).times(p);
    }
    r = r.times(Rot.exp(x));
  }

  @Override
  public Belief belief() {
    return Belief.of(r).withCovariance(p).with("correction", x).with("size", x.norm());
  }
}
