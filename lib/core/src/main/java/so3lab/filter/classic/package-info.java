/** The fused kernels of TRIAD, Wahba's solution and Mahony's filter. Not API. */
package so3lab.filter.classic;
