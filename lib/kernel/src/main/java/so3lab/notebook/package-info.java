/**
 * What notebooks need: live controls ({@link so3lab.notebook.Play}), rich display and progress bars
 * ({@link so3lab.notebook.Notebook}), and checks. This is the only package that knows of a kernel,
 * and it works without one.
 */
package so3lab.notebook;
