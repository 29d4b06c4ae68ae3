package dev.corgi.kie.internal.recording;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all KieSessions of a JVM have seen of one rule or query. Thread-safe, and bounded. */
public final class RuleRecord {
  private static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");
  private static final int MOST_TEXTS = 16;
  private static final int DEEPEST_CAUSE = 10;

  private final String packageName;
  private final String rule;
  private final Runnable changed;

  // KieSessions on many threads add to these at each evaluation.
  private final LongAdder compared = new LongAdder();
  private final LongAdder matches = new LongAdder();
  private final LongAdder firings = new LongAdder();
  private final LongAdder phreakNanos = new LongAdder();
  private final LongAdder corgiNanos = new LongAdder();
  private final LongAdder searchNanos = new LongAdder();
  private final LongAdder uncompared = new LongAdder();
  private final LongAdder uncomparedNanos = new LongAdder();
  private final LongAdder liveCorgiNanos = new LongAdder();
  private final LongAdder searched = new LongAdder();
  private final LongAccumulator corgiRows = new LongAccumulator(Math::max, 0);
  private final LongAccumulator longestOnPhreak = new LongAccumulator(Math::max, 0);
  private final LongAccumulator longestOnCorgi = new LongAccumulator(Math::max, 0);
  private volatile long peak;

  // A KieSession's first evaluation takes its whole load, so it is sampled apart from the others.
  private final Sampler firstEvaluations = new Sampler();
  private final Sampler laterEvaluations = new Sampler();
  private final Sampler searches = new Sampler();

  // The rest is guarded by this.
  private long factsAtPeak;
  private boolean hasJoin;
  private boolean onCorgi;
  private boolean takenByAuto;
  private boolean fallback;
  private boolean orderMatters;
  private String reason = "";
  private boolean passedLookahead;
  private long differences;
  private long reorderings;
  private @Nullable Json firstDifference;
  private @Nullable Json firstReordering;
  private final Map<String, Long> failures = new TreeMap<>();
  private final Map<String, Long> stops = new TreeMap<>();
  private final Set<String> unannounced = new TreeSet<>();

  RuleRecord(String packageName, String rule, Runnable changed) {
    this.packageName = packageName;
    this.rule = rule;
    this.changed = changed;
  }

  /**
   * Notes where the rule runs or, in shadow mode, would run. Of several KieBases with a rule of
   * this name, one that keeps it on Phreak counts, since that is what a team needs to hear.
   */
  public synchronized void placed(boolean joins, boolean corgi, boolean auto, String why) {
    if (!hasJoin || (joins && !corgi)) {
      hasJoin = joins;
      onCorgi = corgi;
      takenByAuto = auto;
      reason = why;
      changed.run();
    }
  }

  /** Notes that the rule is on Phreak although nobody asked for that. */
  public synchronized void fellBack() {
    fallback = true;
  }

  /** Notes that a KieSession has the rule without leave to fire it in any order. */
  public synchronized void needsOrder() {
    orderMatters = true;
  }

  /** Begins to time an evaluation outside a comparison, or returns null if others stand for it. */
  public @Nullable Stopwatch evaluation(boolean firstInSession) {
    return Stopwatch.start(this, firstInSession ? firstEvaluations : laterEvaluations);
  }

  /** Likewise, for the search for a next match. */
  public @Nullable Stopwatch search() {
    return Stopwatch.start(this, searches);
  }

  void ranOnPhreak(int evaluations, long nanos) {
    uncompared.add(evaluations);
    uncomparedNanos.add(nanos);
    changed.run();
  }

  void ranOnCorgi(long nanos, long rows) {
    liveCorgiNanos.add(nanos);
    holdsOnCorgi(rows);
  }

  public void holdsOnCorgi(long rows) {
    corgiRows.accumulate(rows);
    changed.run();
  }

  /** Counts a KieSession in which CORGI searches one of the rule's joins. */
  public void searched() {
    searched.increment();
    changed.run();
  }

  /**
   * Counts an evaluation on both matchers.
   *
   * @param made the matches that Phreak made or renewed
   * @param search the part of CORGI's time that went into searched joins
   */
  public void compared(long made, long phreak, long corgi, long search) {
    compared.increment();
    matches.add(made);
    phreakNanos.add(phreak);
    corgiNanos.add(corgi);
    searchNanos.add(search);
    longestOnPhreak.accumulate(phreak);
    longestOnCorgi.accumulate(corgi);
    changed.run();
  }

  /** Counts an evaluation that only Phreak made. */
  public void uncompared(long made, long phreak) {
    uncompared.increment();
    matches.add(made);
    uncomparedNanos.add(phreak);
    changed.run();
  }

  public void fired() {
    firings.increment();
    changed.run();
  }

  /** Notes how many partial matches Phreak holds, and for how many facts. */
  public void holds(long partialMatches, long facts) {
    if (partialMatches > peak) {
      synchronized (this) {
        factsAtPeak = partialMatches > peak ? facts : factsAtPeak;
        peak = Math.max(peak, partialMatches);
      }
      changed.run();
    }
  }

  /** Counts a difference, and keeps and logs the first in the matches and in their order. */
  public synchronized void differs(Difference difference) {
    if (difference.kind() == Difference.Kind.ORDER) {
      if (reorderings++ == 0) {
        firstReordering = difference.json(System.currentTimeMillis());
        LOG.info("In shadow mode, CORGI gives the matches of rule \"{}\" in another order.", rule);
      }
    } else if (differences++ == 0) {
      firstDifference = difference.json(System.currentTimeMillis());
      LOG.warn(
          "In shadow mode, CORGI has other matches for rule \"{}\": Phreak has {} {}, and CORGI {}."
              + " Phreak decides.",
          rule,
          difference.kind() == Difference.Kind.MADE ? "made" : "withdrawn",
          difference.phreak() == null ? "none" : difference.phreak(),
          difference.corgi() == null ? "none" : difference.corgi());
    }
    changed.run();
  }

  /** Notes that CORGI threw where Phreak did not. The message stays out: it may quote a fact. */
  public synchronized void failed(Throwable thrown) {
    Throwable root = thrown;
    for (int depth = 0; depth < DEEPEST_CAUSE && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    StackTraceElement[] trace = root.getStackTrace();
    String what = root.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
    if (failures.isEmpty()) {
      LOG.warn("In shadow mode, CORGI threw {} in rule \"{}\". Phreak decides.", what, rule);
    }
    count(failures, what);
  }

  /** Notes why a KieSession compares the rule no further, in a clause that can follow "because". */
  public synchronized void stopped(String why) {
    count(stops, why);
  }

  public synchronized void unannounced(String property) {
    if (unannounced.size() < MOST_TEXTS && unannounced.add(property)) {
      changed.run();
    }
  }

  public synchronized void passedLookahead() {
    passedLookahead = true;
    changed.run();
  }

  private void count(Map<String, Long> counts, String text) {
    boolean fits = counts.size() < MOST_TEXTS || counts.containsKey(text);
    counts.merge(fits ? text : "of other causes", 1L, Long::sum);
    changed.run();
  }

  synchronized Counts counts() {
    return new Counts(
        firings.sum(),
        phreakNanos.sum() + uncomparedNanos.sum(),
        corgiNanos.sum() + liveCorgiNanos.sum(),
        peak,
        corgiRows.get(),
        searched.sum(),
        differences,
        reorderings,
        failures.values().stream().mapToLong(Long::longValue).sum(),
        fallback);
  }

  synchronized Json json() {
    return new Json()
        .put("packageName", packageName)
        .put("rule", rule)
        .put("matcher", !hasJoin ? "NONE" : onCorgi ? "CORGI" : "PHREAK")
        .put("reason", reason)
        .put("takenByAuto", takenByAuto)
        .put("compared", compared.sum())
        .put("uncompared", uncompared.sum())
        .put("matches", matches.sum())
        .put("firings", firings.sum())
        .put("phreakNanos", phreakNanos.sum())
        .put("corgiNanos", corgiNanos.sum())
        .put("searchNanos", searchNanos.sum())
        .put("uncomparedNanos", uncomparedNanos.sum())
        .put("peakPartialMatches", peak)
        .put("factsAtPeak", factsAtPeak)
        .put("differences", differences)
        .put("firstDifference", firstDifference)
        .put("reorderings", reorderings)
        .put("firstReordering", firstReordering)
        .put("failures", failures)
        .put("stops", stops)
        .put("unannounced", unannounced)
        .put("passedLookahead", passedLookahead)
        .put("anyOrder", !orderMatters)
        .put("liveCorgiNanos", liveCorgiNanos.sum())
        .put("peakCorgiRows", corgiRows.get())
        .put("searched", searched.sum())
        .put("longestPhreakNanos", longestOnPhreak.get())
        .put("longestCorgiNanos", longestOnCorgi.get());
  }
}
