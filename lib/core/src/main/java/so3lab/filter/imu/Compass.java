package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.OFFSET;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import so3lab.filter.imu.Hypothesis.Claim;
import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;

/**
 * A multiple-hypothesis test between accounts of the magnetometer. The leader gives the heading,
 * and has at most one rival for each {@link Claim}.
 *
 * <ol>
 *   <li>The first leader takes the sensor for calibrated, beside a rival that does not. When a
 *       reading does not fit it, new rivals split from it, in place of those that failed too.
 *   <li>The likeliest, less its claim's margin, takes the lead once it has served its probation.
 *   <li>A rival is dropped when it falls decisively behind, or has nothing left to explain.
 * </ol>
 */
final class Compass {
  /** A lead in log likelihood that settles a question: odds of 20,000 to 1. */
  static final double DECISIVE = 10;

  /** A new field is north once it has held this long, s, or longer than the old one did. */
  static final double ADOPTION_TIME = 20;

  /** The time, s, for which an account must fit to be more than chance: a few disturbances. */
  private static final double SETTLING_TIME = 2;

  /** A field with a smaller horizontal share than this points to no north: a dip of 88°. */
  private static final double LEAST_HORIZONTAL = 0.03;

  Hypothesis leader;
  final Map<Claim, Hypothesis> rivals = new EnumMap<>(Claim.class);

  /** A state whose offset and soft iron are the best first guess, if a first pass has found one. */
  double[] guess;

  /** Whether the last reading was disturbed, and whether any has shown north. */
  boolean rejected;

  boolean hasNorth;

  /** Whether the strapdown has started afresh since the last reading. */
  boolean lost = true;

  int newFields;
  int newOffsets;

  /** The angle, rad, of the recent turns about the vertical. */
  private double turned;

  private final Parameters settings;
  private final Fusion.Pass pass;

  Compass(Parameters settings, Fusion.Pass pass) {
    this.settings = settings;
    this.pass = pass;
    leader = new Hypothesis(settings, pass);
  }

  /** Takes the mean reading over dt, which sets the field afresh while the tilt is being found. */
  void measure(IntervalSums in, double dt, boolean levelling) {
    turned = turned * SETTLING_TIME / (SETTLING_TIME + dt) + Math.abs(in.worldRate.z) * dt;
    if (lost || levelling) {
      boolean first = leader.score == 0;
      boolean inDoubt = first || rivals.containsKey(Claim.UNCALIBRATED);
      rivals.clear();
      leader.findField(in);
      if (first && guess != null) {
        leader.findCalibration(in, guess);
        leader.uncalibrated = true;
      } else if (inDoubt) {
        doubtCalibration(in);
      }
      leader.held += first ? dt : 0;
      lost = false;
    } else {
      leader.test(in, dt);
      rivals.values().forEach(rival -> rival.test(in, dt));
      judge(in);
      if (!leader.fits) {
        challenge(in);
      }
    }
    rejected = leader.room.isDisturbed();
    // An error of tilt lends even a vertical field a horizontal part.
    hasNorth |= leader.level() > LEAST_HORIZONTAL + Math.min(Math.sqrt(leader.tiltVariance()), 0.1);
  }

  /** Takes note of rest, in which whatever an untested rival seems to learn is noise. */
  void rest(IntervalSums in) {
    if (isUntested() && in.field.measured()) {
      doubtCalibration(in);
    }
  }

  /** Returns whether no motion has yet shown if the sensor is calibrated. */
  boolean isUntested() {
    Hypothesis rival = rivals.get(Claim.UNCALIBRATED);
    return rival != null && !rival.showsField();
  }

  private Hypothesis split(Claim claim, double probation) {
    Hypothesis rival = new Hypothesis(settings, pass);
    rival.claim = claim;
    rival.set(leader);
    rival.score = leader.score;
    rival.held = claim == Claim.FIELD ? 0 : leader.held;
    rival.probation = probation;
    rival.uncalibrated = leader.uncalibrated || claim == Claim.UNCALIBRATED;
    rivals.put(claim, rival);
    return rival;
  }

  private void doubtCalibration(IntervalSums in) {
    split(Claim.UNCALIBRATED, SETTLING_TIME / 2).findCalibration(in, null);
  }

  /** Returns whether a claim has no rival with a better record than a new one would have. */
  private boolean isVacant(Claim claim) {
    Hypothesis rival = rivals.get(claim);
    return rival == null || (!rival.fits && rival.tested < SETTLING_TIME + rival.rejected);
  }

  /** Raises rivals that begin at this reading. */
  private void challenge(IntervalSums in) {
    double patience = Math.min(ADOPTION_TIME, Math.max(leader.held, SETTLING_TIME));
    if (isVacant(Claim.OFFSET)) {
      split(Claim.OFFSET, SETTLING_TIME).findOffset(in);
    }
    if (isVacant(Claim.FIELD)) {
      Hypothesis rival = split(Claim.FIELD, patience);
      // At rest a magnet may lie beside the sensor for long. But a field that a turn has left with
      // its strength and dip is the gyro's error, which rest confirms as well as motion does.
      boolean gyroSlipped = leader.room.isOnlyTurned(turned);
      rival.restWeight = gyroSlipped ? 1 : patience / (3 * Math.max(leader.held, patience));
      // The misfits that an earlier rival has explained must not count against this one alone.
      rivals.values().forEach(h -> rival.room.usual = Math.min(rival.room.usual, h.room.usual));
      rival.findField(in);
      rival.doubtBias(in, 2);
    }
    // If neither change has explained the readings for so long, both may have happened.
    if (leader.rejected > patience && isVacant(Claim.UNCALIBRATED)) {
      Hypothesis rival = split(Claim.UNCALIBRATED, patience);
      rival.held = 0;
      rival.findCalibration(in, null);
      rival.doubtBias(in, 2);
    }
  }

  private void judge(IntervalSums in) {
    Hypothesis best = leader;
    double bestScore = leader.score;
    for (Hypothesis rival : rivals.values()) {
      if (rival.claim == Claim.FORMER) {
        // It may be right again at any time, so it never falls further behind.
        rival.score = Math.max(rival.score, leader.score - DECISIVE);
      }
      double score = rival.score - rival.margin();
      // A calibration that differs by no more than a room could feign is not a candidate.
      if (score > bestScore && (rival.claimsField() || rival.differsFrom(leader))) {
        best = rival;
        bestScore = score;
      }
    }
    for (Hypothesis rival : rivals.values()) {
      // A field that has held for twice its probation need only beat the leader: an account that is
      // likelier still, but that no motion tests, must not hold it back for ever.
      boolean overdue = rival.claimsField() && rival.tested >= 2 * rival.probation;
      boolean leads = overdue ? rival.score - rival.margin() > leader.score : rival == best;
      if (leads && rival.tested >= rival.probation && !rival.room.isDisturbed()) {
        promote(rival, in);
        break;
      }
    }
    rivals.values().removeIf(this::isRefuted);
  }

  private void promote(Hypothesis winner, IntervalSums in) {
    boolean inDoubt = winner.claimsField() && rivals.containsKey(Claim.UNCALIBRATED);
    newFields += winner.claim == Claim.FIELD && leader.held > SETTLING_TIME ? 1 : 0;
    newOffsets += winner.claim == Claim.OFFSET ? 1 : 0;
    // Of the fields that are given up, the one that held for longest may yet prove right.
    Hypothesis former = rivals.get(Claim.FORMER);
    if (winner.claimsField() && (former == null || former == winner || former.held < leader.held)) {
      former = leader;
    }
    rivals.clear();
    leader = winner;
    if (former != null) {
      former.claim = Claim.FORMER;
      former.probation = 0;
      rivals.put(Claim.FORMER, former);
    }
    if (inDoubt) {
      doubtCalibration(in);
    }
  }

  private boolean isRefuted(Hypothesis rival) {
    double lead = rival.score - leader.score;
    return switch (rival.claim) {
      case OFFSET, FIELD -> lead < (leader.rejected > 0 || !leader.fits ? -DECISIVE : DECISIVE);
      // Its three free parameters alone set it back by about that much, even when it is right.
      case UNCALIBRATED ->
          lead < -2 * DECISIVE || (rival.showsOffset() && !rival.differsFrom(leader));
      case FORMER ->
          Math.max(rival.rejected, leader.held - rival.held)
              > Math.min(rival.held, 3 * ADOPTION_TIME);
    };
  }

  /**
   * Writes the variances that the rivals add to the leader's offset, and returns that which they
   * add to its heading, rad².
   *
   * @param changes whether to count those that claim a recent change, which say nothing of the past
   */
  double doubt(boolean changes, double[] offset) {
    LinearState own = leader.riccati;
    Arrays.fill(offset, 0);
    double heading = 0;
    double total = 1;
    for (Hypothesis rival : rivals.values()) {
      LinearState state = rival.riccati;
      // A claim of change counts as far as it has served its probation.
      double served = changes ? Math.min(1, rival.tested / (rival.probation + Fusion.INTERVAL)) : 0;
      double odds = Math.exp(Math.min(0, rival.score - leader.score));
      odds *= rival.claim == Claim.UNCALIBRATED ? 1 : square(served);
      double apart = FieldModel.bearing(state) - FieldModel.bearing(own);
      double variance = rival.showsField() ? FieldModel.bearingVariance(state) : Solution.UNIFORM;
      heading += odds * (variance + square(Math.IEEEremainder(apart, 2 * Math.PI)));
      total += odds;
      for (int i = OFFSET; i < OFFSET + 3; i++) {
        offset[i - OFFSET] +=
            odds / (1 + odds) * (state.variance(i) + square(state.x[i] - own.x[i]));
      }
    }
    return heading / total;
  }
}
