package so3lab.io.common;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** An exchange of axes with changes of sign, written like "y,x,-z". */
public final class AxisMap {
  private static final Pattern FORM = Pattern.compile("([+-]?)([xyz])".repeat(3));

  public static final AxisMap SAME = parse("x,y,z");
  public static final AxisMap OPPOSITE = parse("-x,-y,-z");

  private final int[] from = new int[3];
  private final double[] sign = new double[3];
  private final String text;

  private AxisMap(String text) {
    this.text = text;
  }

  public static AxisMap parse(String text) {
    Matcher match =
        FORM.matcher(
            Require.present("axes", text).toLowerCase(Locale.ROOT).replaceAll("[\\s,]", ""));
    AxisMap axes = new AxisMap(text);
    for (int i = 0; i < 3 && match.matches(); i++) {
      axes.sign[i] = match.group(2 * i + 1).equals("-") ? -1 : 1;
      axes.from[i] = match.group(2 * i + 2).charAt(0) - 'x';
    }
    if (axes.determinant() == 0) {
      throw new IllegalArgumentException(
          "axes = " + Words.quote(text) + ": name x, y and z once each, as in \"y,x,-z\".");
    }
    return axes;
  }

  /** Returns the 24 exchanges that a turn of the sensor gives. */
  public static List<AxisMap> rotations() {
    List<AxisMap> all = new ArrayList<>();
    for (String order : List.of("xyz", "xzy", "yxz", "yzx", "zxy", "zyx")) {
      for (int signs = 0; signs < 8; signs++) {
        StringJoiner text = new StringJoiner(",");
        for (int i = 0; i < 3; i++) {
          text.add((((signs >> i) & 1) == 0 ? "" : "-") + order.charAt(i));
        }
        all.add(parse(text.toString()));
      }
    }
    return all.stream().filter(AxisMap::isRotation).toList();
  }

  /** Returns the exchange that undoes this one and then changes every sign. */
  public AxisMap oppositeInverse() {
    String[] names = new String[3];
    for (int i = 0; i < 3; i++) {
      names[from[i]] = (sign[i] > 0 ? "-" : "") + "xyz".charAt(i);
    }
    return parse(String.join(",", names));
  }

  /** Returns the one exchange that does what another does first, and then this. */
  public AxisMap after(AxisMap first) {
    StringJoiner names = new StringJoiner(",");
    for (int i = 0; i < 3; i++) {
      names.add((sign[i] * first.sign[from[i]] < 0 ? "-" : "") + "xyz".charAt(first.from[from[i]]));
    }
    return parse(names.toString());
  }

  public boolean isRotation() {
    return determinant() > 0;
  }

  private double determinant() {
    return new Vec3().setCross(row(0), row(1)).dot(row(2));
  }

  private Vec3 row(int i) {
    double[] row = new double[3];
    row[from[i]] = sign[i];
    return new Vec3().load(row, 0);
  }

  /** Rewrites vectors, [n,3], in place. */
  public void apply(double[] vectors) {
    Vec3 v = new Vec3();
    for (int j = 0; j < vectors.length / 3; j++) {
      map(vectors, j, v).store(vectors, j);
    }
  }

  /** Writes a row of vectors, in the new axes, to {@code out}. */
  public Vec3 map(double[] vectors, int row, Vec3 out) {
    return out.set(
        sign[0] * vectors[3 * row + from[0]],
        sign[1] * vectors[3 * row + from[1]],
        sign[2] * vectors[3 * row + from[2]]);
  }

  /** Returns the turn that takes a vector in the new axes to the old. It must be a rotation. */
  public Quat toOld() {
    return new Quat().set(new Mat3().setColumns(row(0), row(1), row(2)));
  }

  @Override
  public String toString() {
    return text;
  }
}
