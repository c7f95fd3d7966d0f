/**
 * Stage 2: splits delimited text. In: a file's bytes. Out: {@link so3lab.io.text.Records}, rows of
 * cells, and each cell's number or time stamp. Not API.
 */
package so3lab.io.text;
