package so3lab.io.common;

import java.util.stream.Stream;

/** What a group of columns holds. */
public enum Kind {
  GYRO(Quantity.GYRO),
  ACCELEROMETER(Quantity.ACCELEROMETER),
  /** Acceleration whose name suggests that gravity was taken out. In ROS it was not. */
  LINEAR(Quantity.ACCELEROMETER),
  GRAVITY(Quantity.ACCELEROMETER),
  MAGNETOMETER(Quantity.MAGNETOMETER),
  QUATERNION(Quantity.TRUTH),
  /** Something about a sensor that is not its measurement, such as its bias. */
  DECOY(null);

  /** The channel whose units it has. */
  public final Quantity channel;

  Kind(Quantity channel) {
    this.channel = channel;
  }

  public static Kind of(Quantity channel) {
    return Stream.of(values()).filter(kind -> kind.channel == channel).findFirst().orElse(DECOY);
  }
}
