package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.SO3;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.Accuracy;
import so3lab.study.MonteCarlo;

class WahbaStartTest {
  private static final Scenario SHORT =
      Scenario.caseA().withDuration(0.2).withRandomInitialAttitude();
  private static final Scenario LATE =
      SHORT.withDisturbance(Disturbance.dropout(1).between(0, 0.095));

  static Stream<DirectionFilter> filters() {
    return Stream.of(
        Filters.hInfinity(0.9),
        Filters.mekf().withScheme(Scheme.EULER),
        Filters.game().withForm(Form.EQUATIONS),
        Filters.chordal().withInitialGain(100),
        Filters.mahony(),
        Filters.usque(),
        Filters.qMethod(),
        Filters.invariantEkf(),
        Filters.hInfinityWithBias(0.9),
        Filters.updateLaw("Still", () -> Step::attitude));
  }

  @ParameterizedTest
  @MethodSource("filters")
  void itIsTheFilterStartedFromWahbasSolution(DirectionFilter filter) {
    Recording recording = SHORT.simulate(1);
    INDArray solution = Filters.wahba().run(recording).attitudes().slice(0);
    Estimate estimate = filter.withWahbaStart().run(recording);
    Estimate expected = filter.withInitialAttitude(solution).run(recording);
    assertClose(estimate.attitudes(), expected.attitudes(), 1e-12);
    assertThat(estimate.table().columnNames()).isEqualTo(expected.table().columnNames());
    assertThat(estimate.notes()).isEqualTo(expected.notes());
  }

  @ParameterizedTest
  @MethodSource("filters")
  void eachRunOfAStudyHasItsOwnStart(DirectionFilter usual) {
    DirectionFilter filter = usual.withWahbaStart();
    var study = MonteCarlo.of(LATE).runs(2).compare(filter);
    Recording second = study.recording(1);
    assertThat(study.perRun().doubleColumn("transient_rms_deg").get(1))
        .isCloseTo(
            Accuracy.summary(second, filter.run(second)).doubleColumn("total_rms_deg").get(0),
            within(1e-8));
  }

  @Test
  void itWaitsForARowThatFixesAnAttitude() {
    Recording recording = LATE.withoutNoise().simulate(1);
    Estimate estimate = Filters.mekf().withWahbaStart().run(recording);
    assertClose(
        estimate.attitudes().slice(9), Filters.mekf().run(recording).attitudes().slice(9), 0);
    assertClose(estimate.gains().slice(10), SO3.identity().mul(0.5), 1e-14);
    assertClose(last(estimate.attitudes()), last(recording.truth()), 1e-9);
    assertThat(estimate.notes()).singleElement().asString().contains("t = 0.1 s");
  }

  @Test
  void oneDirectionGivesNoSolutionAndSaysSo() {
    Recording recording = SHORT.withDisturbance(Disturbance.dropout(1)).simulate(1);
    Estimate estimate = Filters.mekf().withWahbaStart().run(recording);
    assertClose(estimate.attitudes(), Filters.mekf().run(recording).attitudes(), 0);
    assertThat(estimate.notes()).anyMatch(note -> note.contains("No row fixed an attitude"));
  }

  @Test
  void aSmootherCarriesTheSolutionBackToItsFirstRow() {
    Recording recording = LATE.withoutNoise().simulate(1);
    DirectionFilter sure = Filters.chordalSmoother().withInitialGain(1e-3);
    assertClose(sure.withWahbaStart().run(recording).attitudes(), recording.truth(), 1e-8);
  }
}
