/** Not API. Curves in panels: thinned to the page, laid out and painted. */
package so3lab.plot.chart;
