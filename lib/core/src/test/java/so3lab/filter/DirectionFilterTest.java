package so3lab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;
import static so3lab.Near.assertClose;
import static so3lab.Near.gap;
import static so3lab.Near.last;
import static so3lab.geometry.Batch.gaussian;
import static so3lab.geometry.Batch.matmul;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.vector;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;
import so3lab.data.Estimate;
import so3lab.data.ImuRecording;
import so3lab.data.Recording;
import so3lab.geometry.SO3;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulatedImu;
import so3lab.study.Accuracy;

/** One suite of identities for every filter of the paper's model. */
class DirectionFilterTest {
  private static final Scenario THREE =
      Scenario.caseA()
          .withReferences(matrix(0, 0, 1, 1.2, 0, -0.8, 0, 1, 0))
          .withNoise(0.4, 0.3, 0.5, 0.8)
          .withDuration(1);

  static Stream<DirectionFilter> riccati() {
    return Stream.of(
        Filters.mekf(),
        Filters.hInfinity(0.9),
        Filters.game(),
        Filters.gameAsPrinted(),
        Filters.hInfinityGame(0.9));
  }

  static Stream<DirectionFilter> everyFilter() {
    return Stream.concat(
        riccati(),
        Stream.of(
            Filters.triad(),
            Filters.wahba(),
            Filters.mahony(),
            Filters.mixed(0.6),
            Filters.chordal(),
            Filters.chordal(0.9)));
  }

  /** Returns three directions on uneven steps, two of them lost for a while. */
  private static Recording uneven() {
    Recording even =
        THREE
            .withDisturbance(Disturbance.dropout(0).between(0.3, 0.5))
            .withDisturbance(Disturbance.dropout(1).between(0.4, 0.6))
            .simulate(1);
    INDArray time = Transforms.abs(gaussian(1, even.size())).mul(0.01).cumsum(0);
    return Recording.of(time, even.gyro(), even.directions(), even.references());
  }

  @ParameterizedTest
  @MethodSource("riccati")
  void theTwoFormsAgree(DirectionFilter untuned) {
    DirectionFilter filter = untuned.withNoise(0.4, 0.3, 0.5, 0.8);
    for (DirectionFilter f :
        new DirectionFilter[] {
          filter,
          filter.withScheme(Scheme.EULER),
          filter.withInitialGain(50),
          filter
              .withInitialAttitude(SO3.random(2))
              .withInitialGain(matrix(9, 0.1, 0, 0.1, 0.5, 0, 0, 0, 1e-3))
        }) {
      Estimate kernel = f.run(uneven());
      Estimate equations = f.withForm(Form.EQUATIONS).run(uneven());
      assertClose(equations.attitudes(), kernel.attitudes(), 1e-10);
      assertClose(equations.gains(), kernel.gains(), 1e-10);
    }
  }

  @ParameterizedTest
  @MethodSource("everyFilter")
  void steppingGivesWhatRunningDoes(DirectionFilter untuned) {
    DirectionFilter filter = untuned.withNoise(0.4, 0.5);
    Recording recording = uneven();
    Estimate estimate = filter.run(recording);
    INDArray attitudes = estimate.attitudes();
    INDArray time = recording.time();
    INDArray gyro = recording.gyro();
    INDArray directions = recording.directions();
    Tracker tracker = filter.start(recording.references());
    for (int j = 0; j < recording.size(); j++) {
      tracker.step(time.getDouble(j), gyro.slice(j), directions.slice(j));
      assertClose(tracker.attitude(), attitudes.slice(j), 1e-12);
    }
    if (estimate.hasGains()) {
      assertClose(tracker.gain(), last(estimate.gains()), 0);
    }
  }

  @ParameterizedTest
  @MethodSource("everyFilter")
  void turningTheWorldTurnsTheEstimate(DirectionFilter untuned) {
    DirectionFilter filter = untuned.withNoise(0.4, 0.3, 0.5, 0.8);
    Recording r = uneven();
    INDArray q = SO3.random(4);
    Recording turned = Recording.of(r.time(), r.gyro(), r.directions(), matvec(q, r.references()));
    assertClose(
        filter.withInitialAttitude(q).run(turned).attitudes(),
        matmul(q, filter.run(r).attitudes()),
        1e-10);
  }

  @Test
  void infiniteGammaGivesTheMekf() {
    Recording recording = Scenario.caseA().simulate(1);
    for (Scheme scheme : Scheme.values()) {
      INDArray mekf = Filters.mekf().withScheme(scheme).run(recording).attitudes();
      assertThat(gap(Filters.hInfinity(0.9).withScheme(scheme).run(recording).attitudes(), mekf))
          .isGreaterThan(0.01);
      assertClose(Filters.hInfinity(1e3).withScheme(scheme).run(recording).attitudes(), mekf, 1e-6);
      assertClose(
          Filters.hInfinity(Double.POSITIVE_INFINITY).withScheme(scheme).run(recording).attitudes(),
          mekf,
          1e-12);
    }
  }

  static Stream<DirectionFilter> withTwoSchemes() {
    return Stream.concat(riccati(), Stream.of(Filters.mahony()));
  }

  @ParameterizedTest
  @MethodSource("withTwoSchemes")
  void theSchemesConvergeToEachOtherAtFirstOrder(DirectionFilter filter) {
    double[] gaps = new double[2];
    for (int i = 0; i < 2; i++) {
      Recording recording = THREE.withoutNoise().withStep(i == 0 ? 1e-3 : 1e-4).simulate(1);
      Estimate split = filter.run(recording);
      Estimate euler = filter.withScheme(Scheme.EULER).run(recording);
      gaps[i] = gap(split.attitudes(), euler.attitudes()) + gap(split.gains(), euler.gains());
    }
    assertThat(gaps[0] / gaps[1]).isCloseTo(10, within(1.0));
  }

  /** The chordal filter with a γ hedges in a long dropout instead. */
  static Stream<DirectionFilter> coasting() {
    return everyFilter().filter(filter -> !filter.name().equals("Chordal H∞"));
  }

  @ParameterizedTest
  @MethodSource("coasting")
  void theGyroCarriesTheEstimateWhileNothingIsMeasured(DirectionFilter filter) {
    Recording recording =
        Scenario.caseA()
            .withoutNoise()
            .withInitialAttitude(SO3.identity())
            .withDisturbance(Disturbance.dropout(0).between(1, 25))
            .withDisturbance(Disturbance.dropout(1).between(2, 26))
            .simulate(1);
    assertClose(filter.run(recording).attitudes(), recording.truth(), 1e-6);
  }

  @ParameterizedTest
  @MethodSource("everyFilter")
  void zeroAndOppositeDirectionsDoNoLastingHarm(DirectionFilter filter) {
    Recording clean =
        Scenario.caseA().withoutNoise().withInitialAttitude(SO3.identity()).simulate(1);
    INDArray directions = clean.directions();
    directions.get(interval(0, 3), all(), all()).assign(0);
    directions.get(interval(200, 205), all(), all()).negi();
    Recording spoiled = Recording.of(clean.time(), clean.gyro(), directions, clean.references());
    assertClose(
        last(filter.withNoise(0.5, 0.5).run(spoiled).attitudes()), last(clean.truth()), 1e-6);
  }

  @ParameterizedTest
  @MethodSource("everyFilter")
  void runsOnAnImuWithASlowMagnetometer(DirectionFilter filter) {
    ImuRecording full = SimulatedImu.atRest().withDuration(20).simulate(1);
    INDArray field = full.magnetometer();
    for (int offset = 1; offset < 10; offset++) {
      field.get(interval(offset, 10, full.size()), all()).assign(Double.NaN);
    }
    Recording log =
        ImuRecording.fromSensors(full.time(), full.gyro(), full.accelerometer(), field)
            .withTruth(full.truth());
    assertThat(Accuracy.summary(log, filter.run(log)).doubleColumn("total_rms_deg").get(0))
        .isLessThan(10);
  }

  @Test
  void withOneDirectionHeadingIsSaidToBeRelativeAndFollowsTheGyro() {
    Recording recording =
        Scenario.caseA()
            .withoutNoise()
            .withReferences(matrix(0, 0, 1))
            .withInitialAttitude(SO3.identity())
            .withDuration(5)
            .simulate(1);
    for (DirectionFilter filter :
        new DirectionFilter[] {
          Filters.mekf(), Filters.game(), Filters.mahony(), Filters.chordal()
        }) {
      Estimate estimate = filter.run(recording);
      assertThat(estimate.notes()).singleElement().asString().contains("heading is relative");
      assertClose(estimate.attitudes(), recording.truth(), 1e-5);
    }
    assertThat(Filters.mekf().run(THREE.simulate(1)).notes()).isEmpty();
  }

  @Test
  void wahbaIsTheProjectionOfTheWeightedProfile() {
    Recording recording = THREE.simulate(1);
    INDArray weighted = recording.references().mulColumnVector(vector(1 / 0.09, 4, 1 / 0.64));
    INDArray profile = weighted.transpose().mmul(last(recording.directions()));
    assertClose(last(Filters.wahba().run(recording).attitudes()), SO3.project(profile), 1e-12);
  }

  @Test
  void theChordalFilterHasTheMekfsGainAtSmallErrors() {
    Recording recording = THREE.withoutNoise().withInitialAttitude(SO3.identity()).simulate(1);
    assertClose(
        Filters.chordal().withInitialGain(0.5).run(recording).gains(),
        Filters.mekf().run(recording).gains(),
        1e-6);
    assertClose(
        Filters.chordal(0.9).withInitialGain(0.5).run(recording).gains(),
        Filters.hInfinity(0.9).run(recording).gains(),
        1e-6);
  }
}
