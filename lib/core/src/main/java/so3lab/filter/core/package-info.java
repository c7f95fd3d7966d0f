/**
 * What every filter of directions is built on: its completed settings, and the kernel that steps
 * one run. Not API.
 */
package so3lab.filter.core;
