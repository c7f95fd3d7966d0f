/** The fused kernels of the MEKF, H∞, GAME and the mixed design. Not API. */
package so3lab.filter.riccati;
