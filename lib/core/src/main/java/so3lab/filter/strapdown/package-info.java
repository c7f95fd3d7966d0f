/** The IMU filter's work on every sample: screening, timing, integrating and summing. Not API. */
package so3lab.filter.strapdown;
