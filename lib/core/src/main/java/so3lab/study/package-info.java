/** Monte Carlo studies, errors against the truth, sweeps, tuning and the dissipation audit. */
package so3lab.study;
