package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.geometry.Batch.eigenvalues;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filters;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;
import tech.tablesaw.api.Table;

class SteadyStateTest {
  private static final Scenario A = Scenario.caseA();
  private static final double FLOOR = A.gammaFloor();

  /** Unequal axes, none of them along the world's. */
  private static final Scenario SKEWED =
      A.withReferences(matrix(0, 0.6, 0.8, 0.5, 0.3, 0.8)).withNoise(0.3, 0.1, 0.2);

  private static double worst(DirectionFilter filter, Scenario scenario) {
    return SteadyState.of(filter, scenario).worstCaseGain();
  }

  @Test
  void theClosedFormsOfOneAxisComeOut() {
    assertThat(worst(Filters.mekf(), A)).isCloseTo(Math.sqrt(2) * FLOOR, within(1e-12));
    assertThat(worst(Filters.game(), A)).isCloseTo(A.chordalGammaFloor(), within(1e-12));
    double expected = FLOOR * Math.sqrt(2 - Math.pow(FLOOR / 0.6, 2));
    assertThat(worst(Filters.hInfinity(0.6), A)).isCloseTo(expected, within(1e-12));
    assertThat(worst(Filters.chordal(0.6), A)).isCloseTo(expected, within(1e-12));
    assertThat(worst(Filters.mahony().withInitialGain(0.1), A))
        .isCloseTo(FLOOR * Math.hypot(1, A.g() * FLOOR / 0.1), within(1e-12));
    assertThat(SteadyState.of(Filters.mekf(), A).rmsErrorDeg())
        .isCloseTo(Math.toDegrees(FLOOR * Math.sqrt(0.01 * (2 + Math.sqrt(0.5)))), within(1e-12));
  }

  /** The values are from bisection on the Hamiltonian matrix's eigenvalues, in NumPy. */
  @Test
  void aGainThatMixesTheAxesMayPeakAboveZeroFrequency() {
    DirectionFilter mixing =
        Filters.mahony().withInitialGain(matrix(0.2, 0.05, 0, 0.05, 0.05, 0, 0, 0, 0.1));
    assertThat(worst(mixing, SKEWED)).isCloseTo(0.86927301864, within(1e-9));
    DirectionFilter peaked = // Its gain at zero frequency is only 0.406.
        Filters.mahony()
            .withNoise(1, 0.2, 0.02)
            .withInitialGain(matrix(10, 0, 0, 0, 0.1, 0, 0, 0, 10));
    assertThat(worst(peaked, SKEWED)).isCloseTo(0.57582731, within(1e-7));
  }

  @Test
  void aGainLawSettlesWhereTheBuiltInFilterDoes() {
    DirectionFilter mine =
        Filters.gainLaw(
            "Mine",
            s ->
                matmul(s.gain(), s.gain())
                    .div(0.49)
                    .sub(matmul(s.gain(), s.information(), s.gain()))
                    .add(SO3.identity().mul(s.g() * s.g())));
    assertThat(worst(mine, A)).isCloseTo(worst(Filters.hInfinity(0.7), A), within(1e-9));
  }

  @Test
  @Tag("slow")
  void simulationAgreesHoweverTheFilterIsTuned() {
    Scenario still = SKEWED.withRate(t -> new double[3]).withInitialAngle(0).withStep(0.002);
    for (DirectionFilter filter :
        new DirectionFilter[] {
          Filters.mekf().withNoise(0.5, 0.2, 0.1),
          Filters.mixed(1.1 * still.gammaFloor()),
          Filters.mahony().withInitialGain(matrix(0.2, 0.05, 0, 0.05, 0.05, 0, 0, 0, 0.1))
        }) {
      SteadyState theory = SteadyState.of(filter, still);
      Table study = MonteCarlo.of(still).runs(20).compare(filter).summary();
      assertThat(study.doubleColumn("steady_rms_deg").get(0))
          .as("%s", filter)
          .isCloseTo(theory.rmsErrorDeg(), withinPercentage(4));
    }
  }

  @Test
  void theMixedDesignMeetsItsBoundWithTheLeastError() {
    for (Scenario scenario : new Scenario[] {A, SKEWED}) {
      Table curves = SteadyState.tradeOff(scenario);
      var gain = curves.doubleColumn("worst_case_gain");
      var rms = curves.doubleColumn("steady_rms_deg");
      for (int mixed = 2; mixed < curves.rowCount(); mixed += 3) {
        for (int row = mixed - 2; row <= mixed; row++) {
          assertThat(gain.get(row))
              .isCloseTo(curves.doubleColumn("gamma").get(mixed), within(1e-9));
          assertThat(rms.get(mixed)).isLessThanOrEqualTo(rms.get(row) + 1e-9);
        }
      }
      assertThat(rms.get(2)).isLessThan(0.95 * rms.get(0));
    }
    assertThat(worst(Filters.mixed(5), A)).isEqualTo(worst(Filters.mekf(), A), within(1e-12));
  }

  @Test
  void theMixedFiltersGainStaysFixedInTheWorldWhileTheBodyTurns() {
    Scenario fine = SKEWED.withoutNoise().withInitialAngle(0).withStep(0.001).withDuration(10);
    double gamma = 1.1 * fine.gammaFloor();
    var gains = Filters.mixed(gamma).run(fine.simulate(1)).gains();
    double h = Math.pow(fine.gammaFloor(), -2);
    assertThat(eigenvalues(gains.slice(10_000)).getDouble(2))
        .isCloseTo(fine.g() / (h * Math.sqrt(gamma * gamma - 1 / h)), withinPercentage(0.2));
  }

  @Test
  void whatHasNoSteadyGainIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SteadyState.of(Filters.triad(), A))
        .withMessageContainingAll("TRIAD", "Audit.search");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SteadyState.of(Filters.hInfinity(0.5), A))
        .withMessageContaining("floor");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.mixed(0.5).run(A.simulate(1)))
        .withMessageContaining("floor");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SteadyState.tradeOff(A.withReferences(matrix(0, 0, 1))))
        .withMessageContaining("unmeasured");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SteadyState.of(Filters.gainLaw("Wild", s -> s.gain().mul(-50)), A))
        .withMessageContaining("did not settle");
  }
}
