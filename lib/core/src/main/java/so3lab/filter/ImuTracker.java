package so3lab.filter;

import java.util.List;
import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.filter.imu.Fusion;
import so3lab.filter.imu.Parameters;
import so3lab.geometry.Matrix;
import so3lab.geometry.Rot;
import so3lab.internal.Flat;
import so3lab.internal.Require;
import so3lab.internal.algebra.Mat3;
import so3lab.internal.algebra.Quat;
import so3lab.internal.algebra.Sym3;
import so3lab.internal.algebra.Vec3;

/**
 * An {@link ImuFilter} fed one sample at a time, in constant memory. After the samples of rows 0 to
 * j, it holds what {@code run} gives in row j. It is mutable, and for one thread. Its methods on
 * {@link Matrix} and {@code double[]} need no native library, and are far faster.
 */
public final class ImuTracker {
  private final Fusion engine;

  ImuTracker(Parameters settings) {
    engine = new Fusion(settings);
  }

  /** Takes the next sample without a magnetometer, and returns this tracker. */
  public ImuTracker step(double time, INDArray gyro, INDArray accelerometer) {
    return step(time, gyro, accelerometer, null);
  }

  /**
   * Takes the next sample, and returns this tracker. A sensor that measured nothing is NaN or null.
   *
   * @param time s; a clock that runs backwards is taken to have been reset, with no sample lost
   * @param gyro [3], rad/s
   * @param accelerometer [3], m/s², gravity included, so that it points up at rest
   * @param magnetometer [3], in any one unit
   */
  public ImuTracker step(
      double time, INDArray gyro, INDArray accelerometer, INDArray magnetometer) {
    return step(
        time,
        values("gyro", gyro),
        values("accelerometer", accelerometer),
        values("magnetometer", magnetometer));
  }

  /** As {@link #step(double, INDArray, INDArray)}. */
  public ImuTracker step(double time, double[] gyro, double[] accelerometer) {
    return step(time, gyro, accelerometer, null);
  }

  /** As {@link #step(double, INDArray, INDArray, INDArray)}. */
  public ImuTracker step(
      double time, double[] gyro, double[] accelerometer, double[] magnetometer) {
    engine.step(
        Require.finite("time", time, "give it in seconds"),
        vector("gyro", gyro),
        vector("accelerometer", accelerometer),
        vector("magnetometer", magnetometer));
    return this;
  }

  /** As {@link #step(double, INDArray, INDArray)}. */
  public ImuTracker step(double time, Matrix gyro, Matrix accelerometer) {
    return step(time, gyro, accelerometer, null);
  }

  /** As {@link #step(double, INDArray, INDArray, INDArray)}. */
  public ImuTracker step(double time, Matrix gyro, Matrix accelerometer, Matrix magnetometer) {
    return step(time, values(gyro), values(accelerometer), values(magnetometer));
  }

  private static double[] values(String name, INDArray sample) {
    return sample == null ? null : Flat.values(name, sample, "[3]");
  }

  private static double[] values(Matrix sample) {
    return sample == null ? null : sample.toArray();
  }

  private static Vec3 vector(String name, double[] sample) {
    return sample == null
        ? new Vec3().scale(Double.NaN)
        : new Vec3().load(Flat.vector(name, sample), 0);
  }

  /** Returns R̂, [3,3], from the body to east, magnetic north, up. */
  public INDArray attitude() {
    return attitudeMatrix().toINDArray();
  }

  /** Returns {@link #attitude} without ND4J. */
  public Matrix attitudeMatrix() {
    Quat q = new Quat().setProduct(engine.state.frame, engine.strapdown.attitude);
    return Matrix.of(3, 3, new Mat3().set(q).toArray());
  }

  /** Returns R̂ as a unit quaternion (w, x, y, z), with w ≥ 0. */
  public double[] quaternion() {
    return Rot.toQuaternion(attitudeMatrix()).toArray();
  }

  /** Returns the attitude's block of the gain P in the body frame, [3,3], rad². */
  public INDArray gain() {
    return gainMatrix().toINDArray();
  }

  /** Returns {@link #gain} without ND4J. */
  public Matrix gainMatrix() {
    Sym3 gain = new Sym3().set(engine.state.gain).transform(engine.strapdown.matrix);
    return Matrix.of(3, 3, new Mat3().set(gain).toArray());
  }

  /** Returns the gyro's bias, [3], rad/s. */
  public INDArray bias() {
    return biasMatrix().toINDArray();
  }

  /** Returns {@link #bias} without ND4J, as a column. */
  public Matrix biasMatrix() {
    Vec3 bias = engine.state.bias;
    return Matrix.vector(bias.x, bias.y, bias.z);
  }

  /** Returns the magnetometer's offset, [3], in its own unit: 0 until motion has shown it. */
  public INDArray magnetometerOffset() {
    return magnetometerOffsetMatrix().toINDArray();
  }

  /** Returns {@link #magnetometerOffset} without ND4J, as a column. */
  public Matrix magnetometerOffsetMatrix() {
    return Matrix.vector(engine.state.offset);
  }

  /** Returns what a reader must know of the samples so far, such as that heading is relative. */
  public List<String> notes() {
    return engine.notes();
  }
}
