package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Batch;
import so3lab.geometry.SO3;
import so3lab.internal.Gaussian;
import so3lab.internal.stream.Row;
import so3lab.internal.stream.RunState;
import so3lab.internal.stream.Stepper;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulationBridge;
import so3lab.study.MonteCarlo;
import tech.tablesaw.api.Table;

/** Where filters hold, where they diverge, and what they refuse. */
@Tag("slow")
class StabilityTest {
  private static final Recording CASE_A = Scenario.caseA().simulate(1);

  static Stream<DirectionFilter> filters() {
    return Stream.of(
        Filters.mekf(),
        Filters.hInfinity(0.9),
        Filters.game(),
        Filters.hInfinityGame(0.9),
        Filters.chordal());
  }

  @ParameterizedTest
  @MethodSource("filters")
  void theDefaultSchemeHoldsInHardCases(DirectionFilter filter) {
    Scenario stiff = Scenario.caseA().withStep(0.1).withNoise(0.5, 0.01);
    for (Scenario scenario : new Scenario[] {Scenario.caseA(), stiff}) {
      Table summary =
          MonteCarlo.of(scenario.withInitialAngle(Math.PI))
              .runs(20)
              .transientUntil(20)
              .compare(filter, filter.withInitialGain(15), filter.withInitialGain(1e4))
              .summary();
      assertThat(summary.intColumn("diverged_runs").asList()).containsOnly(0);
      assertThat(summary.doubleColumn("steady_rms_deg").max())
          .isLessThan(scenario == stiff ? 1.2 : 5.3);
    }
  }

  /** With γ near its floor and precise sensors, a plain step would overshoot more than twofold. */
  @Test
  void aGammaNearItsFloorConvergesOnLongSteps() {
    Scenario stiff = Scenario.caseA().withNoise(0.5, 0.01).withStep(0.1).withDuration(20);
    Recording recording = stiff.simulate(1);
    for (double multiple : new double[] {1.01, 1.2, 1.5, 1.8}) {
      double gamma = multiple * stiff.gammaFloor();
      for (DirectionFilter filter :
          new DirectionFilter[] {Filters.hInfinity(gamma), Filters.hInfinityGame(gamma)}) {
        Table summary = MonteCarlo.of(stiff).runs(10).compare(filter).summary();
        assertThat(summary.doubleColumn("steady_rms_deg").get(0)).as("%s", filter).isLessThan(3);
        assertClose(
            filter.withForm(Form.EQUATIONS).run(recording).attitudes(),
            filter.run(recording).attitudes(),
            1e-10);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("filters")
  void tenMillionStepsLeaveTheStateOnItsManifold(DirectionFilter filter) {
    Stepper stepper = filter.stepper(SimulationBridge.model(Scenario.caseA()), 1);
    RunState state = stepper.states()[0];
    Gaussian noise = new Gaussian(new SplittableRandom(1));
    Row[] row = {SimulationBridge.model(Scenario.caseA()).row()};
    double worst = 0;
    boolean definite = true;
    for (int j = 0; j < 10_000_000; j++) {
      row[0] = row[0].next(0.01 * j);
      noise.addTo(row[0].gyro.set(0, 0, 0), 0.5);
      row[0].directions[0].set(0, 1, 0);
      row[0].directions[1].set(0, 0, 1);
      row[0].seal();
      stepper.step(row);
      if (j % 1009 == 0) {
        worst = Math.max(worst, state.attitude().orthogonalityError());
        definite &= state.gain().isPositiveDefinite();
      }
    }
    assertThat(state.failure).isNull();
    assertThat(worst).isBetween(0.0, 1e-12);
    assertThat(definite).isTrue();
  }

  @Test
  void eulerSaysWhenAndWhyItDiverges() {
    assertThatExceptionOfType(DivergenceException.class)
        .isThrownBy(() -> Filters.mekf().withInitialGain(15).withScheme(Scheme.EULER).run(CASE_A))
        .withMessageContainingAll(
            "MEKF diverged at t = 0.01 s", "positive definite", "Scheme.SPLIT");
  }

  @Test
  void gammaAtOrBelowItsFloorIsRefused() {
    double floor = Scenario.caseA().gammaFloor();
    assertThat(floor).isCloseTo(Math.sqrt(Math.PI / 12), within(1e-15));
    assertThat(Filters.gammaFloor(matrix(0, 0, 2, 1, 0, 0), 0.5, 0.25))
        .isCloseTo(0.25, within(1e-15));
    assertThat(Filters.gammaFloor(matrix(1, 2, 3, -2, -4, -6), 1)).isInfinite();
    for (DirectionFilter filter :
        new DirectionFilter[] {
          Filters.hInfinity(floor), Filters.hInfinityGame(0.5), Filters.chordal(0.5)
        }) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> filter.run(CASE_A))
          .withMessageContainingAll("gamma = 0.5", "γ* = 0.512", "withEscapeAllowed");
    }
  }

  @Test
  void theEscapeCanBeWatched() {
    for (Scheme scheme : Scheme.values()) {
      Estimate estimate = Filters.hInfinity(0.4).withScheme(scheme).withEscapeAllowed().run(CASE_A);
      assertThat(estimate.size()).isBetween(10, CASE_A.size() - 1);
      assertThat(estimate.notes()).singleElement().asString().contains("diverged at t =");
      assertThat(Batch.eigenvalues(estimate.gains()).maxNumber().doubleValue()).isGreaterThan(10);
    }
  }

  @Test
  void badSettingsAreNamed() {
    DirectionFilter mekf = Filters.mekf();
    Recording parallel = Scenario.caseA().withReferences(matrix(0, 0, 1, 0, 0, -2)).simulate(1);
    Recording bare =
        Recording.of(CASE_A.time(), CASE_A.gyro(), CASE_A.directions(), CASE_A.references());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.withNoise(0.1, 0.2, -1))
        .withMessageContaining("k[1] = -1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.withNoise(0, 1))
        .withMessageContaining("g = 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.withNoise(1, 1, 1, 1).run(CASE_A))
        .withMessageContaining("2 directions");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.run(bare))
        .withMessageContaining("withNoise");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.withInitialGain(SO3.identity().neg()))
        .withMessageContaining("positive definite");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mekf.withInitialAttitude(SO3.identity().mul(2)))
        .withMessageContaining("not a rotation");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.hInfinity(Double.NaN))
        .withMessageContaining("gamma = NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.triad().run(parallel))
        .withMessageContainingAll("parallel", "(0, 0, -2)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.wahba().run(parallel))
        .withMessageContaining("parallel");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.triad().withInitialGain(1))
        .withMessageContaining("no gain");
    Tracker tracker =
        mekf.withNoise(1, 1).start(matrix(0, 0, 1)).step(1, vector(0, 0, 0), matrix(0, 0, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tracker.step(0.5, vector(0, 0, 0), matrix(0, 0, 1)))
        .withMessageContaining("backwards");
  }
}
