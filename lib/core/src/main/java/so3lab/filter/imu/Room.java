package so3lab.filter.imu;

import static so3lab.filter.imu.ErrorModel.square;

/**
 * How far the field strays from what a {@link FieldModel} expects, learnt from its misfits. Every
 * size here is a share of the field's strength, so the magnetometer's unit does not matter.
 */
final class Room {
  /** The time, s, for which a disturbance is much the same: a walker crosses one in a stride. */
  static final double MEMORY = 0.7;

  /** The disturbance on each axis at one spot, which is the sensor's own slow noise. */
  static final double AT_ONE_SPOT = 0.015;

  /** The same from place to place in an ordinary room. */
  static final double ORDINARY = 0.05;

  /** The time, s, over which the usual misfit is averaged: a lap of a room. */
  static final double SURVEY_TIME = 10;

  /** The share of a squared misfit in bearing that is blamed on the room, and not on the gyro. */
  private static final double BEARING_BLAME = 0.4;

  /** A place is more even than a room only if its misfits are this many times smaller. */
  private static final double EVEN = 4;

  private final double tolerance;

  /** How far, from 0 to 1, the field has been learnt at one spot. */
  private double atSpot;

  /** The mean squared misfit on each axis, without the large ones. */
  double usual;

  /** The fading peaks of the squared misfit: whole, and as far as the room is blamed. */
  private double peak;

  private double blamedPeak;

  /** The mean squared misfit in motion, by which a place shows that it is more even than a room. */
  private double unevenness = square(ORDINARY);

  /** The latest squared misfit: whole, and in strength and dip. */
  private double latest;

  private double latestInShape;

  Room(double tolerance) {
    this.tolerance = square(tolerance);
  }

  void set(Room other) {
    usual = other.usual;
    atSpot = other.atSpot;
    unevenness = other.unevenness;
    peak = other.peak;
    blamedPeak = other.blamedPeak;
  }

  /** Forgets the latest disturbance, which has been explained. */
  void calm() {
    peak = 0;
    blamedPeak = 0;
  }

  /** Takes the squared misfit over dt, and that of strength and dip alone. */
  void see(double misfit, double inShape, double motion, double dt) {
    latest = misfit;
    latestInShape = inShape;
    double blamed = Math.min(1, misfit - (1 - BEARING_BLAME) * Math.max(0, misfit - inShape));
    double fading = MEMORY / (MEMORY + dt);
    // A spike counts as no more than twice the limit, so that it is soon forgotten.
    peak = Math.max(Math.min(misfit, square(2) * limit()), peak * fading);
    blamedPeak = Math.max(blamed, blamedPeak * fading);
    usual += dt / (SURVEY_TIME + dt) * (Math.min(blamed, square(2) * tolerance) / 3 - usual);
    double uneven = square(EVEN) * Math.min(Math.min(inShape, misfit), tolerance);
    unevenness += motion * dt / (SURVEY_TIME + dt) * (uneven - unevenness);
  }

  /**
   * Returns the variance by which the field may have changed over dt. A long rest teaches the field
   * of one spot, such as a table's, and the field of the room is not quite that.
   */
  double leaveSpot(double motion, double dt) {
    double released = atSpot * square(motion) * dt / (MEMORY + dt);
    atSpot += (1 - atSpot) * Math.max(0, 1 - 2 * motion) * dt / (SURVEY_TIME + dt) - released;
    return released * square(AT_ONE_SPOT);
  }

  /** Returns the squared misfit that counts as a disturbance: the tolerance beyond the usual. */
  private double limit() {
    return tolerance + 3 * usual;
  }

  /** Returns whether the latest reading was within the limit, and three deviations. */
  boolean fits(double motion) {
    return latest <= Math.min(limit(), square(3) * (variance(motion) - large()));
  }

  /** Returns whether the latest reading is the usual field, turned by at most this angle. */
  boolean isOnlyTurned(double angle) {
    return latestInShape <= limit() && latest <= square(angle);
  }

  /** Returns whether some recent reading was beyond the limit. */
  boolean isDisturbed() {
    return peak > limit();
  }

  /** Returns whether the misfit is about as large as the field, which then tells nothing. */
  boolean isSwamped() {
    return blamedPeak > 1.0 / 2;
  }

  /** Returns the disturbance's variance on each axis, for a body that moves this much, 0 to 1. */
  double variance(double motion) {
    double places = motion * Math.min(square(ORDINARY), unevenness);
    return square(AT_ONE_SPOT) + places + 2 * usual + large();
  }

  /** Well beyond the tolerance, the disturbance is taken to be as large as the misfit. */
  private double large() {
    return square(blamedPeak) / (blamedPeak + square(2) * tolerance);
  }

  /** Returns the usual misfit beyond an ordinary room's, which may be the model's own fault. */
  double unexplained() {
    return Math.max(0, usual - square(ORDINARY) / 3);
  }
}
