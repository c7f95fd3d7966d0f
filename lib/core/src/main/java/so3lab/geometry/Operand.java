package so3lab.geometry;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.Text;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Vec3;

/** A checked argument of a batched function: its items, flat, and the shape of their batch. */
final class Operand {
  static final long[] SCALAR = {};
  static final long[] VECTOR = {3};
  static final long[] QUATERNION = {4};
  static final long[] MATRIX = {3, 3};

  /** Computes the result's item i from the operand's item i. */
  interface Unary {
    void apply(Operand a, int i, double[] out);
  }

  /** Computes the result's item k from item i of a and item j of b. */
  interface Binary {
    void apply(Operand a, int i, Operand b, int j, double[] out, int k);
  }

  private final String name;
  private final double[] values;
  private final long[] batch;
  private final long[] item;
  private final Vec3 vector = new Vec3();
  private final Quat quaternion = new Quat();
  private final Mat3 matrix = new Mat3();

  private Operand(String name, double[] values, INDArray array, long[] item) {
    this.name = name;
    this.values = values;
    this.item = item;
    this.batch = Arrays.copyOf(array.shape(), array.rank() - item.length);
  }

  static Operand scalars(String name, INDArray array) {
    return new Operand(name, Flat.values(name, array, "[…]"), array, SCALAR);
  }

  static Operand vectors(String name, INDArray array) {
    return new Operand(name, Flat.values(name, array, "[…,3]"), array, VECTOR);
  }

  static Operand finiteVectors(String name, INDArray array) {
    return new Operand(name, Flat.finite(name, array, "[…,3]"), array, VECTOR);
  }

  static Operand quaternions(String name, INDArray array) {
    return new Operand(name, Flat.finite(name, array, "[…,4]"), array, QUATERNION);
  }

  static Operand matrices(String name, INDArray array) {
    return new Operand(name, Flat.values(name, array, "[…,3,3]"), array, MATRIX);
  }

  static Operand finiteMatrices(String name, INDArray array) {
    return new Operand(name, Flat.finite(name, array, "[…,3,3]"), array, MATRIX);
  }

  static Operand rotations(String name, INDArray array) {
    return new Operand(name, Flat.rotations(name, array, "[…,3,3]"), array, MATRIX);
  }

  /** Takes items of any size, with so many axes: 1 for vectors, and 2 for matrices. */
  static Operand anySize(String name, INDArray array, int axes) {
    double[] values = Flat.values(name, array, axes == 1 ? "[…,n]" : "[…,rows,columns]");
    Require.positive(
        "The number of elements in an item of " + name,
        (double) (array.size(-1) * array.size(-axes)),
        "give it rows and columns");
    return new Operand(
        name, values, array, Arrays.copyOfRange(array.shape(), array.rank() - axes, array.rank()));
  }

  static Operand squares(String name, INDArray array) {
    Operand squares = anySize(name, array, 2);
    if (squares.rows() != squares.columns()) {
      throw new IllegalArgumentException(
          name
              + " has shape "
              + Text.shape(array.shape())
              + ", but must be square matrices, […,n,n]: check the sizes of its factors.");
    }
    return squares;
  }

  int rows() {
    return (int) item[0];
  }

  /** Returns the columns of an item; a vector has one. */
  int columns() {
    return item.length == 1 ? 1 : (int) item[1];
  }

  /** Returns a copy of item i, flat. */
  double[] item(int i) {
    return Arrays.copyOfRange(values, i * size(item), (i + 1) * size(item));
  }

  /** Maps each flat item to one of the given shape. */
  INDArray mapItems(long[] shape, UnaryOperator<double[]> function) {
    return map(shape, (a, i, out) -> put(function.apply(item(i)), out, i));
  }

  private static void put(double[] item, double[] out, int k) {
    System.arraycopy(item, 0, out, k * item.length, item.length);
  }

  double scalar(int i) {
    return values[i];
  }

  /** Returns item i in a scratch object that the caller may change; so do the next three. */
  Vec3 vector(int i) {
    return vector.load(values, i);
  }

  Quat quaternion(int i) {
    return quaternion.load(values, i);
  }

  Mat3 matrix(int i) {
    return matrix.load(values, i);
  }

  Quat rotation(int i) {
    return quaternion.set(matrix(i));
  }

  INDArray map(long[] item, Unary function) {
    int count = size(batch);
    double[] out = new double[count * size(item)];
    for (int i = 0; i < count; i++) {
      function.apply(this, i, out);
    }
    return Flat.array(out, join(batch, item));
  }

  /** Maps over two batches, which broadcast against each other as in NumPy. */
  INDArray zip(Operand other, long[] item, Binary function) {
    long[] both = broadcast(this, other);
    int count = size(both);
    Require.heap("A batch of " + Text.shape(both), 8.0 * count * size(item), "use smaller batches");
    double[] out = new double[count * size(item)];
    for (int k = 0; k < count; k++) {
      function.apply(this, index(k, both), other, other.index(k, both), out, k);
    }
    return Flat.array(out, join(both, item));
  }

  /** Maps the flat items of any number of batches, which broadcast, to one of the given shape. */
  static INDArray zipAll(Operand[] all, long[] shape, Function<double[][], double[]> function) {
    long[] batch = broadcast(all);
    Require.heap(
        "A batch of " + Text.shape(batch), 8.0 * size(batch) * size(shape), "use smaller batches");
    double[] out = new double[size(batch) * size(shape)];
    double[][] items = new double[all.length][];
    for (int k = 0; k < size(batch); k++) {
      for (int i = 0; i < all.length; i++) {
        items[i] = all[i].item(all[i].index(k, batch));
      }
      put(function.apply(items), out, k);
    }
    return Flat.array(out, join(batch, shape));
  }

  private static long[] broadcast(Operand... all) {
    long[] batch = new long[Arrays.stream(all).mapToInt(a -> a.batch.length).max().orElse(0)];
    for (int back = 1; back <= batch.length; back++) {
      Operand longest = all[0];
      for (Operand other : all) {
        if (longest.axis(back) == 1) {
          longest = other;
        } else if (other.axis(back) != 1 && other.axis(back) != longest.axis(back)) {
          throw new IllegalArgumentException(
              "%s is a batch of %s and %s a batch of %s: give equal batches, or a single item for one of them."
                  .formatted(
                      longest.name,
                      Text.shape(longest.batch),
                      other.name,
                      Text.shape(other.batch)));
        }
      }
      batch[batch.length - back] = longest.axis(back);
    }
    return batch;
  }

  private long axis(int back) {
    return back <= batch.length ? batch[batch.length - back] : 1;
  }

  private int index(int k, long[] both) {
    int rest = k;
    int index = 0;
    int stride = 1;
    for (int back = 1; back <= batch.length; back++) {
      int length = (int) both[both.length - back];
      if (axis(back) > 1) {
        index += stride * (rest % length);
        stride *= length;
      }
      rest /= length;
    }
    return index;
  }

  private static int size(long[] shape) {
    long size = 1;
    for (long length : shape) {
      size *= length;
    }
    return Math.toIntExact(size);
  }

  private static long[] join(long[] batch, long[] item) {
    long[] shape = Arrays.copyOf(batch, batch.length + item.length);
    System.arraycopy(item, 0, shape, batch.length, item.length);
    return shape;
  }
}
