/**
 * Stage 9: looks for what was read rightly but will mislead a filter. In: the converted signals.
 * Out: warnings and lines of the summary; nothing is changed. Not API.
 */
package so3lab.io.check;
