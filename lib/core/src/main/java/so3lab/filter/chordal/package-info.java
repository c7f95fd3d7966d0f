/** The fused kernel of the chordal filter. Not API. */
package so3lab.filter.chordal;
