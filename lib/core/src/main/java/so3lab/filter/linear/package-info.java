/**
 * A linear state under the Riccati equation, a scalar step at a time, and its smoother. Not API.
 */
package so3lab.filter.linear;
