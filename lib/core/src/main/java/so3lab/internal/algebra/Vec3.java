package so3lab.internal.algebra;

/** A mutable 3-vector. Every setter may be given {@code this} as an operand. */
public final class Vec3 {
  public double x;
  public double y;
  public double z;

  public Vec3 set(double x, double y, double z) {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  public Vec3 set(Vec3 v) {
    return set(v.x, v.y, v.z);
  }

  /** Reads the vector numbered {@code row} from a flat [n,3] array. */
  public Vec3 load(double[] flat, int row) {
    return set(flat[3 * row], flat[3 * row + 1], flat[3 * row + 2]);
  }

  public void store(double[] flat, int row) {
    flat[3 * row] = x;
    flat[3 * row + 1] = y;
    flat[3 * row + 2] = z;
  }

  public Vec3 scale(double s) {
    return set(s * x, s * y, s * z);
  }

  /** Adds s v. */
  public Vec3 add(double s, Vec3 v) {
    return set(x + s * v.x, y + s * v.y, z + s * v.z);
  }

  public Vec3 setCross(Vec3 a, Vec3 b) {
    return set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  /** Sets this to M v. */
  public Vec3 setProduct(Mat3 m, Vec3 v) {
    return set(
        m.xx * v.x + m.xy * v.y + m.xz * v.z,
        m.yx * v.x + m.yy * v.y + m.yz * v.z,
        m.zx * v.x + m.zy * v.y + m.zz * v.z);
  }

  /** Sets this to S v. */
  public Vec3 setProduct(Sym3 s, Vec3 v) {
    return set(
        s.xx * v.x + s.xy * v.y + s.xz * v.z,
        s.xy * v.x + s.yy * v.y + s.yz * v.z,
        s.xz * v.x + s.yz * v.y + s.zz * v.z);
  }

  /** Sets this to Mᵀ v. */
  public Vec3 setTransposedProduct(Mat3 m, Vec3 v) {
    return set(
        m.xx * v.x + m.yx * v.y + m.zx * v.z,
        m.xy * v.x + m.yy * v.y + m.zy * v.z,
        m.xz * v.x + m.yz * v.y + m.zz * v.z);
  }

  public double dot(Vec3 v) {
    return x * v.x + y * v.y + z * v.z;
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  public boolean isFinite() {
    return Double.isFinite(x + y + z);
  }
}
