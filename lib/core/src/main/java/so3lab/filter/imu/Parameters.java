package so3lab.filter.imu;

import java.util.function.Consumer;

/**
 * The parameters of an {@code ImuFilter}, whose {@code withX} methods describe them. Only {@link
 * #with} writes to them.
 */
public final class Parameters implements Cloneable {
  public double gamma = 3;
  public double gyroNoise = 3e-4;
  public double gyroBias = 0.07;
  public double gyroScaleError = 0.005;
  public double velocityNoise = 0.05;
  public double fieldTolerance = 0.1;
  public boolean restDetection = true;
  public boolean magnetometer = true;

  /** Returns a copy to which the change has been made. */
  public Parameters with(Consumer<Parameters> change) {
    try {
      Parameters copy = (Parameters) super.clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
