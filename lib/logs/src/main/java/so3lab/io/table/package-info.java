/**
 * Reads a plain table for {@code Csv.read}, beside the stages of a log. In: a path. Out: a Tablesaw
 * table with a type for each column. Not API.
 */
package so3lab.io.table;
