/**
 * Stage 6: chooses the columns. In: sheets and their vendors. Out: {@link
 * so3lab.io.column.ChosenColumns}, a group of columns for each sensor, from which its time column
 * and its stated unit follow. Not API.
 */
package so3lab.io.column;
