package so3lab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static so3lab.Near.assertClose;
import static so3lab.Near.gap;
import static so3lab.Near.last;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Recording;
import so3lab.geometry.SO3;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class ScenarioTest {
  private static final Scenario FROM_I = Scenario.caseA().withInitialAttitude(SO3.identity());

  @Test
  void coningIsIntegratedTo1e8AtAnyStep() {
    // R = exp(t a×) exp(t b×) with a = (2,0,0) and b = (0,0,3) has this body rate.
    Scenario coning =
        FROM_I.withRate(t -> new double[] {2 * Math.cos(3 * t), -2 * Math.sin(3 * t), 3});
    INDArray exact = matmul(SO3.exp(vector(60, 0, 0)), SO3.exp(vector(0, 0, 90)));
    for (double dt : new double[] {0.5, 0.1, 0.01}) {
      assertClose(last(coning.withStep(dt).simulate(1).truth()), exact, 1e-8);
    }
  }

  @Test
  void aJumpInTheRateIsIntegratedTo1e8() {
    Scenario jump =
        FROM_I
            .withDuration(2)
            .withRate(t -> t < 1.0037 ? new double[] {1, 0, 0} : new double[] {0, 2, 0});
    assertClose(
        last(jump.simulate(1).truth()),
        matmul(SO3.exp(vector(1.0037, 0, 0)), SO3.exp(vector(0, 2 * 0.9963, 0))),
        1e-8);
  }

  @Test
  void caseBHasThePapersStartAndNoise() {
    Recording noisy = Scenario.caseB().simulate(3);
    Recording clean = Scenario.caseB().withoutNoise().simulate(3);
    double sigma = Math.sqrt(Math.PI / 12);
    assertThat(noisy.size()).isEqualTo(3001);
    assertClose(noisy.truth().slice(0), matrix(0, 1, 0, 0, 0, 1, 1, 0, 0), 1e-15);
    assertThat(noisy.gyro().sub(clean.gyro()).stdNumber().doubleValue())
        .isCloseTo(2 * sigma, within(0.03));
    assertThat(noisy.directions().sub(clean.directions()).stdNumber().doubleValue())
        .isCloseTo(sigma / 2, within(0.005));
  }

  @Test
  void noiseDependsOnTheSeedAndTheRunAlone() {
    INDArray gyro = Scenario.caseA().simulate(1, 1).gyro();
    assertClose(
        Scenario.caseA()
            .withRandomInitialAttitude()
            .withDisturbance(Disturbance.outliers(0, 1, 1, 1))
            .simulate(1, 1)
            .gyro(),
        gyro,
        0);
    assertThat(gap(Scenario.caseA().simulate(2, 0).gyro(), gyro)).isGreaterThan(1);
    assertThat(gap(Scenario.caseA().simulate(1, 0).gyro(), gyro)).isGreaterThan(1);
  }

  @Test
  void anInitialAngleHasANewAxisInEachRun() {
    Scenario scenario = Scenario.caseA().withDuration(0.1).withInitialAngle(2);
    INDArray first = scenario.simulate(1, 0).truth().slice(0);
    assertThat(SO3.angle(first).getDouble(0)).isCloseTo(2, within(1e-14));
    assertThat(gap(first, scenario.simulate(1, 1).truth().slice(0))).isGreaterThan(0.01);
  }

  private static DoubleColumn added(Disturbance disturbance, String column) {
    Table with = Scenario.caseA().withDisturbance(disturbance).simulate(1).table();
    return with.doubleColumn(column)
        .subtract(Scenario.caseA().simulate(1).table().doubleColumn(column));
  }

  @Test
  void disturbancesAddWhatTheySay() {
    DoubleColumn bias = added(Disturbance.gyroBias(0, 0.2, 0).between(1, 2), "gy");
    assertThat(bias.sum()).isCloseTo(20, within(1e-9));
    assertThat(bias.get(99)).isZero();
    assertThat(added(Disturbance.gyroSinusoid(3, 0, 0, 0.5), "gx").get(50))
        .isCloseTo(3, within(1e-12));
    assertThat(added(Disturbance.directionSinusoid(1, 0, 0, 2, 0.5), "y2z").get(150))
        .isCloseTo(-2, within(1e-12));
    assertThat(added(Disturbance.dropout(0).between(5, 7), "y1x").countMissing()).isEqualTo(200);
    DoubleColumn outliers = added(Disturbance.outliers(1, 2, 0.1, 5), "y2x");
    DoubleColumn hit = outliers.where(outliers.isNotEqualTo(0));
    assertThat(hit.size() / 3001.0).isCloseTo(1 - Math.exp(-0.2), within(0.06));
    assertThat(hit.standardDeviation()).isCloseTo(5, within(0.5));
  }

  @Test
  void absurdRequestsAreRefused() {
    Scenario a = Scenario.caseA();
    SplittableRandom random = new SplittableRandom(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withStep(0))
        .withMessageContaining("dt = 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withDuration(1e7).simulate(1))
        .withMessageContainingAll("1000000000", "20000000 steps");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withInitialAngle(120))
        .withMessageContaining("radians");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withRate(t -> new double[] {t, t}).simulate(1))
        .withMessageContaining("three finite");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withRate(t -> new double[] {400, t, 0}).simulate(1))
        .withMessageContaining("shorten the step");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withRate(t -> new double[] {random.nextDouble(), t, 0}).simulate(1))
        .withMessageContaining("too rough");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> a.withDisturbance(Disturbance.dropout(2)).simulate(1))
        .withMessageContaining("numbered from 0");
  }

  @Test
  void namedSettingsGiveTheSameDisturbances() {
    assertSameSensors(
        Disturbance.sinusoid().withAmplitude(vector(1, 2, 3)).withFrequency(4),
        Disturbance.gyroSinusoid(1, 2, 3, 4));
    assertSameSensors(
        Disturbance.sinusoid().withFrequency(4).onDirection(1).withAmplitude(vector(1, 2, 3)),
        Disturbance.directionSinusoid(1, 1, 2, 3, 4));
    assertSameSensors(
        Disturbance.outliers()
            .withDeviation(3)
            .withBurstLength(0.05)
            .onDirection(1)
            .withBurstsPerSecond(9),
        Disturbance.outliers(1, 9, 0.05, 3));
  }

  private static void assertSameSensors(Disturbance named, Disturbance bare) {
    Recording a = Scenario.caseA().withDuration(1).withDisturbance(named).simulate(1);
    Recording b = Scenario.caseA().withDuration(1).withDisturbance(bare).simulate(1);
    assertClose(a.gyro(), b.gyro(), 0);
    assertClose(a.directions(), b.directions(), 0);
  }
}
