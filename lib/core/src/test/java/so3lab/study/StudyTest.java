package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.vector;

import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.Filter;
import so3lab.filter.Filters;
import so3lab.filter.Scheme;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class StudyTest {
  private static final MonteCarlo PLAN = MonteCarlo.of(Scenario.caseA()).runs(23);

  private record Whole(String name, Function<Recording, Estimate> body) implements Filter {
    @Override
    public Estimate run(Recording recording) {
      return body.apply(recording);
    }
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBits() {
    Study one = PLAN.threads(1).compare(Filters.triad(), Filters.game());
    for (int threads : new int[] {2, 7}) {
      Study many = PLAN.threads(threads).compare(Filters.triad(), Filters.game());
      assertThat(many.summary().write().toString("csv"))
          .isEqualTo(one.summary().write().toString("csv"));
      assertThat(many.errorOverTime().doubleColumn("rms_deg").asDoubleArray())
          .isEqualTo(one.errorOverTime().doubleColumn("rms_deg").asDoubleArray());
    }
  }

  @Test
  void aReplayedRunHasTheFiguresOfItsRow() {
    Study study = PLAN.compare(Filters.triad());
    double[] angles =
        SO3.geodesic(study.replay(17).get(0).attitudes(), study.recording(17).truth())
            .toDoubleVector();
    DoubleColumn degrees = DoubleColumn.create("error", angles).multiply(180 / Math.PI);
    assertThat(study.perRun().doubleColumn("transient_rms_deg").get(17))
        .isCloseTo(degrees.first(1000).quadraticMean(), within(1e-9));
    assertThat(study.perRun().doubleColumn("steady_rms_deg").get(17))
        .isCloseTo(degrees.last(2001).quadraticMean(), within(1e-9));
    assertThat(study.summary().doubleColumn("overall_rms_deg").get(0))
        .isCloseTo(study.errorOverTime().doubleColumn("rms_deg").quadraticMean(), within(1e-9));
  }

  @Test
  void theErrorAngleIsAccurateOverItsWholeRange() {
    for (double angle = 1e-9; angle < 3.1; angle *= 1.01) {
      double square = Metric.SquaredAngle.fromHalfSine(Math.pow(Math.sin(angle / 2), 2));
      assertThat(square / (angle * angle)).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void divergedRunsAreCountedAndLeftOut() {
    Study study =
        MonteCarlo.of(Scenario.caseA().withInitialAngle(Math.PI))
            .runs(30)
            .compare(
                Filters.game().withScheme(Scheme.EULER),
                Filters.hInfinity(0.4).withEscapeAllowed());
    Table game = study.perRun().first(30);
    int diverged = game.booleanColumn("diverged").countTrue();
    assertThat(diverged).isBetween(1, 29);
    assertThat(study.summary().intColumn("diverged_runs").asList()).containsExactly(diverged, 30);
    assertThat(study.summary().doubleColumn("transient_rms_deg").get(0))
        .isCloseTo(
            game.doubleColumn("transient_rms_deg").removeMissing().quadraticMean(), within(1e-9));
    assertThat(study.summary().doubleColumn("transient_rms_deg").isMissing(1)).isTrue();
    assertThat(study.notes())
        .hasSize(2)
        .first()
        .asString()
        .contains("diverged in " + diverged + " of 30");
    int run = game.booleanColumn("diverged").asSelection().get(0);
    assertThat(study.replay(run).get(0).notes()).singleElement().asString().contains("diverged at");
  }

  @Test
  void intervalsCoverTheTrueFigureAbout95TimesInAHundred() {
    MonteCarlo plan = MonteCarlo.of(Scenario.caseA().withDuration(0.5));
    Function<MonteCarlo, Study> run = p -> p.compare(Filters.mekf(), Filters.game());
    Study large = run.apply(plan.runs(20_000).seed(0));
    Study[] small =
        LongStream.rangeClosed(1, 300)
            .mapToObj(seed -> run.apply(plan.runs(20).seed(seed)))
            .toArray(Study[]::new);
    assertThat(coverage(large, small, Study::summary, "transient_rms_deg")).isBetween(0.91, 0.985);
    assertThat(coverage(large, small, s -> s.differences("MEKF"), "transient_difference_deg"))
        .isBetween(0.91, 0.985);
  }

  private static double coverage(
      Study large, Study[] small, Function<Study, Table> view, String column) {
    double truth = view.apply(large).doubleColumn(column).get(0);
    int covered = 0;
    for (Study study : small) {
      Table table = view.apply(study);
      covered +=
          Math.abs(table.doubleColumn(column).get(0) - truth)
                  < table.doubleColumn("transient_ci_deg").get(0)
              ? 1
              : 0;
    }
    return covered / (double) small.length;
  }

  @Test
  void aTunedFilterIsConsistentAndAnOverconfidentOneIsNot() {
    double sigma = Scenario.caseA().g();
    Table nees =
        PLAN.runs(100)
            .compare(
                Filters.mekf(),
                Filters.triad(),
                Filters.mekf().withNoise(sigma / 2, sigma / 2).withName("Bold"))
            .nees();
    Table late = nees.where(nees.doubleColumn("t").isGreaterThan(15));
    DoubleColumn tuned =
        late.where(late.stringColumn("filter").isEqualTo("MEKF")).doubleColumn("nees");
    double inside =
        tuned
            .isBetweenInclusive(
                late.doubleColumn("lower").get(0), late.doubleColumn("upper").get(0))
            .size();
    assertThat(nees.stringColumn("filter").unique().asList())
        .containsExactlyInAnyOrder("MEKF", "Bold");
    assertThat(inside / tuned.size()).isGreaterThan(0.85);
    assertThat(
            late.where(late.stringColumn("filter").isEqualTo("Bold")).doubleColumn("nees").mean())
        .isCloseTo(12, within(1.0));
  }

  @Test
  void aFilterOfWholeRecordingsSeesTheSameNoise() {
    Table summary =
        PLAN.compare(Filters.mekf(), new Whole("Wrapped", Filters.mekf()::run)).summary();
    assertThat(summary.doubleColumn(1).get(1))
        .isCloseTo(summary.doubleColumn(1).get(0), within(1e-9));
  }

  @Test
  void filtersOfOneNameAreToldApart() {
    Study study =
        PLAN.runs(1)
            .compare(
                Filters.hInfinity(0.7), Filters.hInfinity(0.9), Filters.mekf(), Filters.mekf());
    assertThat(study.summary().stringColumn("filter").asList())
        .containsExactly("H∞ (γ = 0.7)", "H∞ (γ = 0.9)", "MEKF", "MEKF #2");
  }

  @Test
  void anInterruptStopsAStudy() {
    Thread caller = Thread.currentThread();
    Filter interrupting =
        new Whole(
            "Stop",
            recording -> {
              caller.interrupt();
              return Filters.triad().run(recording);
            });
    assertThatExceptionOfType(CancellationException.class)
        .isThrownBy(() -> PLAN.runs(1).compare(interrupting));
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void badRequestsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PLAN.runs(0))
        .withMessageContaining("runs = 0");
    assertThatIllegalArgumentException()
        .isThrownBy(PLAN::compare)
        .withMessageContaining("number of filters");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PLAN.compare(Filters.hInfinity(0.5)))
        .withMessageContaining("γ* = 0.512");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PLAN.compare(Filters.mekf(), Filters.game()).differences("EKF"))
        .withMessageContaining("[MEKF, GAME]");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                MonteCarlo.of(Scenario.caseA().withDuration(1e5))
                    .runs(100_000)
                    .compare(Filters.mekf()))
        .withMessageContaining("fewer runs");
  }

  @Test
  void accuracySplitsHeadingFromInclination() {
    Recording recording = Scenario.caseA().withDuration(1).simulate(1);
    Estimate yawed =
        Estimate.of(
            "yawed",
            recording.time(),
            matmul(SO3.exp(vector(0, 0, Math.toRadians(170))), recording.truth()));
    Estimate tilted =
        Estimate.of(
            "tilted",
            recording.time(),
            matmul(SO3.exp(vector(0, Math.toRadians(3), 0)), recording.truth()));
    Table summary = Accuracy.summary(recording, yawed, tilted);
    assertThat(summary.doubleColumn("total_rms_deg").asDoubleArray())
        .containsExactly(new double[] {170, 3}, within(1e-9));
    assertThat(summary.doubleColumn("heading_rms_deg").asDoubleArray())
        .containsExactly(new double[] {170, 0}, within(1e-9));
    assertThat(summary.doubleColumn("inclination_rms_deg").asDoubleArray())
        .containsExactly(new double[] {0, 3}, within(1e-9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Accuracy.overTime(Scenario.caseA().withStep(0.1).simulate(1), yawed))
        .withMessageContaining("not the rows");
  }
}
