package so3lab.filter.strapdown;

import so3lab.internal.algebra.Vec3;

/**
 * Detects a gyro at the end of its range, which no log states: one axis repeats the largest value
 * yet seen exactly, while another changes.
 */
public final class Clipping {
  /** No gyro's range ends below this, rad/s: the least on sale is 125°/s. */
  private static final double LEAST_RANGE = 2;

  /** The ends of the range differ by less than this share, between axes and signs. */
  private static final double SPREAD = 0.05;

  /** A value that is held for longer than this, s, is a steady turn. */
  private static final double LONGEST = 1;

  /** A peak that is cut off for a time T loses the turn range · T² times this, 1/s. */
  private static final double SHARPNESS = 2;

  /** The sum of the turns, rad, that may have been lost. */
  public double lost;

  private double range;
  private double clippedFor;

  /** Takes a step, and returns the turn, rad, that a peak which ends with it may have lost. */
  public double step(Vec3 last, Vec3 gyro, double dt) {
    range =
        Math.max(range, Math.max(Math.abs(gyro.x), Math.max(Math.abs(gyro.y), Math.abs(gyro.z))));
    if (isHeld(last.x, gyro.x) || isHeld(last.y, gyro.y) || isHeld(last.z, gyro.z)) {
      clippedFor += Strapdown.same(last, gyro) ? 0 : dt;
      return 0;
    }
    double turn = clippedFor < LONGEST ? SHARPNESS * range * clippedFor * clippedFor : 0;
    clippedFor = 0;
    lost += turn;
    return turn;
  }

  private boolean isHeld(double last, double now) {
    return last == now && Math.abs(now) > Math.max(LEAST_RANGE, (1 - SPREAD) * range);
  }
}
