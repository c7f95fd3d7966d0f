/** How values look as the output of a cell, in HTML and in plain text. Not API. */
package so3lab.notebook.display;
