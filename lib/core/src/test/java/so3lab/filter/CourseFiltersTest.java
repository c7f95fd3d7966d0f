package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;
import static so3lab.Near.assertClose;
import static so3lab.Near.last;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.vector;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.geometry.Batch;
import so3lab.geometry.SO3;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;

/** The filters that courses teach, against outside code and closed forms. */
class CourseFiltersTest {
  private static final INDArray AHRS = ReferenceTest.read("ahrs");

  static Stream<DirectionFilter> sixStates() {
    return Stream.of(
        Filters.mekfWithBias(), Filters.usque(), Filters.qMethod(), Filters.invariantEkf());
  }

  private static INDArray columns(int from, int count) {
    return AHRS.get(all(), interval(from, from + count)).dup();
  }

  private static Recording fixture(double... references) {
    INDArray directions = columns(4, references.length).reshape(AHRS.size(0), -1, 3);
    return Recording.of(AHRS.getColumn(0), columns(1, 3), directions, matrix(references));
  }

  @Test
  void madgwickMatchesAhrs() {
    INDArray ours = Filters.madgwick(0.1).run(fixture(0, 0, 1, 0.6, 0, -0.8)).quaternions();
    // What is left is the first-order integration of the gyro in ahrs, and then its lag of a row.
    assertClose(ours, columns(14, 4), 2e-6);
    assertClose(ours, columns(10, 4), 1e-3);
  }

  @Test
  void mahonyMatchesAhrs() {
    Estimate ours = Filters.mahonyWithBias(1, 0.3).run(fixture(0, 0, 1));
    // ahrs uses each change of the bias one row sooner.
    assertClose(ours.quaternions(), columns(18, 4), 3e-4);
    assertClose(ours.values("bias"), columns(22, 3), 2e-4);
  }

  /** Farrenkopf (1978): one axis, with an angle measured at every step of a drifting gyro. */
  @ParameterizedTest
  @MethodSource("sixStates")
  void theCovarianceSettlesWhereFarrenkopfSays(DirectionFilter filter) {
    double dt = 0.5;
    double sigmaGyro = 2e-4;
    double walk = 3e-5;
    double sigmaAngle = 1e-2;
    // Three orthogonal directions see each axis twice.
    Scenario still =
        Scenario.caseA()
            .withRate(t -> new double[3])
            .withReferences(SO3.identity())
            .withInitialAngle(0)
            .withStep(dt)
            .withDuration(400)
            .withNoise(sigmaGyro / Math.sqrt(dt), sigmaAngle * Math.sqrt(2))
            .withoutNoise();
    INDArray p =
        last(
            filter
                .withInitialSpread(0.01)
                .withBiasNoise(1e-3, walk)
                .run(still.simulate(1))
                .covariances());

    double su = walk * Math.pow(dt, 1.5) / sigmaAngle;
    double sv = sigmaGyro * Math.sqrt(dt) / sigmaAngle;
    double c = su * su / 2 + Math.sqrt(su * su * (4 + sv * sv) + Math.pow(su, 4) / 12);
    double x = -0.5 * (c + Math.sqrt(c * c - 4 * su * su));
    double angle = sigmaAngle * sigmaAngle * (1 - su * su / (x * x));
    double bias = Math.pow(sigmaAngle / dt, 2) * (su * su * (1 / x - 0.5) - x);
    // USQUE's update does not see the half of the process noise that it adds after the step.
    var tolerance = withinPercentage(filter.name().equals("USQUE") ? 0.5 : 1e-6);
    for (int axis = 0; axis < 3; axis++) {
      assertThat(p.getDouble(axis, axis)).isCloseTo(angle, tolerance);
      assertThat(p.getDouble(axis + 3, axis + 3)).isCloseTo(bias, tolerance);
    }
  }

  @Test
  void withNoBiasToLearnTheSixStatesAreTheThree() {
    Recording recording = Scenario.caseA().withDuration(1).simulate(1);
    Estimate six =
        Filters.mekfWithBias()
            .withInitialSpread(Math.sqrt(0.005))
            .withBiasNoise(1e-9, 0)
            .run(recording);
    assertClose(six.attitudes(), Filters.mekf().run(recording).attitudes(), 1e-12);
  }

  @ParameterizedTest
  @MethodSource("sixStates")
  void theCovarianceIsHonestUnlessTheDriftIsIgnored(DirectionFilter untuned) {
    Scenario drifting =
        Scenario.caseA()
            .withStep(0.1)
            .withDuration(15)
            .withNoise(0.02, 0.05)
            .withInitialSpread(0.1)
            .withDisturbance(Disturbance.randomGyroBias(0.03))
            .withDisturbance(Disturbance.gyroDrift(0.01));
    DirectionFilter filter = untuned.withInitialSpread(0.1);
    MonteCarlo plan = MonteCarlo.of(drifting).runs(40);
    Study study = plan.compare(filter.withBiasNoise(0.03, 0.01));
    assertThat(study.neesWithBias().doubleColumn("nees").mean()).isBetween(5.6, 6.4);
    assertThat(
            plan.runs(4)
                .compare(filter.withBiasNoise(0.03, 0))
                .neesWithBias()
                .doubleColumn("nees")
                .mean())
        .isGreaterThan(30);
  }

  @Test
  void aConstantBiasIsLearntEvenAcrossAGap() {
    Recording recording =
        Scenario.caseA()
            .withRate(t -> new double[3])
            .withStep(0.05)
            .withNoise(0.01, 0.01)
            .withoutNoise()
            .withInitialAngle(1)
            .withDisturbance(Disturbance.gyroBias(0.02, -0.03, 0.01))
            .simulate(1);
    assertClose(last(recording.trueBias()), vector(0.02, -0.03, 0.01), 1e-15);
    INDArray time = recording.time();
    time.get(interval(20, recording.size())).addi(20);
    Recording gap =
        Recording.of(time, recording.gyro(), recording.directions(), recording.references());
    for (DirectionFilter filter :
        new DirectionFilter[] {
          Filters.mekfWithBias(), Filters.usque(), Filters.mahonyWithBias(2, 1)
        }) {
      Estimate estimate = filter.withWahbaStart().withNoise(0.01, 0.01).run(gap);
      assertClose(last(estimate.values("bias")), vector(0.02, -0.03, 0.01), 1e-4);
    }
  }

  @Test
  void aDriftSpreadsWithTheRootOfTime() {
    Scenario scenario =
        Scenario.caseA().withStep(0.5).withDuration(4).withDisturbance(Disturbance.gyroDrift(0.1));
    double sum = 0;
    for (int run = 0; run < 200; run++) {
      sum += Math.pow(Batch.norm(last(scenario.simulate(1, run).trueBias())).getDouble(0), 2);
    }
    assertThat(Math.sqrt(sum / 600)).isCloseTo(0.2, withinPercentage(8));
  }

  @Test
  void settingsThatDoNotApplyAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.mekf().withBiasNoise(0.1, 0))
        .withMessageContaining("six-state");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filters.usque().withInitialGain(100))
        .withMessageContaining("withInitialSpread");
  }
}
