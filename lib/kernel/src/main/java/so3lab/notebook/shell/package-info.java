/** The JShell side of the kernel: the cells' variables, errors and help, and Stop. Not API. */
package so3lab.notebook.shell;
