package dev.corgi.kie;

import dev.corgi.kie.internal.recording.Counts;
import dev.corgi.kie.internal.recording.Recording;

/**
 * What the KieSessions of this JVM have counted for the rules or queries of one name. Evaluations
 * of a few microseconds are sampled, so their time is an estimate, and a peak among them may be
 * missed.
 *
 * @param packageName the package of the rule
 * @param rule its name
 * @param firings how often it has fired
 * @param phreakNanos Phreak's time of matching it
 * @param corgiNanos CORGI's, in shadow mode or for real
 * @param phreakRows the most partial and pending matches that Phreak has held for it in one
 *     KieSession
 * @param corgiRows the most rows that CORGI has stored for it in one KieSession
 * @param searched in how many KieSessions CORGI has searched one of its joins, in place of storing
 *     the rows
 * @param differences in how many KieSessions shadow mode has seen other matches
 * @param reorderings in how many evaluations shadow mode has seen another order
 * @param failures in how many KieSessions CORGI has thrown in shadow mode
 * @param fallback whether it is on Phreak although nobody asked for that
 * @see Corgi#counts
 */
public record RuleCounts(
    String packageName,
    String rule,
    long firings,
    long phreakNanos,
    long corgiNanos,
    long phreakRows,
    long corgiRows,
    long searched,
    long differences,
    long reorderings,
    long failures,
    boolean fallback) {
  static RuleCounts of(String packageName, String rule) {
    Counts counts = Recording.countsOf(packageName, rule);
    return new RuleCounts(
        packageName,
        rule,
        counts.firings(),
        counts.phreakNanos(),
        counts.corgiNanos(),
        counts.phreakRows(),
        counts.corgiRows(),
        counts.searched(),
        counts.differences(),
        counts.reorderings(),
        counts.failures(),
        counts.fallback());
  }
}
