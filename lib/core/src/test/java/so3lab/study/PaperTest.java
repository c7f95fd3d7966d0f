package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import so3lab.filter.Filters;
import so3lab.simulation.Scenario;
import tech.tablesaw.api.Table;

/** The paper's tables, and what the chordal filter adds to them. */
class PaperTest {
  private static void assertTable(
      Scenario scenario, long seed, double[] transients, double[] steadies) {
    Table summary =
        MonteCarlo.of(scenario)
            .runs(1000)
            .seed(seed)
            .compare(Filters.triad(), Filters.mekf(), Filters.hInfinity(0.9), Filters.game())
            .summary();
    double[] early = summary.doubleColumn("transient_rms_deg").asDoubleArray();
    for (int f = 0; f < 4; f++) {
      assertThat(early[f]).isCloseTo(transients[f], withinPercentage(2));
      assertThat(summary.doubleColumn("steady_rms_deg").get(f))
          .isCloseTo(steadies[f], withinPercentage(4));
    }
    assertThat(early[2]).isStrictlyBetween(early[3], early[1]);
    assertThat(summary.intColumn("diverged_runs").asList()).containsOnly(0);
  }

  @Test
  void caseA() {
    assertTable(
        Scenario.caseA(),
        11,
        new double[] {59.52, 27.79, 26.24, 21.68},
        new double[] {59.29, 4.74, 4.79, 4.73});
  }

  @Test
  void caseB() {
    assertTable(
        Scenario.caseB(),
        -12,
        new double[] {26.33, 14.82, 14.63, 11.85},
        new double[] {26.43, 4.84, 4.85, 4.84});
  }

  private static Table chordal(Scenario scenario, int runs) {
    return MonteCarlo.of(scenario).runs(runs).compare(Filters.chordal()).summary();
  }

  @Test
  @Tag("slow")
  void theChordalFilterConvergesFromAnywhere() {
    Table caseA = chordal(Scenario.caseA(), 200);
    assertThat(caseA.doubleColumn("transient_rms_deg").get(0)).isLessThan(7.5);
    assertThat(caseA.doubleColumn("steady_rms_deg").get(0)).isLessThan(5);
    assertThat(
            chordal(Scenario.caseA().withInitialAngle(Math.PI), 200)
                .doubleColumn("transient_rms_deg")
                .get(0))
        .isLessThan(8.5);
    Table anywhere = chordal(Scenario.caseA().withRandomInitialAttitude(), 10_000);
    assertThat(anywhere.intColumn("diverged_runs").get(0)).isZero();
    assertThat(anywhere.doubleColumn("steady_rms_deg").get(0)).isLessThan(5);
  }
}
