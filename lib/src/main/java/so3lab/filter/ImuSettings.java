package so3lab.filter;

import java.util.function.Consumer;

/**
 * The parameters of an {@link ImuFilter}, whose {@code withX} methods describe them. Only {@link
 * #with} writes to them.
 */
final class ImuSettings {
  double gamma = 3;
  double gyroNoise = 3e-4;
  double gyroBias = 0.02;
  double gyroScaleError = 0.003;
  double velocityNoise = 0.05;
  double fieldTolerance = 0.1;
  boolean restDetection = true;
  boolean magnetometer = true;

  /** Returns a copy to which the change has been made. */
  ImuSettings with(Consumer<ImuSettings> change) {
    ImuSettings copy = new ImuSettings();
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
