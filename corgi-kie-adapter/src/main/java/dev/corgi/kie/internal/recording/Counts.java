package dev.corgi.kie.internal.recording;

/** The figures of one rule at one moment. {@code RuleCounts} says what each means. */
public record Counts(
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
  static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, 0, 0, 0, false);

  Counts plus(Counts other) {
    return new Counts(
        firings + other.firings,
        phreakNanos + other.phreakNanos,
        corgiNanos + other.corgiNanos,
        Math.max(phreakRows, other.phreakRows),
        Math.max(corgiRows, other.corgiRows),
        searched + other.searched,
        differences + other.differences,
        reorderings + other.reorderings,
        failures + other.failures,
        fallback || other.fallback);
  }
}
