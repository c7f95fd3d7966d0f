package so3lab.internal.algebra;

/**
 * A mutable Hamilton quaternion (w,x,y,z), the identity when new. Every setter may be given {@code
 * this} as an operand.
 */
public final class Quat {
  /** Below this squared half-angle, the series in {@link #setExp} are exact to rounding. */
  private static final double SERIES_LIMIT = 2.5e-3;

  public double w = 1;
  public double x;
  public double y;
  public double z;

  /** Returns the half turn that takes east, north, up to north, east, down, and back. */
  public static Quat enuToNed() {
    return new Quat().set(0, Math.sqrt(0.5), Math.sqrt(0.5), 0);
  }

  public Quat set(double w, double x, double y, double z) {
    this.w = w;
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  public Quat set(Quat q) {
    return set(q.w, q.x, q.y, q.z);
  }

  /** Sets this to the rotation matrix r, by Shepperd's choice of the largest component. */
  public Quat set(Mat3 r) {
    double trace = r.trace();
    if (trace >= r.xx && trace >= r.yy && trace >= r.zz) {
      set(1 + trace, r.zy - r.yz, r.xz - r.zx, r.yx - r.xy);
    } else if (r.xx >= r.yy && r.xx >= r.zz) {
      set(r.zy - r.yz, 1 + 2 * r.xx - trace, r.xy + r.yx, r.xz + r.zx);
    } else if (r.yy >= r.zz) {
      set(r.xz - r.zx, r.xy + r.yx, 1 + 2 * r.yy - trace, r.yz + r.zy);
    } else {
      set(r.yx - r.xy, r.xz + r.zx, r.yz + r.zy, 1 + 2 * r.zz - trace);
    }
    return scale(w < 0 ? -1 : 1).normalize();
  }

  /** Reads the quaternion numbered {@code row} from a flat [n,4] array. */
  public Quat load(double[] flat, int row) {
    return set(flat[4 * row], flat[4 * row + 1], flat[4 * row + 2], flat[4 * row + 3]);
  }

  public void store(double[] flat, int row) {
    flat[4 * row] = w;
    flat[4 * row + 1] = x;
    flat[4 * row + 2] = y;
    flat[4 * row + 3] = z;
  }

  /** Sets this to the turn by the rotation vector s v. */
  public Quat setExp(double s, Vec3 v) {
    double h = 0.25 * s * s * v.dot(v);
    double f = 0.5 * s * sincOfRoot(h);
    return set(cosOfRoot(h), f * v.x, f * v.y, f * v.z);
  }

  private static double cosOfRoot(double h) {
    return h < SERIES_LIMIT
        ? 1 - 0.5 * h + h * h * (1.0 / 24 - h * (1.0 / 720) + h * h * (1.0 / 40320))
        : Math.cos(Math.sqrt(h));
  }

  private static double sincOfRoot(double h) {
    return h < SERIES_LIMIT
        ? 1 - h * (1.0 / 6) + h * h * (1.0 / 120 - h * (1.0 / 5040) + h * h * (1.0 / 362880))
        : Math.sin(Math.sqrt(h)) / Math.sqrt(h);
  }

  /** Writes the rotation vector, of length at most π, to {@code out}. */
  public Vec3 log(Vec3 out) {
    double sin = out.set(x, y, z).norm();
    double f = sin < 1e-150 ? 2 : 2 * Math.atan2(sin, Math.abs(w)) / sin;
    return out.scale(w < 0 ? -f : f);
  }

  /** Sets this to a b. */
  public Quat setProduct(Quat a, Quat b) {
    return set(
        a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
        a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
        a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
        a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w);
  }

  public Quat conjugate() {
    return set(w, -x, -y, -z);
  }

  public Quat scale(double s) {
    return set(s * w, s * x, s * y, s * z);
  }

  public Quat normalize() {
    return scale(1 / Math.sqrt(dot(this)));
  }

  public double dot(Quat q) {
    return w * q.w + x * q.x + y * q.y + z * q.z;
  }

  /** Returns sin²(θ/2), for the angle θ between two attitudes. It is accurate at small angles. */
  public double separation(Quat other) {
    Quat error = new Quat().set(this).conjugate();
    error.setProduct(error, other);
    return error.x * error.x + error.y * error.y + error.z * error.z;
  }

  public boolean isFinite() {
    return Double.isFinite(w + x + y + z);
  }

  /** Sets this from Z-Y-X Euler angles. */
  public Quat setEuler(double yaw, double pitch, double roll) {
    double cy = Math.cos(yaw / 2);
    double sy = Math.sin(yaw / 2);
    double cp = Math.cos(pitch / 2);
    double sp = Math.sin(pitch / 2);
    double cr = Math.cos(roll / 2);
    double sr = Math.sin(roll / 2);
    return set(
        cy * cp * cr + sy * sp * sr,
        cy * cp * sr - sy * sp * cr,
        cy * sp * cr + sy * cp * sr,
        sy * cp * cr - cy * sp * sr);
  }

  /**
   * Writes (yaw, pitch, roll), Z-Y-X, to {@code out}. In gimbal lock roll is 0. The angles come
   * from the half sum and half difference of yaw and roll, which stay accurate next to the lock.
   */
  public Vec3 euler(Vec3 out) {
    double up = Math.sqrt((w + y) * (w + y) + (z - x) * (z - x));
    double down = Math.sqrt((w - y) * (w - y) + (z + x) * (z + x));
    double halfSum = Math.atan2(z + x, w - y);
    double halfDifference = Math.atan2(z - x, w + y);
    if (down < 1e-12) {
      halfSum = halfDifference;
    } else if (up < 1e-12) {
      halfDifference = halfSum;
    }
    double pitch = 2 * Math.atan2(up, down) - Math.PI / 2;
    return out.set(wrap(halfSum + halfDifference), pitch, wrap(halfSum - halfDifference));
  }

  private static double wrap(double angle) {
    if (angle > Math.PI) {
      return angle - 2 * Math.PI;
    }
    return angle <= -Math.PI ? angle + 2 * Math.PI : angle;
  }
}
