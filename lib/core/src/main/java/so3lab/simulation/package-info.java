/** Scenarios, sensors and disturbances: everything that makes a recording whose truth is known. */
package so3lab.simulation;
