package so3lab.filter.imu;

import so3lab.filter.strapdown.IntervalSums;

/** One account of the magnetometer's readings, and how well it has done. */
final class Hypothesis {
  /** What a hypothesis holds to differ from the one that it split from. */
  enum Claim {
    /** The offset has changed, and the field is as it was. */
    OFFSET,
    /** The field has changed or the heading was lost, and the offset is as it was. */
    FIELD,
    /** The sensor was never calibrated, so neither was what it seemed. */
    UNCALIBRATED,
    /** The field that held before the leader's is the true one after all. */
    FORMER
  }

  final FieldModel model;
  Claim claim;

  /** The log likelihood of all readings so far. */
  double score;

  /** For how long, s, its field has fitted: in all, and while motion put it to the test. */
  double held;

  double proven;

  /** For how much longer, s, it has lately been disturbed than not. */
  double refused;

  /** Whether it holds that the gyro lost the heading, which rest can confirm as well as motion. */
  boolean blamesGyro;

  /** Whether it descends from the claim that the sensor was never calibrated. */
  boolean uncalibrated;

  /** Whether the last reading fitted. */
  boolean fits;

  Hypothesis(FieldModel model, Claim claim) {
    this.model = model;
    this.claim = claim;
  }

  /** Takes the mean reading over dt. */
  void measure(IntervalSums in, double dt) {
    score += model.measure(in, dt);
    fits = model.room.fits(in.motion());
    if (model.room.isDisturbed()) {
      refused += dt;
    } else {
      refused = Math.max(0, refused - dt);
      held += dt;
      proven += dt * (blamesGyro ? 1 : in.motion());
    }
  }
}
