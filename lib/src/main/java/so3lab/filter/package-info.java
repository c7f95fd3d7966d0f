/** The estimators and the schemes that step them. {@link so3lab.filter.Filters} makes them all. */
package so3lab.filter;
