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
 * @param uncompared the evaluations on Phreak alone, in shadow mode
 * @param searchNanos the part of CORGI's time that went into matches found on demand
 * @param failures what CORGI threw, each with its count of KieSessions
 * @param stops why KieSessions compared it no further, each with their count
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
    boolean passedLookahead) {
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
        placed.takenByAuto,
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
        passedLookahead || other.passedLookahead);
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
