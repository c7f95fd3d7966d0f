/**
 * Figures from results. {@link so3lab.plot.Plots} makes them, and a {@link so3lab.plot.Figure}
 * draws itself in a notebook or into a file. No screen is needed.
 */
package so3lab.plot;
