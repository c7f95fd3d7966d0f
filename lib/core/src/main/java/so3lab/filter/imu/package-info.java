/** The filter and the smoother for a real gyro, accelerometer and magnetometer. Not API. */
package so3lab.filter.imu;
