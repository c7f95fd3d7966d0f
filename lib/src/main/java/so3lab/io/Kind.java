package so3lab.io;

/** What a group of columns holds. */
enum Kind {
  GYRO(Channel.GYRO),
  ACCELEROMETER(Channel.ACCELEROMETER),
  /** Acceleration whose name suggests that gravity was taken out. In ROS it was not. */
  LINEAR(Channel.ACCELEROMETER),
  GRAVITY(Channel.ACCELEROMETER),
  MAGNETOMETER(Channel.MAGNETOMETER),
  QUATERNION(Channel.TRUTH),
  /** Something about a sensor that is not its measurement, such as its bias. */
  DECOY(null);

  /** The channel whose units it has. */
  final Channel channel;

  Kind(Channel channel) {
    this.channel = channel;
  }

  static Kind of(Channel channel) {
    return switch (channel) {
      case GYRO -> GYRO;
      case ACCELEROMETER -> ACCELEROMETER;
      case MAGNETOMETER -> MAGNETOMETER;
      case TRUTH -> QUATERNION;
      case TIME -> DECOY;
    };
  }
}
