package so3lab.internal;

import java.util.Arrays;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;

/**
 * Bulk copies between ND4J arrays and flat, row-major {@code double[]}s, with checks on the way in.
 */
public final class Flat {
  /** Loose enough for a rotation stored in floats or typed to five decimals. */
  private static final double ROTATION_TOLERANCE = 1e-4;

  private Flat() {}

  /** Returns a new ND4J array that holds a copy of the values. */
  public static INDArray array(double[] values, long... shape) {
    ArrayWatch.report();
    INDArray array;
    try {
      array = Nd4j.createUninitialized(DataType.DOUBLE, shape, 'c');
    } catch (LinkageError missing) {
      throw new IllegalStateException(
          "This call gives an ND4J array, and ND4J's native library did not load. Depend on so3lab:so3lab, which brings it, or add org.nd4j:nd4j-native-platform in the version of nd4j-api. Tables, and the methods on Matrix and double[], need neither.",
          missing);
    }
    if (values.length > 0) {
      array.data().asNioDouble().put(values);
    }
    return array;
  }

  /** Returns the elements in row-major order, whatever the array's type, order or strides. */
  public static double[] values(INDArray array) {
    ArrayWatch.report();
    double[] values = new double[Math.toIntExact(array.length())];
    if (values.length > 0) {
      INDArray doubles =
          array.dataType() == DataType.DOUBLE ? array : array.castTo(DataType.DOUBLE);
      (isDense(doubles) ? doubles : doubles.dup('c')).data().asNioDouble().get(values);
    }
    return values;
  }

  /**
   * Returns the elements of an array whose shape fits a pattern such as {@code "[n,3]"}, in which a
   * word is any length and a leading {@code …} is any number of batch axes.
   */
  public static double[] values(String name, INDArray array, String pattern) {
    long[] shape = Require.present(name, array).shape();
    String[] axes = pattern.substring(1, pattern.length() - 1).split(",", -1);
    int first = axes[0].equals("…") ? 1 : 0;
    int shift = shape.length - axes.length;
    boolean fits = array.dataType().isNumerical() && (first == 1 ? shift >= -1 : shift == 0);
    for (int i = first; fits && i < axes.length; i++) {
      fits = !Character.isDigit(axes[i].charAt(0)) || shape[i + shift] == Long.parseLong(axes[i]);
    }
    if (!fits) {
      throw new IllegalArgumentException(
          name
              + " has shape "
              + Text.shape(shape)
              + ", but must be numbers of shape "
              + pattern
              + ": reshape or transpose it so that the batch axes come first.");
    }
    return values(array);
  }

  /** As {@link #values(String, INDArray, String)}, and refuses NaN and infinity. */
  public static double[] finite(String name, INDArray array, String pattern) {
    double[] values = values(name, array, pattern);
    return finite(name, values, array.rank() == 0 ? 1 : values.length / Math.max(1, array.size(0)));
  }

  /** Returns the values, whose rows have this width, after refusing NaN and infinity. */
  public static double[] finite(String name, double[] values, long width) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(
            name
                + " holds "
                + values[i]
                + " in row "
                + i / width
                + ", but must be finite: repair or drop that row.");
      }
    }
    return values;
  }

  /** Returns the values if they are three. */
  public static double[] vector(String name, double[] values) {
    int length = Require.present(name, values).length;
    if (length != 3) {
      throw new IllegalArgumentException(
          name + " has " + length + " numbers: give its x, y and z.");
    }
    return values;
  }

  /** As {@link #finite(String, INDArray, String)}, and refuses matrices that are no rotations. */
  public static double[] rotations(String name, INDArray array, String pattern) {
    double[] values = finite(name, array, pattern);
    Mat3 r = new Mat3();
    for (int i = 0; i < values.length / 9; i++) {
      if (!isRotation(r.load(values, i))) {
        requireRotation(values.length > 9 ? name + "[" + i + "]" : name, r);
      }
    }
    return values;
  }

  /** Returns the matrix if it is a rotation. */
  public static Mat3 requireRotation(String name, Mat3 r) {
    if (!isRotation(r)) {
      throw new IllegalArgumentException(
          name
              + " = "
              + Text.numbers(r.xx, r.xy, r.xz, r.yx, r.yy, r.yz, r.zx, r.zy, r.zz)
              + " is not a rotation: ‖RᵀR − I‖ = "
              + Text.number(r.orthogonalityError(), 3)
              + " and det R = "
              + Text.number(r.determinant(), 3)
              + ", not 0 and 1. SO3.project gives the nearest rotation.");
    }
    return r;
  }

  /** Returns whether the matrix is a rotation, to the digits that a user might type. */
  public static boolean isRotation(Mat3 r) {
    return r.orthogonalityError() < ROTATION_TOLERANCE && r.determinant() > 0;
  }

  /** Returns a matrix as a new array, [3,3]. */
  public static INDArray matrix(Mat3 m) {
    return array(m.toArray(), 3, 3);
  }

  /** Returns one [3,3] rotation as a unit quaternion. */
  public static Quat rotation(String name, INDArray array) {
    return new Quat().set(new Mat3().load(rotations(name, array, "[3,3]"), 0));
  }

  /** Returns a 3×3 rotation, given row by row, as a unit quaternion. */
  public static Quat rotation(String name, double[] values) {
    if (values.length != 9) {
      throw new IllegalArgumentException(
          name + " has " + values.length + " numbers: give a 3×3 rotation, as Rot.exp makes.");
    }
    return new Quat().set(requireRotation(name, new Mat3().load(values, 0)));
  }

  /** Returns flat unit quaternions as rotation matrices, [n,3,3]. */
  public static INDArray matrices(double[] quaternions) {
    int n = quaternions.length / 4;
    Require.heap("An array of " + n + " rotations", 72.0 * n, "use the quaternions");
    double[] values = new double[9 * n];
    Quat q = new Quat();
    Mat3 r = new Mat3();
    for (int i = 0; i < n; i++) {
      r.set(q.load(quaternions, i)).store(values, i);
    }
    return array(values, n, 3, 3);
  }

  /** Returns one column of a flat array whose rows have the given width. */
  public static double[] column(double[] flat, int width, int column) {
    double[] values = new double[flat.length / width];
    Arrays.setAll(values, i -> flat[width * i + column]);
    return values;
  }

  private static boolean isDense(INDArray array) {
    if (array.isView() || array.offset() != 0 || array.data().length() != array.length()) {
      return false;
    }
    long stride = 1;
    for (int axis = array.rank() - 1; axis >= 0; axis--) {
      if (array.size(axis) > 1 && array.stride(axis) != stride) {
        return false;
      }
      stride *= array.size(axis);
    }
    return true;
  }
}
