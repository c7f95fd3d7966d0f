package so3lab.internal.algebra;

/**
 * A mutable 3×3 matrix, whose field {@code xy} is row x, column y. Every setter may be given {@code
 * this} as an operand.
 */
public final class Mat3 {
  public double xx;
  public double xy;
  public double xz;
  public double yx;
  public double yy;
  public double yz;
  public double zx;
  public double zy;
  public double zz;

  public static Mat3 identity() {
    return new Mat3().set(new Quat());
  }

  public Mat3 set(
      double xx,
      double xy,
      double xz,
      double yx,
      double yy,
      double yz,
      double zx,
      double zy,
      double zz) {
    this.xx = xx;
    this.xy = xy;
    this.xz = xz;
    this.yx = yx;
    this.yy = yy;
    this.yz = yz;
    this.zx = zx;
    this.zy = zy;
    this.zz = zz;
    return this;
  }

  public Mat3 set(Mat3 m) {
    return set(m.xx, m.xy, m.xz, m.yx, m.yy, m.yz, m.zx, m.zy, m.zz);
  }

  public Mat3 set(Sym3 s) {
    return set(s.xx, s.xy, s.xz, s.xy, s.yy, s.yz, s.xz, s.yz, s.zz);
  }

  /** Sets this to the rotation of the unit quaternion q. */
  public Mat3 set(Quat q) {
    double x = 2 * q.x;
    double y = 2 * q.y;
    double z = 2 * q.z;
    return set(
        1 - y * q.y - z * q.z,
        x * q.y - z * q.w,
        x * q.z + y * q.w,
        x * q.y + z * q.w,
        1 - x * q.x - z * q.z,
        y * q.z - x * q.w,
        x * q.z - y * q.w,
        y * q.z + x * q.w,
        1 - x * q.x - y * q.y);
  }

  /** Reads the matrix numbered {@code row} from a flat [n,3,3] array. */
  public Mat3 load(double[] a, int row) {
    int i = 9 * row;
    return set(
        a[i], a[i + 1], a[i + 2], a[i + 3], a[i + 4], a[i + 5], a[i + 6], a[i + 7], a[i + 8]);
  }

  public void store(double[] a, int row) {
    int i = 9 * row;
    a[i] = xx;
    a[i + 1] = xy;
    a[i + 2] = xz;
    a[i + 3] = yx;
    a[i + 4] = yy;
    a[i + 5] = yz;
    a[i + 6] = zx;
    a[i + 7] = zy;
    a[i + 8] = zz;
  }

  /** Sets this to v×. */
  /** Returns the elements, row by row. */
  public double[] toArray() {
    return new double[] {xx, xy, xz, yx, yy, yz, zx, zy, zz};
  }

  public Mat3 setHat(Vec3 v) {
    return set(0, -v.z, v.y, v.z, 0, -v.x, -v.y, v.x, 0);
  }

  public Mat3 setColumns(Vec3 a, Vec3 b, Vec3 c) {
    return set(a.x, b.x, c.x, a.y, b.y, c.y, a.z, b.z, c.z);
  }

  public Mat3 clear() {
    return set(0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  public Mat3 transpose() {
    return set(xx, yx, zx, xy, yy, zy, xz, yz, zz);
  }

  public Mat3 scale(double s) {
    return set(s * xx, s * xy, s * xz, s * yx, s * yy, s * yz, s * zx, s * zy, s * zz);
  }

  /** Adds s M. */
  public Mat3 add(double s, Mat3 m) {
    return set(
        xx + s * m.xx,
        xy + s * m.xy,
        xz + s * m.xz,
        yx + s * m.yx,
        yy + s * m.yy,
        yz + s * m.yz,
        zx + s * m.zx,
        zy + s * m.zy,
        zz + s * m.zz);
  }

  /** Adds s a bᵀ. */
  public Mat3 addOuter(double s, Vec3 a, Vec3 b) {
    double x = s * a.x;
    double y = s * a.y;
    double z = s * a.z;
    return set(
        xx + x * b.x,
        xy + x * b.y,
        xz + x * b.z,
        yx + y * b.x,
        yy + y * b.y,
        yz + y * b.z,
        zx + z * b.x,
        zy + z * b.y,
        zz + z * b.z);
  }

  /** Sets this to A B. */
  public Mat3 setProduct(Mat3 a, Mat3 b) {
    return set(
        a.xx * b.xx + a.xy * b.yx + a.xz * b.zx,
        a.xx * b.xy + a.xy * b.yy + a.xz * b.zy,
        a.xx * b.xz + a.xy * b.yz + a.xz * b.zz,
        a.yx * b.xx + a.yy * b.yx + a.yz * b.zx,
        a.yx * b.xy + a.yy * b.yy + a.yz * b.zy,
        a.yx * b.xz + a.yy * b.yz + a.yz * b.zz,
        a.zx * b.xx + a.zy * b.yx + a.zz * b.zx,
        a.zx * b.xy + a.zy * b.yy + a.zz * b.zy,
        a.zx * b.xz + a.zy * b.yz + a.zz * b.zz);
  }

  /** Sets this to the cofactors of M, which are det(M) M⁻ᵀ. */
  public Mat3 setCofactors(Mat3 m) {
    return set(
        m.yy * m.zz - m.yz * m.zy,
        m.yz * m.zx - m.yx * m.zz,
        m.yx * m.zy - m.yy * m.zx,
        m.xz * m.zy - m.xy * m.zz,
        m.xx * m.zz - m.xz * m.zx,
        m.xy * m.zx - m.xx * m.zy,
        m.xy * m.yz - m.xz * m.yy,
        m.xz * m.yx - m.xx * m.yz,
        m.xx * m.yy - m.xy * m.yx);
  }

  /** Sets this to the paper's E(this) = tr(this) I − thisᵀ. */
  public Mat3 applyE() {
    double t = trace();
    return set(t - xx, -yx, -zx, -xy, t - yy, -zy, -xz, -yz, t - zz);
  }

  /** Writes ½ (this − thisᵀ)∨ to {@code out}. */
  public Vec3 vee(Vec3 out) {
    return out.set(0.5 * (zy - yz), 0.5 * (xz - zx), 0.5 * (yx - xy));
  }

  public double trace() {
    return xx + yy + zz;
  }

  public double determinant() {
    return xx * (yy * zz - yz * zy) + xy * (yz * zx - yx * zz) + xz * (yx * zy - yy * zx);
  }

  /** Returns tr(thisᵀ M). */
  public double dot(Mat3 m) {
    return (xx * m.xx + xy * m.xy + xz * m.xz)
        + (yx * m.yx + yy * m.yy + yz * m.yz)
        + (zx * m.zx + zy * m.zy + zz * m.zz);
  }

  /** Returns the Frobenius norm of thisᵀ this − I. */
  public double orthogonalityError() {
    Mat3 error = new Mat3().set(this).transpose();
    error.setProduct(error, this).add(-1, identity());
    return Math.sqrt(error.dot(error));
  }
}
