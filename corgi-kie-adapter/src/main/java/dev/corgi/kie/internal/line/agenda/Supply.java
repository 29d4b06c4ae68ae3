package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.search.Rank;
import dev.corgi.core.internal.store.Link;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.recording.Stopwatch;
import dev.corgi.kie.internal.settings.Options;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Decides how many of a rule's matches Drools is given, and when. */
public final class Supply {
  private final RuleRun run;
  private final Matcher matcher;
  private final Surroundings surroundings;
  private final boolean needsAll;
  private final boolean grouped;
  private boolean stalled;
  private boolean exposed;

  Supply(RuleRun run, boolean needsAll, boolean grouped) {
    this.run = run;
    this.needsAll = needsAll;
    this.grouped = grouped;
    matcher = run.matcher;
    surroundings = run.surroundings;
  }

  /** Takes note that an evaluation, or the search for a match, begins. */
  void beginSearch() {
    stalled = false;
    surroundings.halt.beginSearch(run.translation);
  }

  /** Tells whether ranked matches are wanted now even if they outrank nothing. */
  boolean isExposing() {
    return exposed;
  }

  /** Serves an eager rule that is on demand, and returns false if a halt has stalled that. */
  boolean lookAhead() {
    if (matcher.isRanked() && !(grouped && run.executor().pending() < lookahead())) {
      pullBest();
    } else {
      pull(lookahead() - run.executor().pending(), true);
    }
    return !stalled;
  }

  /** Returns how many matches that are found on demand must exist, if the rule is eager. */
  private int lookahead() {
    int lookahead = surroundings.options.lookahead();
    if (needsAll && !matcher.isRanked()) {
      return Integer.MAX_VALUE;
    }
    return grouped ? Math.max(lookahead, Options.DEFAULT_LOOKAHEAD) : lookahead;
  }

  /** Gives the executor every match. */
  public void pullAll() {
    pull(Long.MAX_VALUE, false);
  }

  /** Makes sure that the executor has the match that fires next, if the rule has any. */
  void ensureNext() {
    if (run.moveOn()) {
      return;
    }
    run.settle();
    if (matcher.isRanked()) {
      pullBest();
    } else if (run.executor().pending() == 0 && matcher.mayHaveMore()) {
      boolean announced = matcher.isOnDemand() && run.isEager();
      pull(announced ? lookahead() : 1, announced);
    }
  }

  /** Gives the executor the matches that have been found, and at least a look-ahead of others. */
  void pullMany() {
    while (matcher.hasFound()) {
      pull(1, false);
    }
    long limit = matcher.isOnDemand() ? surroundings.options.lookahead() : matcher.rowLimit();
    pull(Math.max(limit, Options.DEFAULT_LOOKAHEAD), false);
  }

  /**
   * Gives the executor some matches.
   *
   * @param announced false if Phreak would have made them before any listener that there is now
   */
  private void pull(long count, boolean announced) {
    if (matcher.isRanked()) {
      pullRanked(count, announced);
      return;
    }
    for (long i = 0; i < count; i++) {
      Link match = next();
      if (match == null) {
        return;
      }
      run.activations.activate(match, match.memo() != null, announced);
    }
  }

  /** Gives the executor the matches that outrank those it has: one, if every salience is known. */
  private void pullBest() {
    Deque<Link> unknown = new ArrayDeque<>(0);
    try {
      for (Link match = next(); match != null; match = next()) {
        Rank rank = match instanceof Held found ? found.rank() : null;
        if (rank != null && !rank.isKnown()) {
          unknown.push(match);
          continue;
        }
        run.activations.activate(match, match.memo() != null, true);
        if (rank != null && run.executor().pending() == 1) {
          run.executor().standAt((int) rank.score());
        }
      }
    } finally {
      unknown.forEach(match -> run.activations.activate(match, match.memo() != null, true));
    }
  }

  /** Drools breaks a tie by the newer number, so it is given the worst first. */
  private void pullRanked(long count, boolean announced) {
    Deque<Link> matches = new ArrayDeque<>();
    exposed = true;
    try {
      for (Link match = count > 0 ? next() : null;
          match != null;
          match = matches.size() < count ? next() : null) {
        matches.push(match);
      }
    } finally {
      exposed = false;
      matches.forEach(match -> run.activations.activate(match, match.memo() != null, announced));
    }
  }

  /** Returns null if there is no match, or if a halt has stalled the search for it. */
  private @Nullable Link next() {
    beginSearch();
    try {
      return matcher.hasFound() ? matcher.next() : search();
    } catch (Environment.Interruption e) {
      stalled = true;
      return null;
    }
  }

  private @Nullable Link search() {
    Flight.Span span = Flight.search();
    RuleRecord record = run.executor().record;
    Stopwatch watch = record == null ? null : record.search();
    Link match = matcher.next();
    if (watch != null) {
      watch.stopOnCorgi(0);
    }
    if (span != null) {
      span.end(run.terminal.getRule().getName(), "CORGI");
    }
    return match;
  }

  /** Tells whether a halt of this firing has kept the search from its next match. */
  boolean isStalled() {
    return stalled && matcher.mayHaveMore() && surroundings.halt.interrupts();
  }
}
