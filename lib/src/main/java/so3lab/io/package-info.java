/**
 * Sensor logs in, results out: {@link so3lab.io.ImuLog} reads what phones and IMUs export, and
 * {@link so3lab.io.Csv} writes and reads tables.
 */
package so3lab.io;
