package so3lab.filter.chordal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;
import static so3lab.geometry.Batch.gaussian;
import static so3lab.geometry.Batch.inverse;
import static so3lab.geometry.Batch.matrix;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filters;
import so3lab.filter.Form;
import so3lab.filter.Tracker;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.Audit;
import so3lab.study.MonteCarlo;
import tech.tablesaw.api.Table;

/** The chordal filter and smoother as a user meets them. */
class ChordalTest {
  private static final Scenario SHORT = Scenario.caseA().withDuration(0.5);

  private static final Scenario MOVING =
      SHORT.withMovingReferences(
          t -> Matrix.of(2, 3, Math.cos(4 * t), Math.sin(4 * t), 0, 0, 0.6, 0.8));

  /** Returns weak directions on uneven steps, with a dropout, on which the estimate hedges. */
  private static Recording hard() {
    Recording even =
        SHORT
            .withReferences(matrix(0, 0, 1, 1.2, 0, -0.8, 0, 1, 0))
            .withDisturbance(Disturbance.dropout(0).between(0.2, 0.3))
            .simulate(1);
    INDArray time = Transforms.abs(gaussian(1, even.size())).mul(0.05).cumsum(0);
    return Recording.of(time, even.gyro(), even.directions().mul(0.2), even.references());
  }

  private static void assertFormsAgree(DirectionFilter filter, Recording recording) {
    Estimate kernel = filter.run(recording);
    Estimate equations = filter.withForm(Form.EQUATIONS).run(recording);
    assertClose(equations.attitudes(), kernel.attitudes(), 1e-10);
    assertClose(equations.values("margin"), kernel.values("margin"), 1e-10);
    assertClose(inverse(last(equations.gains())), inverse(last(kernel.gains())), 1e-10);
    assertThat(equations.notes()).isEqualTo(kernel.notes());
  }

  @Test
  @Tag("slow")
  void theTwoFormsAgree() {
    DirectionFilter hedging = Filters.chordal(0.6).withNoise(0.4, 0.3, 0.5, 0.8);
    assertThat(hedging.run(hard()).notes()).anyMatch(note -> note.contains("hedged"));
    assertFormsAgree(hedging, hard());
    assertFormsAgree(
        hedging
            .withInitialAttitude(SO3.random(2))
            .withInitialGain(matrix(9, 0.1, 0, 0.1, 0.5, 0, 0, 0, 1e-3)),
        hard());
    assertFormsAgree(Filters.chordal(), SHORT.simulate(1));
    assertFormsAgree(Filters.chordal(2).withWahbaStart().withInitialGain(5), MOVING.simulate(1));
    Table batch =
        MonteCarlo.of(SHORT)
            .runs(3)
            .compare(Filters.chordal(0.9), Filters.chordal(0.9).withForm(Form.EQUATIONS))
            .summary();
    assertThat(batch.doubleColumn("overall_rms_deg").range()).isLessThan(1e-9);
  }

  @Test
  void theMarginStartsAtZeroAndTheTrackerHasItToo() {
    Recording recording = SHORT.simulate(1);
    DirectionFilter filter = Filters.chordal(0.9).withNoise(0.5, 0.5);
    var margin = filter.run(recording).table().doubleColumn("margin");
    assertThat(margin.get(0)).isZero();
    Tracker tracker = filter.start(recording.references());
    for (int j = 0; j < 10; j++) {
      tracker.step(0.01 * j, recording.gyro().slice(j), recording.directions().slice(j));
      assertThat(tracker.margin()).isEqualTo(margin.get(j));
    }
    assertThat(tracker.margin()).isPositive();
  }

  @Test
  void whiteNoiseRaisesTheMarginByThreeForEachDirection() {
    Estimate estimate = Filters.chordal(0.9).run(Scenario.caseA().simulate(1));
    assertThat(estimate.table().doubleColumn("margin").get(3000) / 30).isCloseTo(6, within(0.2));
    assertThat(estimate.notes()).isEmpty();
  }

  @Test
  void theNotesSayWhenAndHowFarTheMarginWentNegative() {
    Recording lies = Audit.midpointLiar(Filters.mekf(), SHORT.withDuration(15), 1).recording();
    Estimate low = Filters.chordal(0.6).run(lies);
    // The estimate alternates, so the margin moves at h − 2/γ².
    assertThat(low.table().doubleColumn("margin").min()).isCloseTo(-26.05, within(0.05));
    assertThat(low.notes().get(0))
        .contains("negative at t = 0.01 s", "least at t = 1", "-26.", "γ is too low");
    assertThat(Filters.chordal(0.9).run(lies).notes().get(0)).contains("is expected");
    assertThat(Filters.chordal(2 * SHORT.gammaFloor()).run(lies).notes())
        .noneMatch(note -> note.contains("negative"));
  }

  @Test
  void aLongDropoutIsHedgedAndSaidToBe() {
    Recording blind =
        Scenario.caseA()
            .withoutNoise()
            .withDuration(15)
            .withDisturbance(Disturbance.dropout(1).between(2, 8))
            .simulate(1);
    Estimate estimate = Filters.chordal(0.9).run(blind);
    assertThat(estimate.notes()).anyMatch(note -> note.contains("Filters.chordal() without γ"));
    assertClose(last(estimate.attitudes()), last(blind.truth()), 1e-9);
    Estimate cured = Filters.chordal().run(blind);
    assertThat(cured.notes()).isEmpty();
    assertClose(cured.attitudes().slice(790), blind.truth().slice(790), 1e-9);
  }

  @Test
  @Tag("slow")
  void theSmootherIsUnderThreePointSixDegreesInBothWindows() {
    Table summary =
        MonteCarlo.of(Scenario.caseA()).runs(100).compare(Filters.chordalSmoother()).summary();
    assertThat(summary.doubleColumn("transient_rms_deg").get(0)).isBetween(3.3, 3.6);
    assertThat(summary.doubleColumn("steady_rms_deg").get(0)).isBetween(3.3, 3.6);
  }

  @Test
  void theSmootherCountsEachRowOnce() {
    // With nothing forgotten, every row knows what the filter knows at the end.
    Recording still = SHORT.withRate(t -> new double[3]).withNoise(1e-9, 0.5).simulate(1);
    Estimate filtered = Filters.chordal().run(still);
    Estimate smoothed = Filters.chordalSmoother().run(still);
    for (int j : new int[] {0, 1, 25, 50}) {
      assertClose(smoothed.attitudes().slice(j), last(filtered.attitudes()), 1e-8);
      assertClose(smoothed.gains().slice(j), last(filtered.gains()), 1e-8);
    }
  }

  @Test
  void theSmootherTakesMovingReferencesButNoSingleSamples() {
    Recording exact = MOVING.withoutNoise().simulate(1);
    assertClose(Filters.chordalSmoother().run(exact).attitudes(), exact.truth(), 1e-9);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.chordalSmoother().withNoise(1, 1).start(SHORT.references()))
        .withMessageContaining("later samples");
  }
}
