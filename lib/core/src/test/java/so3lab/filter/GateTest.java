package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;

import java.util.List;
import org.junit.jupiter.api.Test;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;

class GateTest {
  private static final Scenario CALM =
      Scenario.caseA().withNoise(0.05, 0.05).withInitialAngle(0).withDuration(12);

  @Test
  void everyFilterWithADoubtShrugsOffOutliers() {
    MonteCarlo clean = MonteCarlo.of(CALM).runs(4).transientUntil(3);
    MonteCarlo spiked =
        MonteCarlo.of(CALM.withDisturbance(Disturbance.outliers().withDeviation(2)))
            .runs(4)
            .transientUntil(3);
    for (DirectionFilter filter :
        List.of(
            Filters.mekf(),
            Filters.hInfinity(0.1),
            Filters.chordal(),
            Filters.mekfWithBias(),
            Filters.qMethod().withWahbaStart())) {
      double usual = clean.compare(filter).summary().doubleColumn("steady_rms_deg").get(0);
      Study study = spiked.compare(filter, filter.withGate(4));
      assertThat(study.summary().doubleColumn("steady_rms_deg").get(0)).isGreaterThan(3 * usual);
      assertThat(study.summary().doubleColumn("steady_rms_deg").get(1)).isLessThan(1.2 * usual);
      assertThat(study.notes())
          .anyMatch(note -> note.contains("gate = 4") && note.contains("The gate left out"));
    }
  }

  @Test
  void goodSamplesAreLostAtTheRateOfChiSquared() {
    String note = Filters.mekf().withGate(3).run(CALM.withDuration(100).simulate(1)).notes().get(0);
    // Beyond 3, with three degrees of freedom, lie 2.93%.
    assertThat(note).endsWith("of 20000 samples.");
    assertThat(Integer.parseInt(note.split(" ", -1)[4])).isCloseTo(586, within(80));
  }

  @Test
  void aFilterThatIsLostIsNotLockedOut() {
    Recording lost = CALM.withInitialAngle(2).simulate(1);
    Estimate estimate = Filters.mekf().withGate(4, 20).run(lost);
    assertClose(last(estimate.attitudes()), last(lost.truth()), 0.03);
    assertThat(estimate.notes()).anyMatch(note -> note.contains("after 20 misses in a row"));
  }

  @Test
  void wahbasStartSeesWhatTheGateWouldRefuse() {
    Recording late = CALM.withInitialAngle(2).withSensorRate(1, 10, 0.05).simulate(1);
    Estimate estimate = Filters.mekf().withWahbaStart().withGate(4).run(late);
    assertThat(estimate.notes().get(0)).contains("afresh from Wahba's solution at t = 0.05 s");
  }

  @Test
  void aFilterWithNoDoubtIsRefused() {
    assertThatThrownBy(() -> Filters.triad().withGate(4).run(CALM.simulate(1)))
        .hasMessageContaining("leave out withGate");
    assertThatThrownBy(() -> Filters.chordalSmoother().withGate(4))
        .hasMessageContaining("leave out withGate");
  }
}
