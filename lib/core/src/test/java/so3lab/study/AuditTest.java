package so3lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static so3lab.Near.assertClose;
import static so3lab.geometry.Batch.cross;
import static so3lab.geometry.Batch.matrix;
import static so3lab.geometry.Batch.matvec;
import static so3lab.geometry.Batch.transpose;
import static so3lab.geometry.Batch.vector;
import static so3lab.geometry.Batch.zeros;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.data.Estimate;
import so3lab.data.Recording;
import so3lab.filter.DirectionFilter;
import so3lab.filter.Filter;
import so3lab.filter.Filters;
import so3lab.geometry.Matrix;
import so3lab.geometry.SO3;
import so3lab.simulation.Scenario;

class AuditTest {
  private static final Scenario SHORT = Scenario.caseA().withDuration(5);

  @Test
  void theHInfinityFilterKeepsItsBoundInTheWorstCase() {
    for (double degrees : new double[] {5, 45, 89}) {
      Audit audit =
          Audit.worstCase(
              Filters.hInfinity(0.9), SHORT.withInitialAngle(Math.toRadians(degrees)), 0.9);
      assertThat(audit.holds()).isTrue();
      assertThat(audit.peakGain()).isBetween(0.45, 0.7);
    }
  }

  @Test
  void aBadFilterExceedsGamma() {
    Scenario scenario = SHORT.withInitialAngle(0.5);
    DirectionFilter deaf = Filters.mekf().withNoise(0.01, 50);
    Audit quiet = Audit.simulated(deaf, scenario.withoutNoise(), 0.9, 1);
    // z stays as it was, so the gain is √(t P₀).
    assertThat(quiet.peakGain()).isCloseTo(Math.sqrt(5 * 0.5), within(0.01));
    assertThat(quiet.holds()).isFalse();
    assertThat(Audit.worstCase(deaf, scenario, 0.9).peakGain()).isGreaterThan(0.9);
  }

  @Test
  void theWorstCaseIsThePapersFormula() {
    INDArray error = SO3.exp(vector(0.3, -0.5, 0.4));
    Audit audit = Audit.worstCase(Filters.hInfinity(0.9), SHORT.withInitialAttitude(error), 0.9);
    INDArray z = SO3.penalty(error);
    INDArray e = SO3.mapE(error);
    double sigma = SHORT.g();
    // P₀ = ½I and R̂₀ = I.
    assertClose(audit.delta().slice(0), matvec(transpose(e), z).mul(sigma), 1e-14);
    assertClose(
        audit.epsilon().slice(0), cross(SHORT.references(), matvec(e, z)).div(-2 * sigma), 1e-14);
    assertThat(audit.table().doubleColumn("storage").get(0))
        .isCloseTo(0.81 * 2 * z.mul(z).sumNumber().doubleValue(), within(1e-14));
  }

  @Test
  void whiteNoiseSuppliesUnitPowerOnEachAxis() {
    Audit audit = Audit.simulated(Filters.game(), Scenario.caseB(), 0.9, 1);
    assertThat(audit.table().doubleColumn("disturbance_energy").max())
        .isCloseTo(9 * 30, within(8.0));
  }

  @Test
  void aDivergedFilterFailsAndOneWithoutAGainIsRefused() {
    Audit escaped = Audit.worstCase(Filters.hInfinity(0.3).withEscapeAllowed(), SHORT, 10);
    assertThat(escaped.holds()).isFalse();
    assertThat(escaped.notes()).singleElement().asString().contains("escaped");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Audit.worstCase(Filters.triad(), SHORT, 0.9))
        .withMessageContainingAll("no gain", "Audit.search");
  }

  private static Scenario quietFrom(double degrees, INDArray axis) {
    return SHORT
        .withDuration(1)
        .withoutNoise()
        .withInitialAttitude(SO3.fromAxisAngle(axis, Math.toRadians(degrees)));
  }

  @Test
  void aStepInWhichTheErrorChangesMuchIsCutShorter() {
    Audit overshot =
        Audit.simulated(
            Filters.hInfinity(0.6).withInitialGain(100), quietFrom(85, vector(1, 0, 1)), 0.6, 1);
    assertThat(overshot.peakGain()).isCloseTo(0.51, within(0.01));
    assertThat(overshot.holds()).isTrue();
    assertThat(overshot.notes()).singleElement().asString().contains("0.756");
    Audit missed =
        Audit.simulated(
            Filters.hInfinity(0.7).withInitialGain(100), quietFrom(80, vector(1, 0, 0)), 0.7, 1);
    assertThat(missed.peakGain()).isCloseTo(0.56, within(0.01));
  }

  @Test
  @Tag("slow")
  void everyAuditIsThatOfAFineStepOrSaysThatItIsNot() {
    SplittableRandom random = new SplittableRandom(1);
    DirectionFilter[] filters = {Filters.mekf(), Filters.hInfinity(0.6), Filters.game()};
    for (int trial = 0; trial < 12; trial++) {
      DirectionFilter filter =
          filters[trial % 3].withInitialGain(Math.pow(10, random.nextDouble(-1, 2.5)));
      Scenario coarse =
          quietFrom(random.nextDouble(5, 120), SO3.axis(SO3.random(trial))).withDuration(0.3);
      boolean opposed = trial % 2 == 0;
      Function<Scenario, Audit> audit =
          s -> opposed ? Audit.worstCase(filter, s, 9) : Audit.simulated(filter, s, 9, 1);
      Audit fine = audit.apply(coarse.withStep(1e-5));
      assertThat(fine.notes()).isEmpty();
      assertThat(audit.apply(coarse).trusted()).isTrue();
      assertThat(audit.apply(coarse).peakGain()).isCloseTo(fine.peakGain(), withinPercentage(3));
    }
  }

  @Test
  void aFilterThatMayDependOnItsStepIsDoubtedAndTheCureWorks() {
    Scenario start = quietFrom(80, vector(1, 0, 0));
    DirectionFilter eager = Filters.mekfWithBias().withBiasNoise(1e-9, 0);
    Audit doubted = Audit.simulated(eager, start, 0.9, 1);
    assertThat(doubted.trusted()).isFalse();
    assertThat(doubted.holds()).isFalse();
    assertThat(doubted.notes()).singleElement().asString().contains("cannot be trusted");
    Audit cured = Audit.simulated(eager.withInitialSpread(0.05), start, 0.9, 1);
    assertThat(cured.trusted()).isTrue();
    // A covariance of 0.05² stands for P₀ = 0.25.
    assertThat(cured.peakGain())
        .isCloseTo(
            Audit.simulated(Filters.mekf().withInitialGain(0.25), start, 0.9, 1).peakGain(),
            withinPercentage(2));
  }

  @Test
  void theChordalFiltersOwnSumsStandAndSayWhenTheStepMatters() {
    Scenario start = quietFrom(80, vector(1, 0, 0));
    Function<DirectionFilter, Audit> audit =
        filter -> Audit.simulated(filter, start, 0.9, 1).withPenalty(Audit.Penalty.CHORDAL);
    Audit eager = audit.apply(Filters.chordal(0.9).withInitialGain(100));
    assertThat(eager.table().rowCount()).isEqualTo(start.size());
    assertThat(eager.notes()).singleElement().asString().contains("sums over the rows");
    assertThat(audit.apply(Filters.chordal(0.9).withInitialGain(0.5)).notes()).isEmpty();
    assertThat(audit.apply(Filters.chordal(0.9)).notes()).isEmpty();
    assertThat(Audit.simulated(Filters.chordal(), start, 0.9, 1).holds()).isTrue();
  }

  @Test
  void anyFilterIsAuditedByEitherPenalty() {
    Filter frozen =
        new Filter() {
          @Override
          public String name() {
            return "Frozen";
          }

          @Override
          public Estimate run(Recording recording) {
            return Estimate.of(name(), recording.time(), SO3.exp(zeros(recording.size(), 3)));
          }
        };
    Scenario still = quietFrom(120, vector(0, 0, 1)).withRate(t -> new double[3]).withDuration(4);
    Audit sine = Audit.simulated(frozen, still, 1, 1);
    Audit chordal = sine.withPenalty(Audit.Penalty.CHORDAL);
    assertThat(sine.table().doubleColumn("error_energy").max()).isCloseTo(3, within(1e-12));
    assertThat(chordal.table().doubleColumn("error_energy").max()).isCloseTo(12, within(1e-12));
    assertThat(chordal.peakGain()).isCloseTo(2, within(1e-12)); // √t, since P₀ = I.
  }

  @Test
  @Tag("slow")
  void theMidpointLiarForcesRootTwoOnEveryFilter() {
    Scenario skewed =
        Scenario.caseA().withReferences(matrix(0, 0, 1, 0, 1.2, 0.9)).withNoise(0.5, 0.3, 0.4);
    for (Scenario scenario : new Scenario[] {Scenario.caseA(), skewed}) {
      double limit = scenario.chordalGammaFloor();
      Scenario longRun = scenario.withStep(0.1).withDuration(300);
      for (DirectionFilter filter :
          List.of(
              Filters.triad(),
              Filters.wahba(),
              Filters.mahony(),
              Filters.mahonyWithBias(1, 0.3),
              Filters.madgwick(0.1),
              Filters.mekf(),
              Filters.mekfWithBias(),
              Filters.usque(),
              Filters.hInfinity(limit),
              Filters.game(),
              Filters.gameAsPrinted(),
              Filters.hInfinityGame(limit),
              Filters.mixed(0.9 * limit),
              Filters.chordal(),
              Filters.chordalSmoother())) {
        Audit audit = Audit.midpointLiar(filter, longRun, limit);
        assertThat(audit.table().rowCount()).as("%s", audit).isGreaterThan(3000);
        assertThat(audit.finalGain()).as("%s", filter).isGreaterThan(0.99 * limit);
      }
      assertThat(Audit.midpointLiar(Filters.chordal(1.01 * limit), longRun, limit).finalGain())
          .isBetween(0.9999 * limit, 1.011 * limit);
    }
  }

  @Test
  void theFirstRowsOfTheChordalFilterAreWithinItsConstant() {
    Scenario circle = quietFrom(0, vector(1, 0, 0)).withDuration(0.99);
    Audit audit = Audit.midpointLiar(Filters.chordal(0.9), circle, 0.9);
    assertThat(audit.peakGain()).isCloseTo(2 * circle.gammaFloor(), within(1e-3));
    assertThat(audit.notes()).singleElement().asString().contains("13 dt/3");
    assertThat(Audit.midpointLiar(Filters.chordal(1.03), circle, 1.03).holds()).isTrue();
  }

  @Test
  @Tag("slow")
  void theSearchFindsTheSmallErrorWorstCaseAndBreaksWhatCanBeBroken() {
    Scenario home = Scenario.caseA().withInitialAngle(0).withStep(0.05).withDuration(40);
    Audit local = Audit.search(Filters.mekf(), home, 0.9, 150).withPenalty(Audit.Penalty.SINE);
    assertThat(local.peakGain()).isGreaterThan(0.95 * home.chordalGammaFloor());
    assertThat(Audit.search(Filters.hInfinity(0.9), home, 0.9, 150).holds()).isFalse();
    Audit kept = Audit.search(Filters.chordal(0.9).withInitialGain(0.5), home, 0.9, 150);
    assertThat(kept.peakGain()).isBetween(0.72, 0.9);
  }

  @Test
  void referencesMayMoveAndVanish() {
    Scenario orbit =
        SHORT.withMovingReferences(
            t -> Matrix.of(2, 3, Math.cos(t), Math.sin(t), 0, 0, t < 4 ? 0 : Double.NaN, 1));
    Audit audit =
        Audit.simulated(Filters.chordal(2), orbit, 2, 1).withPenalty(Audit.Penalty.CHORDAL);
    assertClose(
        Filters.mekf().run(audit.recording()).attitudes(),
        Filters.mekf().run(orbit.simulate(1)).attitudes(),
        0);
    assertThat(audit.holds()).isTrue();
    assertThat(Audit.worstCase(Filters.mekf(), orbit, 2).epsilon().getDouble(450, 1, 0)).isZero();
  }
}
