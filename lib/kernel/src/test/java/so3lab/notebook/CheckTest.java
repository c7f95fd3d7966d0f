package so3lab.notebook;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class CheckTest {
  private static void assertFails(ThrowingCallable check, String words) {
    assertThatThrownBy(check).isInstanceOf(AssertionError.class).hasMessageContaining(words);
  }

  @Test
  void aTrueClaimPasses() {
    assertThatCode(
            () -> {
              Check.close("rows", matrix(1, 2, 3, 1, 2, 3.05), vector(1, 2, 3), 0.1);
              Check.atMost("limit", vector(1, 2, 3), 3);
            })
        .doesNotThrowAnyException();
  }

  @Test
  void aFalseClaimNamesItsWorstElement() {
    assertFails(() -> Check.that("claim", false), "claim");
    assertFails(() -> Check.close("a", 1.2, 1, 0.1), "1.2 is not within 0.1 of 1");
    assertFails(
        () -> Check.close("a", matrix(1, 2, 3, 1, 9, 4), vector(1, 2, 3), 0.1), "9 at [1,1]");
    assertFails(() -> Check.atMost("a", vector(1, 5, 3), 4), "5 at [1]");
    assertFails(() -> Check.close("a", vector(1, 2, 3), matrix(1, 2, 3, 1, 2, 3), 1), "shape");
  }

  @Test
  void nanNeverPasses() {
    assertFails(() -> Check.close("a", Double.NaN, 1, 1e9), "NaN");
    assertFails(() -> Check.atMost("a", Double.NaN, 1), "NaN");
    assertFails(() -> Check.close("a", vector(0, Double.NaN, 0), 0, 1e9), "NaN");
    assertFails(() -> Check.atMost("a", vector(0, 0, 0), vector(1, Double.NaN, 1)), "NaN");
  }
}
