/**
 * Closed loops: a {@link so3lab.control.Plant}, a scenario's sensors, a filter and a {@link
 * so3lab.control.Controller}, joined in a {@link so3lab.control.Loop}.
 */
package so3lab.control;
