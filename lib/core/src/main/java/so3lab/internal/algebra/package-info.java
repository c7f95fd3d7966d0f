/**
 * Mutable vectors, matrices and quaternions of three dimensions, which allocate nothing. Not API.
 */
package so3lab.internal.algebra;
