/**
 * Stage 3: rewrites files that are no plain table. In: a workbook, a log whose rows are tagged with
 * their kind, or a printout of labelled values. Out: a file of delimited text, in memory, for each
 * table in it, with every row on the line where the user will find it. Not API.
 */
package so3lab.io.convert;
