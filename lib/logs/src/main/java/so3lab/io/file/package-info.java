/**
 * Stage 1: finds the files and opens them. In: paths of files, folders and zips. Out: a {@link
 * so3lab.io.file.LogFile} for each data file, which gives its bytes, unpacked, as often as asked.
 * Not API.
 */
package so3lab.io.file;
