/**
 * Stage 8: {@link so3lab.io.unit.Conversion} settles units, signs and axes. In: signals as written.
 * Out: the same arrays in rad/s, m/s² of specific force and µT, and the truth from body to ENU. Not
 * API.
 */
package so3lab.io.unit;
