/**
 * Sensor logs in, results out: {@link so3lab.io.ImuLog} reads what phones and IMUs export, and
 * {@link so3lab.io.Csv} writes and reads tables.
 *
 * <p>The packages below are not API. They are the reader's stages, which {@code Pipeline} runs in
 * this order: file, text, convert, sheet, vendor, column, clock, unit, check. Each uses only those
 * before it, {@code common} and {@link so3lab.io.Channel}.
 */
package so3lab.io;
