/**
 * The flat arrays behind recordings and estimates, and the rows, run states and steppers that carry
 * them through a filter. Not API.
 */
package so3lab.internal.stream;
