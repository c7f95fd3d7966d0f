package so3lab.data;

import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;
import so3lab.internal.stream.Track;

/**
 * How an estimate's attitudes are told: as W R̂ Mᵀ, where R̂ takes the sensor to the filter's
 * world.
 *
 * @param declination rad, of the filter's north east of the north that is wanted
 * @param mounting M, sensor to vehicle
 * @param origin the row whose pose stands in for the world, or {@link #NO_ORIGIN}
 */
record Viewpoint(double declination, Quat mounting, int origin) {
  static final int NO_ORIGIN = -1;
  static final Viewpoint AS_ESTIMATED = new Viewpoint(0, new Quat(), NO_ORIGIN);

  /** Returns W, from the filter's world to the one that is wanted. */
  Quat world(Track estimated) {
    if (origin == NO_ORIGIN) {
      return new Quat().setExp(-declination, new Vec3().set(0, 0, 1));
    }
    Quat pose = new Quat().load(estimated.quaternions(), origin);
    return pose.setProduct(mounting, pose.conjugate());
  }

  /** Returns the track with its attitudes told so. All else stays in the sensor's axes. */
  Track of(Track estimated) {
    Quat toSensor = new Quat().set(mounting).conjugate();
    return new Track(
        estimated.name(),
        estimated.time(),
        turned(world(estimated), estimated.quaternions(), toSensor),
        estimated.gains(),
        estimated.columns(),
        estimated.notes(),
        estimated.covariances());
  }

  /** Returns each quaternion between two others. */
  static double[] turned(Quat left, double[] quaternions, Quat right) {
    double[] turned = new double[quaternions.length];
    Quat q = new Quat();
    for (int j = 0; j < quaternions.length / 4; j++) {
      q.setProduct(left, q.load(quaternions, j)).setProduct(q, right).store(turned, j);
    }
    return Track.withoutSignFlips(turned);
  }
}
