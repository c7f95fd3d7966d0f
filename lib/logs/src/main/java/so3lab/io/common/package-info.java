/**
 * What all stages of the reader speak in: units, axes, columns' names, the user's overrides,
 * limits, the report and refusals. Not API.
 */
package so3lab.io.common;
