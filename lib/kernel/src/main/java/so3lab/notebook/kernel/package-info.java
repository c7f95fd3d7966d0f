/** The Jupyter side of the kernel: all that knows of IJava, its messages and widgets. Not API. */
package so3lab.notebook.kernel;
