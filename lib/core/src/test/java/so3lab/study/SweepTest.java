package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import so3lab.filter.Filters;
import so3lab.simulation.Scenario;
import tech.tablesaw.api.Table;

class SweepTest {
  private static final MonteCarlo PLAN =
      MonteCarlo.of(Scenario.caseA().withDuration(15).withInitialAngle(0))
          .runs(20)
          .transientUntil(3);

  @Test
  void eachRowIsTheStudyAtItsSettings() {
    Table sweep =
        Sweep.of(
            "gamma",
            Sweep.linear(0.6, 1, 3),
            "p0",
            Sweep.logarithmic(1, 100, 3),
            (gamma, p0) ->
                PLAN.compare(Filters.triad(), Filters.hInfinity(gamma).withInitialGain(p0)));
    assertThat(sweep.rowCount()).isEqualTo(18);
    assertThat(sweep.columnNames()).startsWith("gamma", "p0", "filter", "transient_rms_deg");
    assertThat(sweep.doubleColumn("gamma").get(15)).isEqualTo(1);
    assertThat(sweep.doubleColumn("p0").get(15)).isEqualTo(10);
    assertThat(sweep.doubleColumn("transient_rms_deg").get(15))
        .isEqualTo(
            PLAN.compare(Filters.hInfinity(1).withInitialGain(10))
                .summary()
                .doubleColumn(1)
                .get(0));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Sweep.of("runs", new double[] {1}, unused -> PLAN.compare(Filters.triad())))
        .withMessageContaining("choose another");
  }

  @Test
  void theTunerFindsTheTrueNoiseAndReportsOnOtherRuns() {
    double sigma = Scenario.caseA().g();
    Table best =
        Tuner.of(PLAN)
            .vary("g", 0.01, 10)
            .minimize("steady_rms_deg", x -> Filters.mekf().withNoise(x[0], sigma));
    double g = best.doubleColumn("g").get(0);
    assertThat(g).isCloseTo(sigma, withinPercentage(15));
    Table heldOut =
        PLAN.seed(best.longColumn("held_out_seed").get(0))
            .compare(Filters.mekf().withNoise(g, sigma))
            .summary();
    assertThat(best.doubleColumn("steady_rms_deg").get(0))
        .isEqualTo(heldOut.doubleColumn("steady_rms_deg").get(0))
        .isNotEqualTo(best.doubleColumn("tuned_on_deg").get(0));
  }

  @Test
  void theTunerHandlesTwoSettingsAndAvoidsDivergence() {
    Table best =
        Tuner.of(PLAN)
            .vary("gamma", 0.2, 20)
            .vary("g", 0.05, 5)
            .minimize(
                "steady_rms_deg",
                x -> Filters.hInfinity(x[0]).withNoise(x[1], 0.5).withEscapeAllowed());
    assertThat(best.intColumn("diverged_runs").get(0)).isZero();
    assertThat(best.doubleColumn("tuned_on_deg").get(0))
        .isCloseTo(
            PLAN.compare(Filters.mekf()).summary().doubleColumn("steady_rms_deg").get(0),
            within(0.03));
  }
}
