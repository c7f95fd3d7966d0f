package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;

import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filters;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;

class AuditTest {
  private static final Scenario SHORT = Scenario.caseA().withDuration(5);

  @Test
  void theHInfinityFilterKeepsItsBoundInTheWorstCase() {
    for (double degrees : new double[] {5, 45, 89}) {
      Audit audit =
          Audit.worstCase(
              Filters.hInfinity(0.9), SHORT.withInitialAngle(Math.toRadians(degrees)), 0.9);
      assertThat(audit.holds()).isTrue();
      assertThat(audit.peakGain()).isBetween(0.45, 0.7);
    }
  }

  @Test
  void aBadFilterExceedsGamma() {
    Scenario scenario = SHORT.withInitialAngle(0.5);
    DirectionFilter deaf = Filters.mekf().withNoise(0.01, 50);
    Audit quiet = Audit.simulated(deaf, scenario.withoutNoise(), 0.9, 1);
    // z stays as it was, so the gain is √(t P₀).
    assertThat(quiet.peakGain()).isCloseTo(Math.sqrt(5 * 0.5), within(0.01));
    assertThat(quiet.holds()).isFalse();
    assertThat(Audit.worstCase(deaf, scenario, 0.9).peakGain()).isGreaterThan(0.9);
  }

  @Test
  void theWorstCaseIsThePapersFormula() {
    INDArray error = SO3.exp(vector(0.3, -0.5, 0.4));
    Audit audit = Audit.worstCase(Filters.hInfinity(0.9), SHORT.withInitialAttitude(error), 0.9);
    INDArray z = SO3.penalty(error);
    INDArray e = SO3.mapE(error);
    double sigma = SHORT.g();
    // P₀ = ½I and R̂₀ = I.
    assertClose(audit.delta().slice(0), matvec(transpose(e), z).mul(sigma), 1e-14);
    assertClose(
        audit.epsilon().slice(0), cross(SHORT.references(), matvec(e, z)).div(-2 * sigma), 1e-14);
    assertThat(audit.table().doubleColumn("storage").get(0))
        .isCloseTo(0.81 * 2 * z.mul(z).sumNumber().doubleValue(), within(1e-14));
  }

  @Test
  void whiteNoiseSuppliesUnitPowerOnEachAxis() {
    Audit audit = Audit.simulated(Filters.game(), Scenario.caseB(), 0.9, 1);
    assertThat(audit.table().doubleColumn("disturbance_energy").max())
        .isCloseTo(9 * 30, within(8.0));
  }

  @Test
  void aDivergedFilterFailsAndOneWithoutAGainIsRefused() {
    Audit escaped = Audit.worstCase(Filters.hInfinity(0.3).withEscapeAllowed(), SHORT, 10);
    assertThat(escaped.holds()).isFalse();
    assertThat(escaped.notes()).singleElement().asString().contains("escaped");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Audit.worstCase(Filters.triad(), SHORT, 0.9))
        .withMessageContaining("no gain");
  }
}
