/**
 * Stage 4: gives every form of file one shape. In: files, or a table. Out: {@link
 * so3lab.io.sheet.Sheet}s, each with a preamble and a header, which load the numbers of any columns
 * on demand. Not API.
 */
package so3lab.io.sheet;
