package so3lab.filter.imu;

import java.util.function.Consumer;

/**
 * The parameters of an {@code ImuFilter}, whose {@code withX} methods describe them. Only {@link
 * #with} writes to them.
 */
public final class Parameters {
  public double gamma = 3;
  public double gyroNoise = 3e-4;
  public double gyroBias = 0.07;
  public double gyroScaleError = 0.003;
  public double velocityNoise = 0.05;
  public double fieldTolerance = 0.1;
  public boolean restDetection = true;
  public boolean magnetometer = true;

  /** Returns a copy to which the change has been made. */
  public Parameters with(Consumer<Parameters> change) {
    Parameters copy = new Parameters();
    copy.gamma = gamma;
    copy.gyroNoise = gyroNoise;
    copy.gyroBias = gyroBias;
    copy.gyroScaleError = gyroScaleError;
    copy.velocityNoise = velocityNoise;
    copy.fieldTolerance = fieldTolerance;
    copy.restDetection = restDetection;
    copy.magnetometer = magnetometer;
    change.accept(copy);
    return copy;
  }
}
