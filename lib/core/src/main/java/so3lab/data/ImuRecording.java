package so3lab.data;

import org.nd4j.linalg.api.ndarray.INDArray;
import so3lab.internal.Columns;
import so3lab.internal.Flat;
import so3lab.internal.stream.ImuSamples;
import so3lab.internal.stream.Truth;
import tech.tablesaw.api.Table;

/**
 * A recording of a gyro, an accelerometer and perhaps a magnetometer, a row for each gyro sample. A
 * sensor's row is NaN where it measured nothing.
 *
 * <p>The paper's filters see it as two directions in an east-north-up world: the accelerometer over
 * standard gravity, and the magnetometer over its median strength, at its median dip.
 */
public class ImuRecording extends Recording {
  private final ImuSamples imu;

  /**
   * Not API.
   *
   * @hidden
   */
  protected ImuRecording(ImuSamples imu, Truth truth) {
    super(imu.time(), new ImuDirections(imu), truth);
    this.imu = imu;
  }

  /**
   * Returns a recording without a magnetometer.
   *
   * @param time [n], s
   * @param gyro [n,3], rad/s
   * @param accelerometer [n,3], m/s², gravity included, so that it points up at rest
   */
  public static ImuRecording fromSensors(INDArray time, INDArray gyro, INDArray accelerometer) {
    return fromSensors(time, gyro, accelerometer, null);
  }

  /**
   * Returns a recording with a magnetometer.
   *
   * @param time [n], s
   * @param gyro [n,3], rad/s
   * @param accelerometer [n,3], m/s², gravity included, so that it points up at rest
   * @param magnetometer [n,3], in any unit, or null for none
   */
  public static ImuRecording fromSensors(
      INDArray time, INDArray gyro, INDArray accelerometer, INDArray magnetometer) {
    double[] t = Timeline.stamps(time);
    String rows = "[" + t.length + ",3]";
    return new ImuRecording(
        new ImuSamples(
            t,
            Flat.values("gyro", gyro, rows),
            Flat.values("accelerometer", accelerometer, rows),
            magnetometer == null ? null : Flat.values("magnetometer", magnetometer, rows)),
        null);
  }

  @Override
  public ImuRecording withTruth(INDArray attitudes) {
    return new ImuRecording(imu, truthOf(attitudes));
  }

  @Override
  public final INDArray gyro() {
    return Flat.array(imu.gyro(), size(), 3);
  }

  /** Returns the specific force, [n,3], m/s², NaN where not measured. */
  public final INDArray accelerometer() {
    return Flat.array(imu.accelerometer(), size(), 3);
  }

  /** Returns whether there is a magnetometer. */
  public final boolean hasMagnetometer() {
    return imu.magnetometer() != null;
  }

  /** Returns the magnetic field, [n,3], in µT if its unit is known, NaN where not measured. */
  public final INDArray magnetometer() {
    if (!hasMagnetometer()) {
      throw new IllegalStateException(
          "This recording has no magnetometer: check hasMagnetometer().");
    }
    return Flat.array(imu.magnetometer(), size(), 3);
  }

  /**
   * Returns t (s), gx, gy, gz (rad/s), ax, ay, az (m/s²), then mx, my, mz and the truth qw, qx, qy,
   * qz if there are any.
   */
  @Override
  public final Table table() {
    Table table = Columns.add(gyroTable(imu.gyro()), imu.accelerometer(), "ax", "ay", "az");
    if (hasMagnetometer()) {
      Columns.add(table, imu.magnetometer(), "mx", "my", "mz");
    }
    return withTruthColumns(table);
  }

  final ImuSamples imuSamples() {
    return imu;
  }
}
