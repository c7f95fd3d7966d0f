package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.matmul;

import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import tech.tablesaw.api.Table;

class CustomFilterTest {
  private static final Scenario SHORT = Scenario.caseA().withDuration(1);
  private static final Recording RECORDING = SHORT.simulate(1);
  private static final DirectionFilter MINE =
      Filters.gainLaw(
          "Mine",
          s -> {
            INDArray p = s.gain();
            return SO3.sym(matmul(p, SO3.hat(s.gyro())).mul(2))
                .sub(matmul(p, s.information(), p))
                .add(SO3.identity().mul(s.g() * s.g()))
                .add(matmul(p, p).div(0.81));
          });

  @Test
  void thePapersLawSpelledOutIsTheBuiltInFilter() {
    for (Scheme scheme : Scheme.values()) {
      Estimate builtIn = Filters.hInfinity(0.9).withScheme(scheme).run(RECORDING);
      Estimate mine = MINE.withScheme(scheme).run(RECORDING);
      assertClose(mine.attitudes(), builtIn.attitudes(), 1e-10);
      assertClose(mine.gains(), builtIn.gains(), 1e-10);
    }
  }

  @Test
  void aLawInAStudyLeavesItsNeighboursBitsAlone() {
    MonteCarlo plan = MonteCarlo.of(SHORT).runs(12);
    Table both = plan.compare(MINE, Filters.hInfinity(0.9)).summary();
    double alone = plan.compare(Filters.hInfinity(0.9)).summary().doubleColumn(1).get(0);
    assertThat(both.doubleColumn(1).get(1)).isEqualTo(alone);
    assertThat(both.doubleColumn(1).get(0)).isCloseTo(alone, within(1e-9));
  }

  @Test
  void anUpdateLawSeesEachRowAndStartsAfreshInEachRun() {
    DirectionFilter gyroOnly =
        Filters.updateLaw(
            "Gyro only",
            () ->
                new UpdateLaw() {
                  private INDArray turned = SO3.identity();

                  @Override
                  public INDArray next(Step s) {
                    turned = matmul(turned, SO3.exp(s.gyro().mul(s.dt())));
                    return turned;
                  }
                });
    Recording exact = SHORT.withoutNoise().withInitialAttitude(SO3.identity()).simulate(1);
    assertClose(gyroOnly.run(exact).attitudes(), exact.truth(), 1e-12);
    assertClose(gyroOnly.run(exact).attitudes(), exact.truth(), 1e-12);
  }

  @Test
  void mistakesAreExplained() {
    MonteCarlo plan = MonteCarlo.of(SHORT).runs(7);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.compare(Filters.gainLaw("Flat", Step::gyro)))
        .withMessageContainingAll("Flat", "has shape [7,3]", "[7,3,3]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.compare(Filters.gainLaw("Skew", s -> SO3.hat(s.gyro()))))
        .withMessageContainingAll("not symmetric", "SO3.sym");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.compare(Filters.updateLaw("Big", () -> s -> s.attitude().mul(2))))
        .withMessageContainingAll("Big", "not a rotation");
  }

  @Test
  void aLawThatGivesNanDiverges() {
    DirectionFilter broken =
        Filters.gainLaw("Broken", s -> s.gain().mul(0).div(s.time() > 0.505 ? 0 : 1));
    assertThatExceptionOfType(DivergenceException.class)
        .isThrownBy(() -> broken.run(RECORDING))
        .withMessageContainingAll("t = 0.51 s", "not finite");
    assertThat(
            MonteCarlo.of(SHORT)
                .runs(3)
                .compare(broken)
                .summary()
                .intColumn("diverged_runs")
                .get(0))
        .isEqualTo(3);
  }
}
