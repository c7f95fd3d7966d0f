package so3lab.filter.chordal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import so3lab.filter.Filters;
import so3lab.simulation.Scenario;
import so3lab.study.Audit;

/** The results of docs/guarantee.md, on seeded random duels. */
class GuaranteeTest {
  private static final int ROWS = 150;

  private static Duel[] duels(int count, int fewestDirections, Consumer<Duel> setting) {
    return LongStream.range(0, count)
        .mapToObj(
            seed -> {
              Duel duel = new Duel(seed, fewestDirections);
              setting.accept(duel);
              return duel.play(ROWS);
            })
        .toArray(Duel[]::new);
  }

  @Test
  void theLedgerHoldsAfterEveryRow() {
    assertThat(duels(300, 1, unused -> {}))
        .allMatch(duel -> duel.largestGap <= 1e-9)
        .anyMatch(duel -> duel.hedges > ROWS / 2)
        .anyMatch(duel -> duel.hedges == 0);
  }

  @Test
  void theLedgerIsAnEqualityIfNothingIsForgotten() {
    Consumer<Duel> exactGyro =
        duel -> {
          duel.g = 0;
          duel.honestGyro = true;
        };
    assertThat(duels(50, 1, exactGyro))
        .allMatch(duel -> duel.largestGap <= 1e-9 && duel.leastGap >= -1e-9);
  }

  @Test
  void theLedgerFailsWithoutStepFive() {
    assertThat(duels(50, 1, duel -> duel.pays = false))
        .filteredOn(duel -> duel.largestGap > 0.01)
        .hasSizeGreaterThan(10);
  }

  @Test
  void theLedgerFailsWithoutStepTwo() {
    assertThat(duels(50, 1, duel -> duel.forgets = false))
        .filteredOn(duel -> duel.largestGap > 0.01)
        .hasSizeGreaterThan(2);
  }

  private static void everyDirection(Duel duel) {
    duel.dropouts = false;
    duel.movingReferences = false;
  }

  @Test
  void fromTwiceTheFloorTheMarginNeverFalls() {
    Consumer<Duel> complete = GuaranteeTest::everyDirection;
    assertThat(duels(50, 2, complete.andThen(duel -> duel.gamma = 2 * duel.floor)))
        .allMatch(duel -> duel.largestFall <= 1e-12);
    assertThat(duels(50, 2, complete.andThen(duel -> duel.gamma = 1.98 * duel.floor)))
        .anyMatch(duel -> duel.largestFall > 1e-4);
  }

  @Test
  void justAboveRootTwoTheMarginKeepsAboveItsConstant() {
    Consumer<Duel> atTheLimit =
        duel -> {
          everyDirection(duel);
          // The root of γ²/γ*² = 2 + 13 (g dt / γ)².
          double reach = duel.g * duel.longestStep / duel.floor;
          duel.gamma = duel.floor * Math.sqrt(1 + Math.sqrt(1 + 13 * reach * reach));
        };
    assertThat(duels(100, 2, atTheLimit))
        .allMatch(duel -> dip(duel) <= ChordalKernel.ADDITIVE_STEPS)
        .anyMatch(duel -> dip(duel) > 1.5);
  }

  /** Returns what the least margin adds to the bound, in longest steps. */
  private static double dip(Duel duel) {
    return -duel.leastMargin * duel.gamma * duel.gamma / duel.longestStep;
  }

  @Test
  void atRootTwoExactlyTheMarginSinksForEver() {
    Scenario slow = Scenario.caseA().withStep(0.1).withDuration(200);
    double gamma = slow.chordalGammaFloor();
    var lies = Audit.midpointLiar(Filters.mekf(), slow, gamma).recording();
    var margin = Filters.chordal(gamma).run(lies).table().doubleColumn("margin");
    assertThat((margin.get(2000) - margin.get(1000)) / 100)
        .isCloseTo(-Math.pow(slow.g() * 0.1 / (gamma * gamma), 2) / 2, withinPercentage(2));
  }
}
