package so3lab.filter.imu;

import java.util.ArrayList;
import java.util.List;

/** What has happened to the filter, and the words in which its user is told. */
final class Notes {
  /** Few gyros read beyond this, rad/s, and nearly any motion does if it is in deg/s. */
  private static final double FASTEST_RATE = 40;

  boolean sawForce;
  int starts;
  int lostTilts;
  double fastestRate;

  /** For how long, s, the magnetometer has been heard, and refused. */
  double fieldTime;

  double rejectedFieldTime;

  /** Returns what a reader of the rows so far must know. */
  List<String> list(Fusion filter) {
    List<String> notes = new ArrayList<>();
    Compass compass = filter.compass;
    if (!compass.hasNorth) {
      notes.add(
          "Heading is relative: "
              + (fieldTime > 0
                  ? "the magnetic field never showed north"
                  : "no magnetometer was used")
              + ", so yaw starts at 0 and drifts.");
    } else if (rejectedFieldTime > fieldTime / 4) {
      notes.add(
          "The magnetometer was rejected for "
              + Math.round(100 * rejectedFieldTime / fieldTime)
              + " % of the time: look for iron or magnets nearby, check that its axes are the"
              + " gyro's, or undo soft iron with MagnetometerCalibration.");
    }
    if (compass.hasNorth && compass.isUntested()) {
      notes.add(
          "The measured field has hardly turned, so heading takes its calibration on trust, and heading_sd_deg is large:"
              + " a quarter turn tests it. If the sensor did turn, check that the magnetometer works and has the right columns.");
    } else if (compass.leader().uncalibrated) {
      notes.add(
          "The magnetometer was not calibrated, and its offset was learnt from the motion: see"
              + " magnetometer_offset_x, y and z. Other filters need a MagnetometerCalibration.");
    }
    if (compass.newOffsets > 0) {
      notes.add(
          "The magnetometer's offset changed "
              + times(compass.newOffsets)
              + ", as when a phone recalibrates, a motor starts or a magnet is attached. If nothing"
              + " of the kind happened, check that its axes are the gyro's.");
    }
    if (compass.newFields > 0) {
      notes.add(
          "The magnetic field changed for good "
              + times(compass.newFields)
              + ", and heading may jump there to the new field's north.");
    }
    if (!sawForce) {
      notes.add("Tilt is relative: the accelerometer gave no usable sample.");
    } else if (filter.gravity.isImplausible()) {
      notes.add(
          "The accelerometer does not read about 9.81 on average: it must be in m/s², with gravity"
              + " included.");
    }
    if (starts > 1) {
      notes.add(
          "The clock jumped or stood still "
              + times(starts - 1)
              + ", and the attitude was found afresh: if the log has no gaps, check that time is in seconds.");
    }
    if (lostTilts > 0) {
      notes.add(
          "Gravity contradicted the gyro "
              + times(lostTilts)
              + ", and the attitude was found afresh: check that the gyro is in rad/s, is not"
              + " saturated and has the accelerometer's axes, and that time is in seconds.");
    }
    if (filter.strapdown.clipping.lost > Fusion.MOST_UNSEEN_TURN) {
      notes.add("The gyro seems to have saturated, which loses turns: record with a wider range.");
    }
    if (fastestRate > FASTEST_RATE) {
      notes.add("The gyro reads over 40 rad/s, which few can: check that it is not in deg/s.");
    }
    return List.copyOf(notes);
  }

  private static String times(int count) {
    return count == 1 ? "once" : count + " times";
  }
}
