package so3lab.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static so3lab.io.Walk.DEG;
import static so3lab.io.Walk.IN_G;
import static so3lab.io.Walk.PLAIN;
import static so3lab.io.Walk.format;
import static so3lab.io.Walk.item;
import static so3lab.io.Walk.t;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import so3lab.data.DataBridge;
import so3lab.data.Frame;
import so3lab.internal.Gaussian;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.ImuSamples;

/** Units, axes and frames: from evidence, from the user, or asked for. */
class UnitsTest extends ReadingTest {
  private static final String BARE = "t,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z";
  private static final String SIX = "t,gx,gy,gz,ax,ay,az";

  private static final String STATED = "t," + axes("g* (rad/s)") + "," + axes("a* (m/s^2)");

  private static String inertial(Walk walk, String header, double gyro, double force) {
    return walk.text(header, j -> t(j) + "," + walk.g(j, gyro) + "," + walk.a(j, force));
  }

  @ParameterizedTest
  @ValueSource(strings = {BARE, SIX})
  void theMotionShowsTheUnits(String header) {
    for (double gyro : new double[] {1, DEG}) {
      for (double force : new double[] {1, IN_G}) {
        ImuLog log = read(inertial(WALK, header, gyro, force));
        WALK.assertIs(log);
        assertThat(item(log, "gyro")).contains(gyro == 1 ? "rad/s" : "deg/s", "gravity turns");
      }
    }
  }

  @Test
  void withoutEvidenceTheUnitIsAskedFor() {
    Walk still = Walk.still(300);
    assertRefused(inertial(still, BARE, 1, 1), "gyro", "withUnit(Channel.GYRO");
    still.assertIs(read(DEFAULTS.withUnit(Channel.GYRO, "rad/s"), inertial(still, BARE, 1, 1)));
    still.assertIs(
        read("# Gyro range: 2000 rad/s\n# gyro: deg/s\n" + inertial(still, BARE, DEG, 1)));
    assertRefused(inertial(WALK, BARE, 1, 1670), "accelerometer", "raw counts");
    assertRefused(inertial(WALK, SIX, 1, 1670), "accelerometer", "raw counts");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 5, 30, 200})
  void degreesAboutTheVerticalAreNeverSilentlyRadians(double rate) {
    Walk spin = new Walk(300, t -> new Vec3().set(0, 0, rate / DEG));
    String said;
    try {
      said = String.join(" ", read(inertial(spin, SIX, DEG, 1)).warnings());
    } catch (LogException e) {
      said = e.getMessage();
    }
    assertThat(said).contains("deg/s");
  }

  @ParameterizedTest
  @CsvSource({"0.8, 0.6", "3.5, 0.5", "8, 6"})
  void aTurntableDoesNotContradictItsUnit(double rate, double centripetal) {
    Walk spin = new Walk(1000, t -> new Vec3().set(0, 0, rate));
    Arrays.setAll(spin.force, i -> spin.force[i] - (i % 3 == 0 ? centripetal : 0));
    assertThat(read(inertial(spin, STATED, 1, 1)).warnings()).noneMatch(w -> w.contains("gyro"));
  }

  @Test
  void aSpinThatGravityDoesNotFollowStillContradictsIt() {
    Walk still = Walk.still(1000);
    assertThat(read(still.text(STATED, j -> t(j) + ",2,-1,3," + still.a(j, 1))).warnings())
        .singleElement()
        .asString()
        .contains("contradicts");
  }

  /** It rests for a second, and then coasts against a drag of so many m/s². */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 3})
  void aFlightThatBeginsAtRestHasGravity(double drag) {
    Walk flight = Walk.still(1000);
    Arrays.setAll(flight.force, i -> flight.force[i] * (i < 300 ? 1 : -drag * IN_G));
    for (String header : new String[] {STATED, SIX}) {
      ImuLog log = read(inertial(flight, header, 1, 1));
      flight.assertIs(log);
      assertThat(log.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, DEG})
  void theTruthShowsTheUnitOfLevelTurns(double scale) {
    Walk level = Walk.level(1000);
    ImuLog log =
        read(
            level.text(
                BARE + ",qw,qx,qy,qz",
                j -> t(j) + "," + level.g(j, scale) + "," + level.a(j, 1) + "," + level.q(j)));
    level.assertIs(log);
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void theMagneticFieldShowsATurnAboutTheVertical() {
    Walk spin = new Walk(300, t -> new Vec3().set(0, 0, 0.5));
    spin.assertIs(
        read(
            spin.text(
                PLAIN,
                j -> t(j) + "," + spin.g(j, DEG) + "," + spin.a(j, 1) + "," + spin.m(j, 1))));
  }

  @Test
  void aHeaderThatTheDataContradictsIsRefusedUntilTheUserDecides() {
    String header = "t,gx (rad/s),gy (rad/s),gz (rad/s),ax (m/s^2),ay (m/s^2),az (m/s^2)";
    assertRefused(inertial(WALK, header, DEG, 1), "the file says rad/s", "deg/s");
    assertRefused(inertial(WALK, header, 1, IN_G), "the file says m/s²");
    WALK.assertIs(read(DEFAULTS.withUnit(Channel.GYRO, "°/s"), inertial(WALK, header, DEG, 1)));
    assertThat(
            read(DEFAULTS.withUnit(Channel.GYRO, "rad/s"), inertial(WALK, header, DEG, 1))
                .warnings())
        .anyMatch(w -> w.contains("Gravity turns"));
  }

  @Test
  void aWrongRateIsNoticed() {
    ImuLog log =
        read(
            DEFAULTS.withSampleRate(400).withUnit(Channel.GYRO, "rad/s"),
            inertial(Walk.tumbling(3000), SIX, 1, 1));
    assertThat(log.warnings()).singleElement().asString().contains("roughly 4 times");
  }

  @Test
  void rawCountsWithNoHeaderAreReadOnceNamedAndScaled() {
    String text =
        WALK.text(
            "",
            j ->
                format(
                    "%7d%7d%7d%7d%7d%7d%5d",
                    Math.round(WALK.force[3 * j] * IN_G * 16384),
                    Math.round(WALK.force[3 * j + 1] * IN_G * 16384),
                    Math.round(WALK.force[3 * j + 2] * IN_G * 16384),
                    Math.round(WALK.gyro[3 * j] * DEG * 131),
                    Math.round(WALK.gyro[3 * j + 1] * DEG * 131),
                    Math.round(WALK.gyro[3 * j + 2] * DEG * 131),
                    j));
    assertRefused(text, "no header", "raw counts", "withHeader", "withUnit");
    LogOptions named = DEFAULTS.withHeader("ax", "ay", "az", "gx", "gy", "gz").withSampleRate(100);
    assertThatThrownBy(() -> read(named, text)).hasMessageContaining("raw counts");
    ImuSamples read =
        DataBridge.imuSamples(
            read(
                named
                    .withUnit(Channel.GYRO, "1/131 deg/s")
                    .withUnit(Channel.ACCELEROMETER, "1/16384 g"),
                text));
    assertThat(read.gyro()).containsExactly(WALK.gyro, within(1e-4));
    assertThat(read.accelerometer()).containsExactly(WALK.force, within(1e-3));
  }

  @Test
  void columnsCanBeChosenOrLeftOut() {
    ImuLog log =
        read(
            DEFAULTS
                .withColumns(Channel.TIME, "c0")
                .withColumns(Channel.GYRO, "p", "q", "r")
                .withColumns(Channel.ACCELEROMETER, "c1", "c2", "C3")
                .withColumns(Channel.MAGNETOMETER),
            WALK.plain().replace(SIX, "c0,p,q,r,c1,c2,c3"));
    WALK.assertIs(log);
    assertThat(log.hasMagnetometer()).isFalse();
    assertThat(log.warnings()).isEmpty();
    assertThatThrownBy(() -> read(DEFAULTS.withColumns(Channel.GYRO, "p", "q", "r"), WALK.plain()))
        .hasMessageContainingAll("p, q, r", "gx, gy, gz");
  }

  @Test
  void turningTheAxesTurnsTheTruthWithThem() {
    ImuLog log =
        read(
            DEFAULTS.withAxes("y,z,x"),
            WALK.text(PLAIN + ",qw,qx,qy,qz", j -> t(j) + "," + WALK.all(j) + "," + WALK.q(j)));
    assertThat(DataBridge.imuSamples(log).gyro())
        .startsWith(WALK.gyro[1], WALK.gyro[2], WALK.gyro[0]);
    Vec3 north =
        new Vec3()
            .setProduct(
                new Mat3().set(new Quat().load(DataBridge.rawTruth(log).quaternions(), 200)),
                new Vec3().load(DataBridge.imuSamples(log).magnetometer(), 200));
    assertThat(new double[] {north.x, north.y, north.z})
        .containsExactly(new double[] {0, 20, -44}, within(1.0));
  }

  @Test
  void aMagnetometerWithOtherAxesIsNoticedAndCanBeCorrected() {
    Walk walk = Walk.tumbling(1500);
    String text =
        walk.text(
            PLAIN,
            j ->
                t(j)
                    + ","
                    + walk.g(j, 1)
                    + ","
                    + walk.a(j, 1)
                    + ","
                    + walk.field[3 * j + 1]
                    + ","
                    + walk.field[3 * j]
                    + ","
                    + -walk.field[3 * j + 2]);
    assertThat(read(text).warnings())
        .singleElement()
        .asString()
        .contains("withAxes(Channel.MAGNETOMETER, \"y,x,-z\")");
    walk.assertIs(read(DEFAULTS.withAxes(Channel.MAGNETOMETER, "y,x,-z"), text));
  }

  @Test
  void aDevicesQuaternionIsTruthOnlyIfTheUserSaysSo() {
    Quat toNed = new Quat().set(0, -Math.sqrt(0.5), -Math.sqrt(0.5), 0);
    String text =
        WALK.text(
            PLAIN + ",Quat_w,Quat_x,Quat_y,Quat_z",
            j -> {
              Quat q = new Quat().setProduct(toNed, new Quat().load(WALK.truth, j));
              return t(j) + "," + WALK.all(j) + "," + q.w + "," + q.x + "," + q.y + "," + q.z;
            });
    assertThat(read(text).hasTruth()).isFalse();
    LogOptions options =
        DEFAULTS.withColumns(Channel.TRUTH, "Quat_w", "Quat_x", "Quat_y", "Quat_z");
    assertThat(read(options, text).warnings())
        .singleElement()
        .asString()
        .contains("withTruthFrame");
    assertThat(DataBridge.rawTruth(read(options.withTruthFrame(Frame.NED), text)).quaternions())
        .containsExactly(WALK.truth, within(1e-12));
  }

  @Test
  void warnsOfWhatWillSpoilAnEstimate() {
    assertThat(read(WALK.plain()).warnings()).isEmpty();
    Gaussian noise = new Gaussian(new SplittableRandom(1));
    String shaken =
        WALK.text(
            SIX,
            j ->
                t(j)
                    + ","
                    + WALK.g(j, 1)
                    + ","
                    + 0.6 * noise.next()
                    + ","
                    + 0.6 * noise.next()
                    + ","
                    + 0.6 * noise.next());
    assertThat(read(shaken).warnings()).anyMatch(w -> w.startsWith("Gravity is missing"));

    Walk fast = new Walk(300, t -> new Vec3().set(5 * Math.sin(3 * t), 0, 0));
    Arrays.setAll(fast.gyro, i -> Math.max(-250 / DEG, Math.min(250 / DEG, fast.gyro[i])));
    assertThat(read(fast.plain()).warnings())
        .singleElement()
        .asString()
        .contains("saturated", "250 deg/s");

    Walk iron = Walk.tumbling(600);
    Arrays.setAll(iron.field, i -> iron.field[i] + 25);
    assertThat(read(iron.plain()).warnings()).singleElement().asString().contains("uncalibrated");
  }

  @Test
  void optionsAreImmutableAndRefuseNonsense() {
    assertThat(DEFAULTS.withSampleRate(50).withUnit(Channel.GYRO, "dps").toString())
        .contains("rate 50", "deg/s");
    assertThat(DEFAULTS.toString()).isEqualTo("LogOptions[]");
    assertThatThrownBy(() -> DEFAULTS.withSampleRate(0)).hasMessageContaining("rate = 0");
    assertThatThrownBy(() -> DEFAULTS.withUnit(Channel.GYRO, "g")).hasMessageContaining("rad/s");
    assertThatThrownBy(() -> DEFAULTS.withAxes("y,x,z")).hasMessageContaining("mirror");
    assertThatThrownBy(() -> DEFAULTS.withAxes("x,x,z")).hasMessageContaining("once each");
    assertThatThrownBy(() -> DEFAULTS.withColumns(Channel.GYRO, "a"))
        .hasMessageContaining("3 for GYRO");
  }

  @Test
  void aMirroredGyroIsNamedWithTheAxesThatMendIt() {
    Walk walk = Walk.tumbling(1500);
    String text =
        walk.text("t,gy,gz,gx,ax,ay,az", j -> t(j) + "," + walk.g(j, -1) + "," + walk.a(j, 1));
    assertThat(read(text).warnings())
        .anyMatch(w -> w.contains("withAxes(Channel.GYRO, \"-y,-z,-x\")"));
    walk.assertIs(read(DEFAULTS.withAxes(Channel.GYRO, "-y,-z,-x"), text));
  }

  @Test
  void bodyRatesMayBeCalledPqr() {
    WALK.assertIs(read(WALK.plain().replace("gx,gy,gz", "p,q,r")));
  }

  @Test
  void aWaveringStrengthNearOneIsAskedAbout() {
    assertRefused(
        WALK.text(
            SIX, j -> t(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, (0.7 + j / 150.0) * Walk.IN_G)),
        "violent motion",
        "withUnit(Channel.ACCELEROMETER");
  }

  @Test
  void plainNamesDoNotMakeAStillGyroSpinWhenTheClockIsNotInSeconds() {
    Walk still = Walk.still(300);
    assertRefused(
        still.text(SIX, j -> 10 * j + ",0.8,-1.2,0.4," + still.a(j, 1)), "unlikely in rad/s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timestamp,omega_x,omega_y,omega_z,alpha_x,alpha_y,alpha_z",
        "X[s],ωx / rad/s,ωy / rad/s,ωz / rad/s,a_x / m/s²,a_y / m/s²,a_z / m/s²"
      })
  void namesMayBeSymbols(String header) {
    WALK.assertIs(read(WALK.text(header, j -> t(j) + "," + WALK.g(j, 1) + "," + WALK.a(j, 1))));
  }

  @Test
  void minutesAreNotTakenForSeconds() {
    Walk walk = Walk.tumbling(1500);
    assertRefused(walk.text(PLAIN, j -> j / 6000.0 + "," + walk.all(j)), "time's unit is in doubt");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 300})
  void theFieldShowsTheUnitOfLevelTurnsWhateverItsOffset(double offset) {
    Walk level = Walk.level(1000);
    Arrays.setAll(level.field, i -> level.field[i] + offset);
    for (double scale : new double[] {1, DEG}) {
      ImuLog log =
          read(
              level.text(
                  BARE + ",mx,my,mz",
                  j -> t(j) + "," + level.g(j, scale) + "," + level.a(j, 1) + "," + level.m(j, 1)));
      level.assertIs(log);
      assertThat(item(log, "gyro")).contains("magnetic field turns");
    }
  }

  @Test
  void levelMotionPrescribesNoAxes() {
    Walk level = Walk.level(1000);
    assertThat(
            read(level.text(
                    PLAIN,
                    j ->
                        t(j)
                            + ","
                            + level.g(j, 1)
                            + ","
                            + level.a(j, 1)
                            + ","
                            + level.m(j, "y,x,-z")))
                .warnings())
        .anyMatch(w -> w.contains("level motion") && w.contains("cannot tell"))
        .noneMatch(w -> w.contains("withAxes(Channel.MAGNETOMETER, \""));
  }
}
