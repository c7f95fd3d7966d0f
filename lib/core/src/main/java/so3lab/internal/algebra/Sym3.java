package so3lab.internal.algebra;

/** A mutable symmetric 3×3 matrix. Every setter may be given {@code this} as an operand. */
public final class Sym3 {
  /** Above this det / tr³, an inverse by cofactors is good to 1e-12. */
  private static final double LEAST_ROUNDNESS = 1e-4;

  public double xx;
  public double xy;
  public double xz;
  public double yy;
  public double yz;
  public double zz;

  public Sym3 set(double xx, double xy, double xz, double yy, double yz, double zz) {
    this.xx = xx;
    this.xy = xy;
    this.xz = xz;
    this.yy = yy;
    this.yz = yz;
    this.zz = zz;
    return this;
  }

  public Sym3 set(Sym3 s) {
    return set(s.xx, s.xy, s.xz, s.yy, s.yz, s.zz);
  }

  /** Sets this to ℙs(M). */
  public Sym3 set(Mat3 m) {
    return set(m.xx, 0.5 * (m.xy + m.yx), 0.5 * (m.xz + m.zx), m.yy, 0.5 * (m.yz + m.zy), m.zz);
  }

  /** Reads the matrix numbered {@code row} from a flat [n,6] array of upper triangles. */
  public Sym3 load(double[] a, int row) {
    int i = 6 * row;
    return set(a[i], a[i + 1], a[i + 2], a[i + 3], a[i + 4], a[i + 5]);
  }

  public void store(double[] a, int row) {
    int i = 6 * row;
    a[i] = xx;
    a[i + 1] = xy;
    a[i + 2] = xz;
    a[i + 3] = yy;
    a[i + 4] = yz;
    a[i + 5] = zz;
  }

  /** Sets this to s I. */
  public Sym3 setDiagonal(double s) {
    return set(s, 0, 0, s, 0, s);
  }

  /** Adds s I. */
  public Sym3 addDiagonal(double s) {
    xx += s;
    yy += s;
    zz += s;
    return this;
  }

  /** Adds s M. */
  public Sym3 add(double s, Sym3 m) {
    return set(
        xx + s * m.xx, xy + s * m.xy, xz + s * m.xz, yy + s * m.yy, yz + s * m.yz, zz + s * m.zz);
  }

  public Sym3 scale(double s) {
    return set(s * xx, s * xy, s * xz, s * yy, s * yz, s * zz);
  }

  /** Adds s E(v vᵀ), which is s (|v|² I − v vᵀ) = −s v× v×. */
  public Sym3 addE(double s, Vec3 v) {
    double x = s * v.x;
    double y = s * v.y;
    double z = s * v.z;
    return set(
        xx + (y * v.y + z * v.z),
        xy - x * v.y,
        xz - x * v.z,
        yy + (x * v.x + z * v.z),
        yz - y * v.z,
        zz + (x * v.x + y * v.y));
  }

  /** Adds s E(ℙs(a bᵀ)). */
  public Sym3 addE(double s, Vec3 a, Vec3 b) {
    double h = 0.5 * s;
    return set(
        xx + s * (a.y * b.y + a.z * b.z),
        xy - h * (a.x * b.y + a.y * b.x),
        xz - h * (a.x * b.z + a.z * b.x),
        yy + s * (a.x * b.x + a.z * b.z),
        yz - h * (a.y * b.z + a.z * b.y),
        zz + s * (a.x * b.x + a.y * b.y));
  }

  /** Adds s ℙs(2 P v×), which is s (P v× − v× P). */
  public Sym3 addCommutator(double s, Sym3 p, Vec3 v) {
    double x = s * v.x;
    double y = s * v.y;
    double z = s * v.z;
    return set(
        xx + 2 * (p.xy * z - p.xz * y),
        xy + (p.yy - p.xx) * z + p.xz * x - p.yz * y,
        xz + (p.xx - p.zz) * y + p.yz * z - p.xy * x,
        yy + 2 * (p.yz * x - p.xy * z),
        yz + (p.zz - p.yy) * x + p.xy * y - p.xz * z,
        zz + 2 * (p.xz * y - p.yz * x));
  }

  /** Sets this to Mᵀ this M. */
  public Sym3 transform(Mat3 m) {
    Mat3 s = new Mat3().set(this);
    s.setProduct(s, m);
    return set(
        s.xx * m.xx + s.yx * m.yx + s.zx * m.zx,
        s.xx * m.xy + s.yx * m.yy + s.zx * m.zy,
        s.xx * m.xz + s.yx * m.yz + s.zx * m.zz,
        s.xy * m.xy + s.yy * m.yy + s.zy * m.zy,
        s.xy * m.xz + s.yy * m.yz + s.zy * m.zz,
        s.xz * m.xz + s.yz * m.yz + s.zz * m.zz);
  }

  /** Inverts this. Returns false, leaving it unchanged, unless it is positive definite. */
  public boolean invert() {
    double a = yy * zz - yz * yz;
    double b = xz * yz - xy * zz;
    double c = xy * yz - xz * yy;
    double determinant = xx * a + xy * b + xz * c;
    double size = trace();
    if (zz > 0 && a > 0 && determinant > LEAST_ROUNDNESS * size * size * size + 1e-300) {
      set(a, b, c, xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy).scale(1 / determinant);
      return true;
    }
    // On a copy, so that this rare call does not make the JIT allocate a caller's temporary.
    Sym3 copy = new Sym3().set(this);
    boolean definite = copy.invertByFactors();
    set(copy);
    return definite;
  }

  /** By LDLᵀ: slower than cofactors, but accurate when one eigenvalue dwarfs the others. */
  private boolean invertByFactors() {
    double d1 = 1 / xx;
    double a = xy * d1;
    double b = xz * d1;
    double pivot2 = yy - a * xy;
    double d2 = 1 / pivot2;
    double rest = yz - a * xz;
    double c = rest * d2;
    double pivot3 = zz - b * xz - c * rest;
    if (!(xx > 0 && pivot2 > 0 && pivot3 > 0)) {
      return false;
    }
    double d3 = 1 / pivot3;
    double e = a * c - b;
    set(d1 + a * a * d2 + e * e * d3, -a * d2 - e * c * d3, e * d3, d2 + c * c * d3, -c * d3, d3);
    return true;
  }

  public boolean isPositiveDefinite() {
    double minor = xx * yy - xy * xy;
    double rest = xx * yz - xy * xz;
    return xx > 0 && minor > 0 && minor * (xx * zz - xz * xz) > rest * rest;
  }

  public double trace() {
    return xx + yy + zz;
  }

  /** Returns vᵀ this v. */
  public double quadraticForm(Vec3 v) {
    return xx * v.x * v.x
        + yy * v.y * v.y
        + zz * v.z * v.z
        + 2 * (xy * v.x * v.y + xz * v.x * v.z + yz * v.y * v.z);
  }

  /** Writes the eigenvalues, ascending, to {@code out}, by Jacobi's method. */
  public Vec3 eigenvalues(Vec3 out) {
    Sym3 s = new Sym3().set(this);
    for (int turn = 0; turn < 18; turn++) {
      if (s.xy != 0) {
        double ratio = (s.yy - s.xx) / (2 * s.xy);
        double tan = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        double cos = 1 / Math.sqrt(1 + tan * tan);
        s.set(
            s.xx - tan * s.xy,
            0,
            cos * (s.xz - tan * s.yz),
            s.yy + tan * s.xy,
            cos * (s.yz + tan * s.xz),
            s.zz);
      }
      // Cycle the axes, so that the next pair takes the place of x and y.
      s.set(s.yy, s.yz, s.xy, s.zz, s.xz, s.xx);
    }
    double low = Math.min(s.xx, s.yy);
    double high = Math.max(s.xx, s.yy);
    return out.set(Math.min(low, s.zz), Math.max(low, Math.min(high, s.zz)), Math.max(high, s.zz));
  }
}
