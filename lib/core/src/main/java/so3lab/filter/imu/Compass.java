package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;
import static so3lab.filter.imu.States.FIELD;
import static so3lab.filter.imu.States.OFFSET;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import so3lab.filter.imu.Hypothesis.Claim;
import so3lab.filter.linear.LinearState;
import so3lab.filter.strapdown.IntervalSums;

/**
 * Chooses between accounts of the magnetometer by their likelihood. The leader gives the heading.
 * It begins by taking the sensor for calibrated, beside a rival that does not. When no account fits
 * a reading, two more split from the leader: that the offset has changed, and that the field has.
 * They predict alike until the body turns, so neither wins before motion has parted them. If the
 * disturbance passes, the leader fits again, and they are dropped.
 */
final class Compass {
  /** A lead in log likelihood that settles a question: odds of 20,000 to 1. */
  private static final double DECISIVE = 10;

  /** The lead that shows a sensor to be uncalibrated, which many are: odds of 20 to 1. */
  private static final double LIKELY = 3;

  /**
   * A new field is north once it has held this long, s, or longer than the old: few passings do.
   */
  static final double ADOPTION_TIME = 20;

  /** The time, s, for which an account must fit to be more than chance: a few disturbances. */
  private static final double SETTLING_TIME = 2;

  /** A field with a smaller horizontal share than this points to no north: a dip of 88°. */
  private static final double LEAST_HORIZONTAL = 0.03;

  /** The leader, then its rivals. */
  final List<Hypothesis> hypotheses = new ArrayList<>();

  /** A state whose offset and soft iron are the best first guess, if a first pass has found one. */
  double[] guess;

  /** Whether the last reading was disturbed, and whether any has shown north. */
  boolean rejected;

  boolean hasNorth;

  /** Whether the strapdown has started afresh since the last reading. */
  boolean lost = true;

  int newFields;
  int newOffsets;

  private final Parameters settings;
  private final boolean softIron;
  private final boolean taped;

  /** The fading peak of the motion, from 0 to 1. */
  private double stirred;

  Compass(Parameters settings, boolean softIron, boolean taped) {
    this.settings = settings;
    this.softIron = softIron;
    this.taped = taped;
    hypotheses.add(new Hypothesis(new FieldModel(settings, softIron, taped), null));
  }

  Hypothesis leader() {
    return hypotheses.get(0);
  }

  /** Takes the mean reading over dt, which sets the field afresh while the tilt is being found. */
  void measure(IntervalSums in, double dt, boolean levelling) {
    stirred = Math.max(in.motion(), stirred * SETTLING_TIME / (SETTLING_TIME + dt));
    if (lost || levelling) {
      boolean unproven = leader().score == 0 || rival(Claim.UNCALIBRATED) != null;
      hypotheses.subList(1, hypotheses.size()).clear();
      leader().model.findField(in);
      if (guess != null && leader().score == 0) {
        leader().model.doubtCalibration(in, guess);
        leader().uncalibrated = true;
      } else if (unproven) {
        doubtCalibration(in);
      }
      lost = false;
    } else {
      boolean fits = false;
      for (Hypothesis h : hypotheses) {
        h.measure(in, dt);
        fits |= h.fits && (h == leader() || h.claim != Claim.UNCALIBRATED);
      }
      if (hypotheses.size() > 1) {
        judge(in);
      }
      if (!fits) {
        challenge(in);
      }
    }
    FieldModel model = leader().model;
    rejected = model.room.isDisturbed();
    // An error of tilt lends even a vertical field a horizontal part.
    hasNorth |= model.level() > LEAST_HORIZONTAL + Math.min(Math.sqrt(model.tiltVariance()), 0.1);
  }

  /** Takes note of rest, in which whatever an untested rival seems to learn is noise. */
  void rest(IntervalSums in) {
    if (isUntested() && in.field.measured()) {
      hypotheses.remove(rival(Claim.UNCALIBRATED));
      doubtCalibration(in);
    }
  }

  /** Returns whether no motion has yet shown if the sensor is calibrated. */
  boolean isUntested() {
    Hypothesis rival = rival(Claim.UNCALIBRATED);
    return rival != null && !rival.model.showsField();
  }

  /** Returns the likeliest rival with this claim, or null. */
  private Hypothesis rival(Claim claim) {
    Hypothesis best = null;
    for (int i = 1; i < hypotheses.size(); i++) {
      Hypothesis h = hypotheses.get(i);
      best = h.claim == claim && (best == null || h.score > best.score) ? h : best;
    }
    return best;
  }

  private Hypothesis split(Claim claim) {
    Hypothesis rival = new Hypothesis(new FieldModel(settings, softIron, taped), claim);
    rival.model.set(leader().model);
    rival.score = leader().score;
    rival.held = claim == Claim.FIELD ? 0 : leader().held;
    rival.uncalibrated = leader().uncalibrated || claim == Claim.UNCALIBRATED;
    hypotheses.add(rival);
    return rival;
  }

  private void doubtCalibration(IntervalSums in) {
    split(Claim.UNCALIBRATED).model.doubtCalibration(in, null);
  }

  /** Replaces the rivals with ones that begin at this reading. One proven field may wait on. */
  private void challenge(IntervalSums in) {
    Hypothesis leader = leader();
    Hypothesis field = rival(Claim.FIELD);
    Hypothesis waiting =
        field != null && field.proven > Math.max(SETTLING_TIME, field.refused) ? field : null;
    Hypothesis untested = rival(Claim.UNCALIBRATED);
    // If neither change has explained the readings for so long, both may have been wrong.
    boolean afresh =
        leader.refused > patience() && (untested == null || untested.refused > untested.proven);
    hypotheses.removeIf(
        h -> h != leader && h != waiting && h.claim != Claim.FORMER && (h != untested || afresh));
    split(Claim.OFFSET).model.findOffset(in);
    Hypothesis moved = split(Claim.FIELD);
    moved.blamesGyro = stirred > 1.0 / 2 && leader.model.room.keepsShape();
    moved.model.findField(in);
    moved.model.doubtVerticalBias(in);
    if (afresh) {
      Hypothesis rival = split(Claim.UNCALIBRATED);
      rival.held = 0;
      rival.model.doubtCalibration(in, null);
      rival.model.doubtVerticalBias(in);
    }
  }

  /** Returns how long, s, a new field must hold. */
  private double patience() {
    return Math.min(ADOPTION_TIME, leader().held);
  }

  /** Returns how near a new field is to being north, which it is at 1. */
  private double progress(Hypothesis field) {
    // At rest, where the gyro holds the heading, a magnet may lie beside the sensor for long.
    double resting = 3 * Math.max(leader().held, SETTLING_TIME);
    return Math.max(field.proven / Math.max(patience(), SETTLING_TIME), field.held / resting);
  }

  /** Lets a rival that has won take the lead, and drops those that have lost. */
  private void judge(IntervalSums in) {
    for (int i = 1; i < hypotheses.size(); i++) {
      if (wins(hypotheses.get(i))) {
        crown(hypotheses.get(i), in);
      }
    }
    Hypothesis former = rival(Claim.FORMER);
    if (former != null) {
      former.score = Math.max(former.score, leader().score - DECISIVE);
    }
    for (int i = hypotheses.size() - 1; i > 0; i--) {
      if (loses(hypotheses.get(i))) {
        hypotheses.remove(i);
      }
    }
  }

  private void crown(Hypothesis winner, IntervalSums in) {
    newFields += winner.claim == Claim.FIELD && patience() > SETTLING_TIME ? 1 : 0;
    newOffsets +=
        winner.claim == Claim.OFFSET
                || (winner.claim == Claim.FORMER && winner.model.isFarFrom(leader().model))
            ? 1
            : 0;
    // What the winner overturns may yet prove right: the field that had held for longest, or a
    // calibrated sensor whose offset changed just as it began to turn.
    Hypothesis former = rival(Claim.FORMER);
    if (winner.claim == Claim.UNCALIBRATED && winner.held > winner.proven + SETTLING_TIME) {
      former = rival(Claim.OFFSET);
    } else if (winner.claim != Claim.OFFSET
        && (former == null || former == winner || former.held < leader().held)) {
      former =
          leader().held > SETTLING_TIME
                  && (winner.claim != Claim.UNCALIBRATED || leader().uncalibrated)
              ? leader()
              : null;
    }
    // A new field says nothing of whether the sensor was calibrated.
    Hypothesis untested = winner.claim == Claim.FIELD ? rival(Claim.UNCALIBRATED) : null;
    hypotheses.clear();
    hypotheses.add(winner);
    if (untested != null && untested.score > winner.score - DECISIVE) {
      hypotheses.add(untested);
    } else if (untested != null) {
      doubtCalibration(in);
    }
    if (former != null) {
      former.claim = Claim.FORMER;
      hypotheses.add(former);
    }
  }

  private boolean loses(Hypothesis rival) {
    Hypothesis leader = leader();
    double lead = rival.score - leader.score;
    return switch (rival.claim) {
      case OFFSET, FIELD -> lead < (leader.refused > 0 || !leader.fits ? -DECISIVE : DECISIVE);
      // Its three free parameters alone set it back by about that much, even when it is right.
      case UNCALIBRATED ->
          lead < -2 * DECISIVE
              || (rival.model.showsOffset()
                  && rival.model.calibrationDistance(leader.model) < DECISIVE);
      case FORMER ->
          Math.max(rival.refused, leader.held - rival.held)
              > Math.min(rival.held, 3 * ADOPTION_TIME);
    };
  }

  private boolean wins(Hypothesis rival) {
    double lead = Double.POSITIVE_INFINITY;
    for (Hypothesis other : hypotheses) {
      boolean untested = other != leader() && other.claim == Claim.UNCALIBRATED;
      if (other != rival
          && (!untested || other.model.showsField() || rival.claim == Claim.OFFSET)) {
        // That claim includes a change of the offset, which need only do as well.
        double allowance = untested && rival.claim == Claim.OFFSET ? DECISIVE : 0;
        lead = Math.min(lead, rival.score - other.score + allowance);
      }
    }
    double distance = rival.model.calibrationDistance(leader().model);
    if (rival.model.room.isDisturbed()) {
      return false;
    }
    boolean tested = rival.proven > Math.min(SETTLING_TIME, leader().held);
    boolean beatsLeader = rival.score > leader().score + DECISIVE;
    return switch (rival.claim) {
      case OFFSET -> tested && lead > DECISIVE && distance > LIKELY;
      case UNCALIBRATED ->
          tested
              && lead > LIKELY
              && distance > 2 * (rival.model.isFarFrom(leader().model) ? LIKELY : DECISIVE)
              && (rival.model.showsField() || rival.proven > SETTLING_TIME)
              && rival.held + SETTLING_TIME > patience();
      case FIELD -> lead > -DECISIVE && beatsLeader && progress(rival) > 1;
      case FORMER -> lead > -DECISIVE && beatsLeader;
    };
  }

  /**
   * Returns a rival's probability over the leader's, if it doubts the calibration or makes this
   * claim.
   */
  private double odds(Hypothesis rival, Claim counted) {
    if (rival.claim != Claim.UNCALIBRATED && rival.claim != counted) {
      return 0;
    }
    double lead = rival.score - leader().score;
    return switch (rival.claim) {
      case FORMER -> 0;
      case OFFSET -> Math.exp(Math.min(lead, 0));
      case UNCALIBRATED -> Math.exp(Math.min(lead, LIKELY));
      case FIELD -> lead > 0 ? square(Math.min(1, progress(rival))) : 0;
    };
  }

  /**
   * Returns the variance, rad², that the rivals add to the leader's heading.
   *
   * @param changes whether to count those that claim a recent change, and so say nothing of the
   *     past
   */
  double headingDoubt(boolean changes) {
    LinearState leader = leader().model.riccati;
    double sum = 0;
    double total = 1;
    for (int i = 1; i < hypotheses.size(); i++) {
      Hypothesis rival = hypotheses.get(i);
      LinearState state = rival.model.riccati;
      double odds = odds(rival, changes ? Claim.FIELD : null);
      double apart = FieldModel.bearing(state) - FieldModel.bearing(leader);
      double variance =
          rival.model.showsField() ? FieldModel.bearingVariance(state) : Solution.UNIFORM;
      sum += odds * (variance + square(Math.IEEEremainder(apart, 2 * Math.PI)));
      total += odds;
    }
    return sum / total;
  }

  /** Writes the variances that the rivals add to the leader's offset, in the same way. */
  void offsetDoubt(boolean changes, double[] out) {
    Arrays.fill(out, 0);
    for (int k = 1; k < hypotheses.size(); k++) {
      Hypothesis rival = hypotheses.get(k);
      LinearState state = rival.model.riccati;
      double odds = odds(rival, changes ? Claim.OFFSET : null);
      for (int i = 0; i < 3; i++) {
        double apart = state.x[OFFSET + i] - leader().model.riccati.x[OFFSET + i];
        out[i] += odds / (1 + odds) * (state.variance(OFFSET + i) + square(apart));
      }
    }
  }
}
