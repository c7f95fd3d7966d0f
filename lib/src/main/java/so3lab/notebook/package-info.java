/**
 * What notebooks need: rich display and progress bars ({@link so3lab.notebook.Notebook}), and
 * checks. This is the only package that knows of the IJava kernel, and it works without one.
 */
package so3lab.notebook;
