package dev.corgi.compare.recorded;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has been seen of one rule, in one recording or in several.
 *
 * @param matcher where it runs or, in shadow mode, would run
 * @param compared the evaluations on both matchers, which the two times are for
 * @param uncompared the evaluations on Phreak alone
 * @param searchNanos the part of CORGI's time that went into searched joins
 * @param failures what CORGI threw, each with its count of KieSessions
 * @param stops why KieSessions compared it no further, each with their count
 * @param anyOrder whether every KieSession had leave to fire it in another order
 * @param liveCorgiNanos CORGI's time where it decided
 * @param searched the KieSessions in which CORGI searched one of its joins
 * @param longestPhreakNanos the sum, over the JVMs, of the longest compared evaluation
 */
public record Tally(
    String packageName,
    String rule,
    Matcher matcher,
    String reason,
    boolean takenByAuto,
    long compared,
    long uncompared,
    long matches,
    long firings,
    long phreakNanos,
    long corgiNanos,
    long searchNanos,
    long uncomparedNanos,
    long peakPartialMatches,
    long factsAtPeak,
    long differences,
    @JsonSetter(nulls = Nulls.SET) @Nullable Difference firstDifference,
    long reorderings,
    @JsonSetter(nulls = Nulls.SET) @Nullable Difference firstReordering,
    Map<String, Long> failures,
    Map<String, Long> stops,
    List<String> unannounced,
    boolean passedLookahead,
    // The recordings of release 0.1 lack the rest.
    @JsonSetter(nulls = Nulls.AS_EMPTY) boolean anyOrder,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long liveCorgiNanos,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long peakCorgiRows,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long searched,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long longestPhreakNanos,
    @JsonSetter(nulls = Nulls.AS_EMPTY) long longestCorgiNanos) {
  /** With fewer evaluations, a time is mostly that of loading and interpreting code. */
  private static final int TELLING_EVALUATIONS = 10;

  /** Where a rule runs. When recordings disagree, the later constant counts. */
  public enum Matcher {
    NONE,
    CORGI,
    PHREAK
  }

  Tally plus(Tally other) {
    Tally placed = other.matcher.compareTo(matcher) > 0 ? other : this;
    Tally fullest = other.peakPartialMatches > peakPartialMatches ? other : this;
    return new Tally(
        packageName,
        rule,
        placed.matcher,
        placed.reason,
        // A JVM in which the rule was backed out says nothing on what auto would do.
        takenByAuto || other.takenByAuto,
        compared + other.compared,
        uncompared + other.uncompared,
        matches + other.matches,
        firings + other.firings,
        phreakNanos + other.phreakNanos,
        corgiNanos + other.corgiNanos,
        searchNanos + other.searchNanos,
        uncomparedNanos + other.uncomparedNanos,
        fullest.peakPartialMatches,
        fullest.factsAtPeak,
        differences + other.differences,
        earlier(firstDifference, other.firstDifference),
        reorderings + other.reorderings,
        earlier(firstReordering, other.firstReordering),
        sum(failures, other.failures),
        sum(stops, other.stops),
        Stream.concat(unannounced.stream(), other.unannounced.stream())
            .distinct()
            .sorted()
            .toList(),
        passedLookahead || other.passedLookahead,
        anyOrder && other.anyOrder,
        liveCorgiNanos + other.liveCorgiNanos,
        Math.max(peakCorgiRows, other.peakCorgiRows),
        searched + other.searched,
        longestPhreakNanos + other.longestPhreakNanos,
        longestCorgiNanos + other.longestCorgiNanos);
  }

  /** Tells whether the matchers were compared on a match, and not only on finding none. */
  boolean tested() {
    return compared > 0 && matches > 0;
  }

  /** Tells whether the two steady times can be held against each other. */
  boolean timed() {
    return compared >= TELLING_EVALUATIONS && longestPhreakNanos > 0;
  }

  /**
   * Returns Phreak's time without each JVM's longest evaluation, which is a cold one or a pause.
   */
  long steadyPhreakNanos() {
    return phreakNanos - longestPhreakNanos;
  }

  long steadyCorgiNanos() {
    return corgiNanos - longestCorgiNanos;
  }

  private static @Nullable Difference earlier(
      @Nullable Difference one, @Nullable Difference other) {
    return one == null || (other != null && other.millis() < one.millis()) ? other : one;
  }

  static Map<String, Long> sum(Map<String, Long> one, Map<String, Long> other) {
    Map<String, Long> sum = new TreeMap<>(one);
    other.forEach((key, count) -> sum.merge(key, count, Long::sum));
    return sum;
  }
}
