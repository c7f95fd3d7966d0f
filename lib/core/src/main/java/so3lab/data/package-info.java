/** What filters take and give: recordings and estimates, as ND4J arrays with a Tablesaw view. */
package so3lab.data;
