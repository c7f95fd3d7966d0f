/**
 * Stage 7: loads the chosen columns and puts them on one clock. In: groups of columns. Out: {@link
 * so3lab.io.clock.Signals}, each sensor's numbers as written, on the gyro's times, which are in
 * seconds from 0 and strictly increase. Not API.
 */
package so3lab.io.clock;
