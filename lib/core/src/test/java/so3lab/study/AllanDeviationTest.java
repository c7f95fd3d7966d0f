package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.vector;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import so3lab.data.ImuRecording;
import so3lab.filter.Filters;
import so3lab.internal.Flat;
import so3lab.simulation.Disturbance;
import so3lab.simulation.Scenario;
import so3lab.simulation.SimulatedImu;
import tech.tablesaw.api.Table;

class AllanDeviationTest {
  private static final double WHITE = 2e-4;

  /** A level IMU with white noise, to which a test adds what it likes. */
  private static final class Bench {
    final Random random = new Random(1);
    final double dt;
    final double[] time;
    final double[] gyro;
    final double[] accelerometer;

    Bench(int n, double dt) {
      this.dt = dt;
      time = new double[n];
      gyro = new double[3 * n];
      accelerometer = new double[3 * n];
      Arrays.setAll(time, j -> j * dt);
      Arrays.setAll(gyro, i -> WHITE / Math.sqrt(dt) * random.nextGaussian());
      Arrays.setAll(accelerometer, i -> (i % 3 == 2 ? 9.81 : 0) + 0.02 * random.nextGaussian());
    }

    /** Adds a random walk of this density, which forgets with this time constant. */
    Bench wander(double density, double memory) {
      double[] bias = new double[3];
      for (int i = 0; i < gyro.length; i++) {
        bias[i % 3] *= Math.exp(-dt / memory);
        bias[i % 3] += density * Math.sqrt(dt) * random.nextGaussian();
        gyro[i] += bias[i % 3];
      }
      return this;
    }

    Bench yaw(DoubleUnaryOperator rate) {
      for (int j = 0; j < time.length; j++) {
        gyro[3 * j + 2] += rate.applyAsDouble(time[j]);
      }
      return this;
    }

    ImuRecording recording() {
      int n = time.length;
      return ImuRecording.fromSensors(
          Flat.array(time, n), Flat.array(gyro, n, 3), Flat.array(accelerometer, n, 3));
    }

    AllanDeviation analyse() {
      return AllanDeviation.of(recording());
    }
  }

  @Test
  void theCurveIsThatOfAllantools() {
    Bench bench = new Bench(1000, 1);
    long state = 1_234_567_890;
    for (int j = 0; j < 1000; j++, state = 16_807 * state % Integer.MAX_VALUE) {
      bench.gyro[3 * j] = state / (double) Integer.MAX_VALUE;
    }
    // allantools 2024.6: oadev(these values, rate=1, data_type="freq", taus=tau).
    double[] tau = {1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 91};
    double[] outside = {
      0.292231878107,
      0.201016042171,
      0.164445613354,
      0.144791307218,
      0.122520275739,
      0.105703850079,
      0.0847973643308,
      0.0619147784187,
      0.0518923839411,
      0.0480821426213,
      0.0422899910368,
      0.0362372129857,
      0.0339692939333
    };
    Table gyro = bench.analyse().table().first(tau.length);
    assertThat(gyro.doubleColumn("tau_s").asDoubleArray()).containsExactly(tau);
    assertThat(gyro.doubleColumn("x").asDoubleArray()).containsExactly(outside, within(1e-11));
  }

  @Test
  void findsKnownDensities() {
    AllanDeviation noise = new Bench(30_000, 0.1).wander(5e-5, Double.POSITIVE_INFINITY).analyse();
    assertThat(noise.gyroDensity()).isCloseTo(WHITE, withinPercentage(2));
    assertThat(noise.biasWalk()).isCloseTo(5e-5, withinPercentage(12));
    double lowest = Math.sqrt(2 * WHITE * 5e-5 / Math.sqrt(3));
    assertThat(noise.biasInstability()).isCloseTo(lowest / 0.664, withinPercentage(6));
    assertThat(noise.notes()).isEmpty();
    Table summary = noise.summary();
    assertThat(summary.booleanColumn("upper_limit").asList())
        .containsExactly(false, false, false, false, true, true);
    assertThat(summary.doubleColumn("y").getDouble(2)).isCloseTo(5e-5, withinPercentage(20));
  }

  @Test
  void findsTheFloorOfFlickerAndClaimsNoWalk() {
    // Processes of equal variance v, with memories a factor r apart, sum to B² = π v / ln r.
    double instability = 5e-4;
    double variance = instability * instability * Math.log(4) / Math.PI;
    Bench bench = new Bench(30_000, 0.1);
    for (double memory = 0.5; memory < 1e4; memory *= 4) {
      bench.wander(Math.sqrt(2 * variance / memory), memory);
    }
    AllanDeviation noise = bench.analyse();
    assertThat(noise.biasInstability()).isCloseTo(instability, withinPercentage(10));
    assertThat(noise.notes()).singleElement().asString().contains("gyro's rate random walk");
  }

  @Test
  void aShortLogGivesUpperLimitsAndSaysSo() {
    AllanDeviation noise = new Bench(3000, 0.01).wander(1e-5, Double.POSITIVE_INFINITY).analyse();
    assertThat(noise.biasWalk()).isBetween(1e-5, 3e-4);
    assertThat(noise.notes()).singleElement().asString().contains("too short", "instability");
  }

  @Test
  void aSensorsOwnLowPassDoesNotHideItsDensity() {
    Bench bench = new Bench(30_000, 0.01);
    for (int i = 3; i < bench.gyro.length; i++) {
      bench.gyro[i] = 0.75 * bench.gyro[i - 3] + 0.25 * bench.gyro[i];
    }
    AllanDeviation noise = bench.analyse();
    assertThat(noise.gyroDensity()).isCloseTo(WHITE, withinPercentage(5));
    assertThat(noise.notes()).singleElement().asString().contains("too short");
  }

  @Test
  void givesBackTheNumbersOfWithNoise() {
    Scenario still = Scenario.caseA().withRate(t -> new double[3]).withNoise(0.3, 0.1, 0.5);
    AllanDeviation noise = AllanDeviation.of(still.withDuration(100).simulate(1));
    assertThat(noise.g()).isCloseTo(0.3, withinPercentage(5));
    assertThat(noise.k()).containsExactly(new double[] {0.1, 0.5}, within(0.02));

    SimulatedImu imu = SimulatedImu.atRest().withNoise(1e-4, 3e-3, 0.05).withField(0, 30, -40);
    noise = AllanDeviation.of(imu.withGyroBias(0.01, 0, -0.02).simulate(1));
    assertThat(noise.k()[0]).isCloseTo(0.03 / 9.81, withinPercentage(5));
    assertThat(noise.k()[1]).isCloseTo(0.5 / 50, withinPercentage(5));
    assertClose(noise.bias(), vector(0.01, 0, -0.02), 5e-5);
  }

  @Test
  @Tag("slow")
  void itsSettingsMakeTheSixStateMekfConsistent() {
    Scenario flight =
        Scenario.caseA()
            .withStep(0.1)
            .withNoise(0.02, 0.03, 0.08)
            .withInitialSpread(0.05)
            .withDisturbance(Disturbance.randomGyroBias(0.01))
            .withDisturbance(Disturbance.gyroDrift(0.002));
    Scenario still = flight.withRate(t -> new double[3]).withDuration(1500);
    AllanDeviation noise = AllanDeviation.of(still.simulate(2));
    var filter =
        Filters.mekfWithBias()
            .withNoise(noise.g(), noise.k())
            .withBiasNoise(0.01, noise.biasWalk())
            .withInitialSpread(0.05);
    Table nees = MonteCarlo.of(flight).runs(40).seed(1).compare(filter).neesWithBias();
    assertThat(nees.doubleColumn("nees").mean()).isCloseTo(6, within(0.7));
  }

  @Test
  void slowSensorsBurstsAndGapsKeepTheirDensities() {
    Bench bench = new Bench(20_000, 0.01);
    for (int j = 0; j < bench.time.length; j++) {
      bench.time[j] = (j - j % 5) * 0.01 + (j < 9000 ? 0 : 60);
      if (j % 4 > 0) {
        Arrays.fill(bench.accelerometer, 3 * j, 3 * j + 3, Double.NaN);
      }
    }
    AllanDeviation noise = bench.analyse();
    assertThat(noise.gyroDensity()).isCloseTo(WHITE, withinPercentage(4));
    assertThat(noise.k()[0]).isCloseTo(0.02 / 9.81, withinPercentage(4));
    assertThat(noise.notes().get(0)).contains("Gaps of 60");
  }

  @Test
  void handlingAtTheEndsIsLeftOutAndNamed() {
    Bench bench = new Bench(10_000, 0.01).yaw(t -> t < 4 || t > 95 ? 0.3 * Math.sin(3 * t) : 0);
    AllanDeviation noise = bench.analyse();
    assertThat(noise.gyroDensity()).isCloseTo(WHITE, withinPercentage(5));
    assertThat(noise.notes().get(0)).contains("not still", "t = 4.5 to 94.49 s");
    assertThat(AllanDeviation.of(bench.recording(), 5, 90).notes())
        .noneMatch(note -> note.contains("still"));
  }

  @Test
  void gentleSwayAndASteadyTurnAreNamed() {
    assertThat(new Bench(10_000, 0.05).yaw(t -> 0.002 * Math.sin(t / 2)).analyse().notes())
        .anyMatch(note -> note.contains("sway"));
    SimulatedImu turning = SimulatedImu.atRest().withRate(t -> new double[] {0, 0, 0.01});
    assertThat(AllanDeviation.of(turning.simulate(1)).notes())
        .anyMatch(note -> note.contains("magnetometer moved"));
  }

  @Test
  void aSilentOrMissingSensorIsNamed() {
    Bench bench = new Bench(1000, 0.01);
    Arrays.fill(bench.gyro, 0);
    Arrays.fill(bench.accelerometer, 9, 3000, Double.NaN);
    AllanDeviation noise = bench.analyse();
    assertThat(String.join(" ", noise.notes())).contains("no noise", "accelerometer is left out");
    assertThat(noise.summary().rowCount()).isEqualTo(3);
    assertThatIllegalArgumentException().isThrownBy(noise::k).withMessageContaining("too few");
  }

  @Test
  void aMovingOrTinyLogIsRefused() {
    SimulatedImu rolling = SimulatedImu.atRest().withRate(t -> new double[] {0.2, 0, 0});
    for (SimulatedImu imu : new SimulatedImu[] {SimulatedImu.handheld(), rolling}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> AllanDeviation.of(imu.withDuration(30).simulate(1), 1, 30))
          .withMessageContainingAll("not still", "firm surface");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(new Bench(50, 0.01)::analyse)
        .withMessageContainingAll("too short", "50 samples");
  }
}
