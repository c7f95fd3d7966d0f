package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;

import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Batch;
import so3lab.geometry.Matrix;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import tech.tablesaw.api.Table;

/** A user's filter on small matrices, and what it and the ND4J laws report. */
class ReportsTest {
  private static final Scenario SHORT =
      Scenario.caseA().withDuration(0.5).withDisturbance(Disturbance.dropout(0).between(0.1, 0.2));
  private static final Recording RECORDING = SHORT.simulate(1);
  private static final DirectionFilter MINE = Filters.custom("Mine", TextbookMekf::new);
  private static final Matrix I = Matrix.identity(3);

  /** Returns a filter whose belief is a function of time. */
  private static DirectionFilter believing(DoubleFunction<Belief> belief) {
    return Filters.custom(
        "Odd",
        start ->
            new CustomFilter() {
              private double time;

              @Override
              public void step(Sample sample) {
                time = sample.time();
              }

              @Override
              public Belief belief() {
                return belief.apply(time);
              }
            });
  }

  @Test
  void theTextbooksCovarianceIsThePapersGainTimesDt() {
    Estimate mine = MINE.run(RECORDING);
    Estimate library = Filters.mekf().run(RECORDING);
    assertClose(mine.attitudes(), library.attitudes(), 1e-12);
    assertClose(mine.covariances(), library.gains().mul(0.01), 1e-14);
  }

  @Test
  void reportsReachTheTableAndTheTracker() {
    Estimate estimate = MINE.run(RECORDING);
    Table table = estimate.table();
    assertThat(table.columnNames())
        .endsWith(
            "correction_x",
            "correction_y",
            "correction_z",
            "size",
            "sigma_x_deg",
            "sigma_y_deg",
            "sigma_z_deg");
    assertThat(table.doubleColumn("sigma_y_deg").get(0)).isCloseTo(4.0514, within(1e-4));
    assertThat(estimate.valueNames()).containsExactly("correction", "size");
    assertClose(Batch.norm(estimate.values("correction")), estimate.values("size"), 1e-16);

    Tracker tracker = MINE.withNoise(SHORT.g(), SHORT.k()).start(SHORT.references());
    INDArray gyro = RECORDING.gyro();
    INDArray directions = RECORDING.directions();
    for (int j = 0; j < RECORDING.size(); j++) {
      tracker.step(j * 0.01, gyro.slice(j), directions.slice(j));
    }
    assertClose(tracker.value("correction"), last(estimate.values("correction")), 0);
    assertClose(tracker.covariance(), last(estimate.covariances()), 0);
  }

  @Test
  void theCovarianceReachesNees() {
    Filter whole =
        new Filter() {
          @Override
          public String name() {
            return "Whole";
          }

          @Override
          public Estimate run(Recording recording) {
            return MINE.run(recording);
          }
        };
    Study study = MonteCarlo.of(SHORT).runs(5).compare(Filters.mekf(), MINE, whole);
    double[] nees = study.nees().doubleColumn("nees").asDoubleArray();
    int n = SHORT.size();
    assertThat(nees).hasSize(3 * n);
    for (int j = n; j < nees.length; j++) {
      assertThat(nees[j]).isCloseTo(nees[j % n], within(1e-7));
    }
    assertThat(study.replay(2).get(1).hasCovariances()).isTrue();
  }

  @Test
  void theBitsDoNotDependOnTheThreads() {
    MonteCarlo plan = MonteCarlo.of(SHORT).runs(9).transientUntil(0.2);
    assertThat(
            plan.threads(4).compare(MINE).perRun().doubleColumn("steady_rms_deg").asDoubleArray())
        .containsExactly(
            plan.threads(1).compare(MINE).perRun().doubleColumn("steady_rms_deg").asDoubleArray());
  }

  @Test
  void nd4jLawsReportLikewise() {
    UpdateLaw still =
        new UpdateLaw() {
          @Override
          public void start(Step s) {
            s.reportCovariance(s.gain());
          }

          @Override
          public INDArray next(Step s) {
            s.report("rate", s.gyro());
            return s.attitude();
          }
        };
    DirectionFilter filter = Filters.updateLaw("Still", () -> still);
    Estimate estimate = filter.run(RECORDING);
    assertClose(last(estimate.values("rate")), last(RECORDING.gyro()), 0);
    assertThat(estimate.table().doubleColumn("rate_x").countMissing()).isEqualTo(1);
    // The error starts at 120°, against a variance of ½.
    Table nees = MonteCarlo.of(SHORT).runs(2).compare(filter).nees();
    assertThat(nees.doubleColumn("nees").get(0))
        .isCloseTo(2 * Math.pow(2 * Math.PI / 3, 2), within(1e-9));
    DirectionFilter law =
        Filters.gainLaw(
            "Fixed",
            s -> {
              s.report("trace", Batch.trace(s.gain()));
              return s.gain().mul(0);
            });
    assertThat(law.run(RECORDING).values("trace").getDouble(1)).isCloseTo(1.5, within(0.02));
  }

  @Test
  void aBreakdownEndsTheRunAsDiverged() {
    assertDiverges(t -> Belief.of(t < 0.3 ? I : I.times(Double.NaN)), "attitude is not finite");
    assertDiverges(t -> Belief.of(I).withCovariance(I.times(0.295 - t)), "negative variance");
    assertDiverges(
        t -> Belief.of(I).withCovariance(I.times(t < 0.3 ? 1 : 0).inverse()), "no inverse");
  }

  private static void assertDiverges(DoubleFunction<Belief> belief, String reason) {
    DirectionFilter filter = believing(belief);
    assertThatThrownBy(() -> filter.run(RECORDING))
        .isInstanceOf(DivergenceException.class)
        .hasMessageContainingAll("t = 0.3 s", reason);
    assertThat(filter.withEscapeAllowed().run(RECORDING).table().rowCount()).isEqualTo(30);
    assertThat(
            MonteCarlo.of(SHORT)
                .runs(3)
                .compare(filter)
                .summary()
                .intColumn("diverged_runs")
                .get(0))
        .isEqualTo(3);
  }

  @Test
  void mistakesAreNamed() {
    assertRefused(believing(t -> Belief.of(I.times(1 + t))), "Rot.project");
    assertRefused(believing(t -> Belief.of(I).with("Yaw_deg", 1)), "another name");
    assertRefused(
        believing(t -> Belief.of(I).with("b", I.columns(0, 1)).with("b_x", 1)), "another name");
    assertRefused(
        believing(t -> Belief.of(I).with("b", t > 0 ? I : I.rows(0, 1))), "keep its size");
    assertRefused(believing(t -> Belief.of(I).withCovariance(Matrix.identity(2))), "3×3 or larger");
    CustomFilter shared = new TextbookMekf(I);
    assertRefused(Filters.custom("Shared", start -> shared), "share their state");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MINE.run(RECORDING).values("bias"))
        .withMessageContaining("[correction, size]");
  }

  private static void assertRefused(Filter filter, String cure) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> filter.run(RECORDING))
        .withMessageContaining(cure);
  }
}
