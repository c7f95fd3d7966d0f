package so3lab.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filters;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.algebra.Vec3;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.study.MonteCarlo;
import so3lab.study.Study;
import so3lab.study.Sweep;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class LoopTest {
  private static final Scenario QUIET = Scenario.caseA().withoutNoise().withDuration(10);
  private static final Plant RATE = Plant.rateCommanded();
  private static final Matrix J = Matrix.of(3, 3, 1, 0.1, 0, 0.1, 2, -0.2, 0, -0.2, 2.5);
  private static final DirectionFilter EXACT = Filters.wahba();
  private static final Controller IDLE = Controller.custom("Idle", f -> Matrix.zeros(3, 1));

  private static DoubleColumn column(Loop loop, Scenario scenario, String name) {
    return loop.fly(scenario, 1).table().doubleColumn(name);
  }

  private static double last(DoubleColumn column) {
    return column.get(column.size() - 1);
  }

  private static Matrix aboutZ(double angle) {
    return Rot.exp(Matrix.vector(0, 0, angle));
  }

  @Test
  void theRateLoopFollowsItsClosedFormAndSaysWhenItSettled() {
    Flight flight = Loop.of(RATE, EXACT, Controller.pd(2, 1)).fly(QUIET.withStep(0.001), 1);
    // dθ/dt = −2 sin(θ/2) makes tan(θ/4) decay as exp(−t).
    double start = Math.tan(Math.toRadians(30));
    assertThat(flight.table().doubleColumn("pointing_deg").get(2000))
        .isCloseTo(Math.toDegrees(4 * Math.atan(start * Math.exp(-2))), withinPercentage(0.2));
    assertThat(flight.settlingTime())
        .isCloseTo(Math.log(start / Math.tan(Math.toRadians(5))), within(0.003));
    assertThat(Loop.of(RATE, EXACT, IDLE).fly(QUIET, 1).settlingTime()).isNaN();
  }

  @Test
  void theGyrosErrorsMoveTheRateCommandedBody() {
    Scenario biased = QUIET.withInitialAngle(0).withDisturbance(Disturbance.gyroBias(0, 0, 0.1));
    assertThat(last(column(Loop.of(RATE, EXACT, IDLE), biased, "pointing_deg")))
        .isCloseTo(Math.toDegrees(1), within(1e-9));
  }

  @Test
  void aTorqueFreeBodyKeepsItsEnergyAndMomentum() {
    Matrix spin = Matrix.vector(0.1, 2, 0.1);
    RigidBody body = new RigidBody(Plant.rigidBody(J).withInitialRate(spin));
    Matrix attitude = Matrix.identity(3);
    double leastY = 2;
    for (int j = 0; j < 5000; j++) {
      Vec3 rate = body.advance(new Vec3(), 0.02 * j, 0.02);
      attitude = attitude.times(Rot.exp(Matrix.vector(rate.x, rate.y, rate.z).times(0.02)));
      leastY = Math.min(leastY, rate.y);
    }
    Matrix momentum = Matrix.vector(body.momentum.x, body.momentum.y, body.momentum.z);
    assertThat(leastY).as("it flips about its middle axis").isNegative();
    assertThat(momentum.dot(J.solve(momentum))).isCloseTo(spin.dot(J.times(spin)), within(1e-10));
    assertThat(attitude.times(momentum).minus(J.times(spin)).norm()).isLessThan(1e-10);
  }

  @Test
  void aRigidBodyObeysItsTorquesAndItsLimit() {
    Plant plant =
        Plant.rigidBody(Matrix.diagonal(1, 2, 4))
            .withDisturbingTorque(t -> Matrix.vector(0, 0, 0.1));
    Scenario home = QUIET.withInitialAngle(0);
    assertThat(last(column(Loop.of(plant, EXACT, IDLE), home, "pointing_deg")))
        .isCloseTo(Math.toDegrees(1.25), withinPercentage(0.01));
    assertThat(last(column(Loop.of(plant, EXACT, Controller.pd(10, 12)), home, "pointing_deg")))
        .isCloseTo(Math.toDegrees(0.01), withinPercentage(0.1));
    Flight weak = Loop.of(plant.withTorqueLimit(0.05), EXACT, Controller.pd(10, 12)).fly(home, 1);
    assertThat(weak.table().doubleColumn("command_z").min()).isEqualTo(-0.05);
    assertThat(weak.notes()).singleElement().asString().contains("at its limit");
  }

  @Test
  void hysteresisTakesTheShortWayHomeAndDoesNotDither() {
    Plant spinning = Plant.rigidBody(Matrix.identity(3)).withInitialRate(Matrix.vector(0, 0, 9));
    Scenario home = QUIET.withInitialAngle(0).withDuration(30);
    ToDoubleFunction<Double> turns =
        h ->
            Loop.of(spinning, EXACT, Controller.pd(0.5, 1, h))
                    .fly(home, 1)
                    .recording()
                    .table()
                    .doubleColumn("gz")
                    .sum()
                * 0.01
                / (2 * Math.PI);
    assertThat(turns.applyAsDouble(0.2)).isCloseTo(1, within(0.03));
    assertThat(Math.round(turns.applyAsDouble(1.0)) % 2)
        .as("it unwinds to the first sign")
        .isZero();
    Scenario teased =
        QUIET
            .withInitialAttitudeMatrix(aboutZ(Math.PI))
            .withDisturbance(teasing(0))
            .withDisturbance(teasing(1));
    assertThat(last(column(Loop.of(RATE, EXACT, Controller.pd(1, 0, 0)), teased, "pointing_deg")))
        .isGreaterThan(175);
    assertThat(last(column(Loop.of(RATE, EXACT, Controller.pd(1, 0)), teased, "pointing_deg")))
        .isLessThan(5);
  }

  /** Turns a reading 3° further from the target, which may be past half a turn. */
  private static Disturbance teasing(int i) {
    return Disturbance.customDirection(
        "teasing",
        i,
        random -> (t, y) -> aboutZ(Math.copySign(0.05, i == 0 ? y.get(1) : -y.get(0))).times(y));
  }

  @Test
  void aTargetMayMoveAndJump() {
    DoubleFunction<Matrix> target =
        t -> Rot.exp(Matrix.vector(t < 3 ? 1 : 2, 0, 0)).times(aboutZ(0.5 * t));
    for (Loop loop :
        List.of(
            Loop.of(RATE, EXACT, Controller.pd(2, 0)),
            Loop.hInfinity(1.5, 0.5),
            Loop.of(Plant.rigidBody(Matrix.identity(3)), EXACT, Controller.pd(4, 4)))) {
      Table table = loop.withMovingTarget(target).fly(QUIET, 1).table();
      assertThat(table.doubleColumn("pointing_deg").get(301))
          .as("it cannot jump too")
          .isGreaterThan(40);
      assertThat(last(table.doubleColumn("pointing_deg"))).isLessThan(0.01);
      assertThat(last(table.doubleColumn("effort"))).isLessThan(1e-3);
    }
    Flight fixed = Loop.hInfinity(1.5, 0.5).withTarget(aboutZ(3)).fly(QUIET, 1);
    assertThat(Matrix.of(fixed.recording().truth().slice(1000)).minus(aboutZ(3)).norm())
        .isLessThan(1e-4);
  }

  @Test
  void theLedgerBalancesForRandomControllers() {
    SplittableRandom random = new SplittableRandom(1);
    Supplier<Matrix> any = () -> Matrix.vector(random.doubles(3, -1, 1).toArray());
    for (int trial = 0; trial < 60; trial++) {
      // With no push from δ and next to no forgetting, nothing is to spare.
      boolean tight = trial % 2 == 0;
      Scenario scenario =
          Scenario.caseA()
              .withDuration(2)
              .withStep(random.nextDouble(0.01, 0.1))
              .withRandomInitialAttitude()
              .withReferences(any.get(), any.get())
              .withSensorRate(1, 7)
              .withNoise(tight ? 1e-9 : random.nextDouble(0.1, 2), random.nextDouble(0.1, 1));
      for (int i = 0; i < 2 && tight; i++) {
        scenario =
            scenario
                .withoutNoise()
                .withDisturbance(
                    Disturbance.customDirection("lie", i, unused -> (t, y) -> y.plus(any.get())));
      }
      double gamma = random.nextDouble(0.3, 3);
      Matrix spin = any.get();
      Loop loop =
          Loop.of(
                  RATE,
                  Filters.mekf(),
                  Controller.custom("Random", f -> f.error().times(any.get()).times(3)))
              .withMovingTarget(t -> Rot.exp(spin.times(t)))
              .withCertificate(gamma, random.nextDouble(0.2, 2));
      Table books = (trial % 3 == 0 ? loop.withPrior(0.5) : loop).fly(scenario, trial).table();
      DoubleColumn spare =
          books
              .doubleColumn("disturbance_energy")
              .subtract(books.doubleColumn("cost").divide(gamma * gamma))
              .subtract(books.doubleColumn("account"))
              .subtract(books.doubleColumn("margin"));
      assertThat(spare.min()).isGreaterThan(-1e-9);
      assertThat(tight ? spare.max() : 0).isLessThan(1e-9);
    }
  }

  @Test
  void theFloorIsThePapersAndEachFailedConditionIsNamed() {
    assertThat(Loop.gammaFloor(Scenario.caseA(), 1)).isCloseTo(0.7236, within(5e-5));
    assertThatThrownBy(() -> Loop.hInfinity(0.72, 1).fly(QUIET, 1))
        .hasMessageContaining("X Y < γ²")
        .hasMessageContaining("0.7236");
    assertThatThrownBy(() -> Loop.hInfinity(0.72, 2).fly(QUIET, 1)).hasMessageContaining("γ > ρ g");
    assertThatThrownBy(() -> Loop.hInfinity(0.5, 0.1).fly(QUIET, 1)).hasMessageContaining("γ > γ*");
    assertThat(Loop.hInfinity(0.73, 1).fly(QUIET, 1).notes()).isEmpty();
  }

  /** Returns the largest energy gain over small sinusoids on the gyro and the weakest axis. */
  private static double smallErrorGain(Loop loop) {
    double worst = 0;
    for (double hertz : new double[] {0.01, 0.1, 0.4}) {
      for (double share : new double[] {-2, -1, -0.5, 0, 0.5, 1, 2}) {
        Scenario lie =
            QUIET
                .withInitialAngle(0)
                .withDuration(50)
                .withStep(0.02)
                .withDisturbance(Disturbance.gyroSinusoid(1e-3, 0, 0, hertz))
                .withDisturbance(Disturbance.directionSinusoid(1, 0, 0, 1e-3 * share, hertz));
        Table books = loop.withPrior(0.1).fly(lie, 1).table();
        worst =
            Math.max(
                worst,
                Math.sqrt(
                    last(books.doubleColumn("cost"))
                        / last(books.doubleColumn("disturbance_energy"))));
      }
    }
    return worst;
  }

  @Test
  void atSmallErrorsTheRegulatorKeepsAGammaThatAnMekfWithLqrDoesNot() {
    assertThat(smallErrorGain(Loop.hInfinity(0.8, 1))).isBetween(0.72, 0.8);
    assertThat(
            smallErrorGain(
                Loop.of(RATE, Filters.mekf(), Controller.pd(1, 0)).withCertificate(0.8, 1)))
        .isGreaterThan(1);
  }

  @Test
  void aStudyIsItsFlightsOnAnyNumberOfThreads() {
    Loop loop = Loop.of(RATE, Filters.mekf(), Controller.pd(1, 0));
    MonteCarlo plan = MonteCarlo.of(Scenario.caseA().withDuration(8)).runs(5).transientUntil(4);
    Study study = plan.fly(loop, Loop.hInfinity(1.5, 1), Loop.hInfinity(2, 1));
    assertThat(study.summary().stringColumn("loop").asList())
        .containsExactly(
            "MEKF + PD", "H∞ regulator (γ = 1.5, ρ = 1)", "H∞ regulator (γ = 2, ρ = 1)");
    assertThat(plan.threads(1).fly(loop).perRun().printAll())
        .isEqualTo(plan.threads(3).fly(loop).perRun().printAll());
    Flight flight = study.flights(3)[1];
    var row = study.perRun().row(8);
    Table late = flight.table().inRange(400, 801);
    assertThat(row.getDouble("steady_rms_deg"))
        .isCloseTo(late.doubleColumn("pointing_deg").quadraticMean(), within(1e-9));
    assertThat(row.getDouble("steady_effort"))
        .isCloseTo(late.doubleColumn("effort").quadraticMean(), within(1e-12));
    assertThat(row.getDouble("settling_s")).isEqualTo(flight.settlingTime());
    assertThat(row.getDouble("least_margin"))
        .isEqualTo(flight.table().doubleColumn("margin").min());
    assertThat(
            Sweep.of("rho", new double[] {0.5, 1}, rho -> plan.fly(Loop.hInfinity(2, rho)))
                .doubleColumn("steady_effort")
                .asList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThatThrownBy(study::nees).hasMessageContaining("flights(run)");
  }

  @Test
  void anUnstableLoopIsCountedAndExplained() {
    Loop wild = Loop.of(Plant.rigidBody(J), EXACT, Controller.pd(1, 1000));
    Study study = MonteCarlo.of(QUIET).runs(2).fly(wild);
    assertThat(study.summary().intColumn("diverged_runs").get(0)).isEqualTo(2);
    assertThat(study.flights(0)[0].notes()).singleElement().asString().contains("lower the gains");
  }

  @Test
  void mistakesAreNamed() {
    for (Matrix inertia :
        List.of(
            Matrix.diagonal(1, 2, -3),
            Matrix.diagonal(1, 2, Double.NaN),
            Matrix.vector(1, 2, 3),
            Matrix.of(3, 3, 1, 1, 0, 0, 2, 0, 0, 0, 3))) {
      assertThatThrownBy(() -> Plant.rigidBody(inertia)).hasMessageContaining("positive definite");
    }
    Loop broken =
        Loop.of(
            RATE,
            EXACT,
            Controller.custom("Mine", f -> f.rate().times(f.time() < 1 ? 0 : Double.NaN)));
    assertThatThrownBy(() -> MonteCarlo.of(QUIET).fly(broken))
        .hasMessageContaining("The command from Mine is (NaN")
        .hasMessageContaining("t = 1 s");
    assertThatThrownBy(() -> RATE.withTorqueLimit(1)).hasMessageContaining("Plant.rigidBody");
    assertThatThrownBy(() -> broken.withTarget(Matrix.diagonal(1, 1, 2)))
        .hasMessageContaining("not a rotation");
    assertThatThrownBy(() -> Loop.of(Plant.rigidBody(J), EXACT, IDLE).withCertificate(1, 1))
        .hasMessageContaining("rate-commanded");
    assertThatThrownBy(() -> Loop.of(RATE, Filters.chordalSmoother(), IDLE).fly(QUIET, 1))
        .hasMessageContaining("later samples");
  }
}
