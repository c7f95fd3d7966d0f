package so3lab.data;

/** A world frame. */
public enum Frame {
  /** East, north, up: the default. */
  ENU,
  /** North, east, down. */
  NED
}
