package so3lab.filter.imu;

import java.util.ArrayList;
import java.util.List;
import so3lab.filter.strapdown.IntervalSums;

/** What has happened to the filter, and the words in which its user is told. */
final class Notes {
  /** Few gyros read beyond this, rad/s, and nearly any motion does if it is in deg/s. */
  private static final double FASTEST_RATE = 40;

  /** A relative heading that may have drifted by more degrees than this is worth a warning. */
  private static final double NOTABLE_DRIFT = 5;

  int starts;
  int lostTilts;

  /** For how long, s, the magnetometer has been heard, and refused. */
  double fieldTime;

  double rejectedFieldTime;

  private boolean sawForce;
  private double fastestRate;

  /** The angle, rad, through which the body has been turned, all told. */
  private double turned;

  private final List<String> notes = new ArrayList<>();

  void see(IntervalSums in) {
    sawForce |= in.force.measured();
    fastestRate = Math.max(fastestRate, in.rate());
    turned += in.motion() * in.rate() * in.span;
  }

  /** Returns what a reader of the rows so far must know. */
  List<String> list(Fusion filter) {
    notes.clear();
    Compass compass = filter.compass;
    double drift = Math.toDegrees(Math.sqrt(filter.inertial.riccati.variance(States.HEADING)));
    boolean untested = compass.hasNorth && compass.isUntested();
    if (!compass.hasNorth) {
      String why =
          fieldTime > 0 ? "the magnetic field never showed north" : "no magnetometer was used";
      notes.add("Heading is relative: " + why + ", so yaw starts at 0 and drifts.");
      add(
          drift > NOTABLE_DRIFT && !filter.hasRested,
          "Yaw may end about "
              + Math.round(Math.min(drift, 180))
              + "° off: a few seconds of rest at the start would show the gyro's bias.");
    }
    add(
        compass.hasNorth && rejectedFieldTime > fieldTime / 4,
        "The magnetometer was rejected for "
            + Math.round(100 * rejectedFieldTime / fieldTime)
            + " % of the time: look for iron or magnets nearby, check that its axes are the"
            + " gyro's, or undo soft iron with MagnetometerCalibration.");
    add(
        untested && turned < Math.PI,
        "The sensor has hardly turned, so heading takes the magnetometer's calibration on trust,"
            + " and heading_sd_deg is large: a quarter turn tests it.");
    add(
        untested && turned >= Math.PI,
        "The turns have not confirmed the magnetometer's calibration, so heading_sd_deg is large:"
            + " look for iron nearby, and check that it works and has the right columns and axes.");
    add(
        !untested && compass.leader.uncalibrated,
        "The magnetometer was not calibrated, and its offset was learnt from the motion: see"
            + " magnetometer_offset_x, y and z. Other filters need a MagnetometerCalibration.");
    add(
        compass.newOffsets,
        "The magnetometer's offset changed %s, as when a phone recalibrates, a motor starts or a"
            + " magnet is attached. If nothing of the kind happened, check that its axes are the gyro's.");
    add(
        compass.newFields,
        "The magnetic field changed for good %s, and heading may jump there to the new field's north.");
    add(!sawForce, "Tilt is relative: the accelerometer gave no usable sample.");
    add(
        sawForce && filter.gravity.isImplausible(),
        "The accelerometer does not read about 9.81 on average, so tilt is unknown: it must be in"
            + " m/s², with gravity included.");
    add(
        starts - 1,
        "The clock jumped or stood still %s, and the attitude was found afresh: if the log has no"
            + " gaps, check that time is in seconds.");
    add(
        lostTilts,
        "Gravity contradicted the gyro %s, and the attitude was found afresh: check that the gyro is"
            + " in rad/s, is not saturated and has the accelerometer's axes, and that time is in seconds.");
    add(
        filter.strapdown.clipping.lost > Fusion.MOST_UNSEEN_TURN,
        "The gyro seems to have saturated, which loses turns: record with a wider range.");
    add(
        fastestRate > FASTEST_RATE,
        "The gyro reads over 40 rad/s, which few can: check that it is not in deg/s.");
    return List.copyOf(notes);
  }

  private void add(boolean holds, String note) {
    if (holds) {
      notes.add(note);
    }
  }

  /** Adds a note on what has happened this many times, which take the place of its %s. */
  private void add(int times, String note) {
    add(times > 0, note.formatted(times == 1 ? "once" : times + " times"));
  }
}
