/** The rotation group and the small algebra around it, on ND4J arrays with the batch axes first. */
package so3lab.geometry;
