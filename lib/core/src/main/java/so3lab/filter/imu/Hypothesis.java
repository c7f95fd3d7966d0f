package so3lab.filter.imu;

import so3lab.filter.strapdown.IntervalSums;

/** One account of the magnetometer's readings, with a record of how well it has done. */
final class Hypothesis extends FieldModel {
  /** What a hypothesis holds to differ from the one that it split from. */
  enum Claim {
    /** The sensor was never calibrated, so neither offset nor field was what it seemed. */
    UNCALIBRATED,
    /** The offset has changed, and the field is as it was. */
    OFFSET,
    /** The field has changed or the heading was lost, and the offset is as it was. */
    FIELD,
    /** The field that held before the leader's is the true one after all. */
    FORMER
  }

  /** Null for the first, which takes the sensor for calibrated. */
  Claim claim;

  /** The log likelihood of all readings so far. */
  double score;

  /** For how long, s, its field has fitted. */
  double held;

  /** For how long, s, it has fitted while motion put it to the test, and for how long it must. */
  double tested;

  double probation;

  /** The share, from 0 to 1, with which time at rest counts as a test. */
  double restWeight;

  /** For how much longer, s, it has lately been disturbed than not. */
  double rejected;

  /** Whether it descends from the claim that the sensor was never calibrated. */
  boolean uncalibrated;

  /** Whether the last reading fitted. */
  boolean fits = true;

  Hypothesis(Parameters settings, Fusion.Pass pass) {
    super(settings, pass);
  }

  /** Returns whether its claim is about the field, and not the sensor. */
  boolean claimsField() {
    return claim == Claim.FIELD || claim == Claim.FORMER;
  }

  /** Returns the lead that it needs. Many sensors are uncalibrated, so odds of 20 to 1 will do. */
  double margin() {
    return claim == Claim.FIELD ? 0 : claim == Claim.UNCALIBRATED ? 3 : Compass.DECISIVE;
  }

  /** Takes the mean reading over dt. */
  void test(IntervalSums in, double dt) {
    score += measure(in, dt);
    fits = room.fits(in.motion());
    if (room.isDisturbed()) {
      rejected += dt;
    } else {
      rejected = Math.max(0, rejected - dt);
      held += dt;
      tested += dt * Math.max(in.motion(), restWeight);
    }
  }
}
