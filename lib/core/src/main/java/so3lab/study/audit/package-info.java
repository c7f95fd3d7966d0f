/**
 * Not API. The worst case of a filter. An {@code Opponent} plays a {@code AuditRun}, the {@code
 * Ledger} books a filter's estimate of it, and the {@code Referee} decides whether the rows were
 * close enough for those books to be believed. {@code SmallErrors} needs no opponent: it solves for
 * the worst one.
 */
package so3lab.study.audit;
