/**
 * Not API. What every figure is drawn with: pens, colours, axes, and the files that a picture
 * becomes.
 */
package so3lab.plot.canvas;
