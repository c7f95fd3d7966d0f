/** The checks of the assignments that come with so3lab, a class for each. Not API. */
package so3lab.notebook.course;
