package so3lab.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import so3lab.internal.Gaussian;

class Sym3Test {
  private final Gaussian random = new Gaussian(new SplittableRandom(1));

  private static Sym3 turned(Mat3 r, double a, double b, double c) {
    return new Sym3().set(a, 0, 0, b, 0, c).transform(r);
  }

  @Test
  void theInverseIsAccurateAtEverySizeAndShape() {
    for (double size : new double[] {1e-120, 1e-9, 1, 1e9, 1e120}) {
      for (double ratio = 1; ratio < 1e9; ratio *= 3) {
        for (double middle : new double[] {1, ratio}) {
          Mat3 r = new Mat3().set(random.rotation(new Quat()));
          Sym3 s = turned(r, size, size * middle, size * ratio);
          assertThat(s.invert()).isTrue();
          Mat3 error = new Mat3().set(s.scale(size).add(-1, turned(r, 1, 1 / middle, 1 / ratio)));
          assertThat(Math.sqrt(error.dot(error))).isLessThan(1e-12 + 1e-15 * ratio);
        }
      }
    }
  }

  @Test
  void aMatrixThatIsNotPositiveDefiniteIsLeftAlone() {
    for (int round = 0; round < 100; round++) {
      Mat3 r = new Mat3().set(random.rotation(new Quat()));
      for (Sym3 s : new Sym3[] {turned(r, 5, -1, -1), turned(r, 5, 1, -1), turned(r, -1, -1, -1)}) {
        Sym3 before = new Sym3().set(s);
        assertThat(s.invert()).isFalse();
        assertThat(s).usingRecursiveComparison().isEqualTo(before);
      }
    }
  }
}
