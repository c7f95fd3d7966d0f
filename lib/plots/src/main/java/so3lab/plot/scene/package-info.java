/** Not API. Bodies in 3-D, still or in motion. */
package so3lab.plot.scene;
