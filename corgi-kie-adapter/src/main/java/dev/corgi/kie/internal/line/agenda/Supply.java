package dev.corgi.kie.internal.line.agenda;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.LazyMatches;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.recording.Stopwatch;
import org.jspecify.annotations.Nullable;

/**
 * Gives Drools the matches of a rule that have waited without a tuple: one at a time, if it can.
 */
public final class Supply {
  private final RuleRun run;
  private final ConflictSet matches;
  private final Surroundings surroundings;
  private boolean stalled;

  Supply(RuleRun run) {
    this.run = run;
    matches = run.matches;
    surroundings = run.surroundings;
  }

  /** Takes note that an evaluation, or the search for a match, begins. */
  void beginSearch() {
    stalled = false;
    surroundings.halt.beginSearch(run.translation);
  }

  /** Tells whether the executor has just the best match, and the others have yet to be made. */
  boolean isRanked() {
    LazyMatches lazy = matches.lazy();
    return lazy != null && lazy.isRanked();
  }

  /**
   * Gives the executor the other matches of a ranked batch, and leaves the rule where it stands.
   */
  void stopRanking() {
    if (isRanked()) {
      int salience = run.executor().getRuleAgendaItem().getSalience();
      run.matcher.store();
      run.executor().standAt(salience);
    }
  }

  /** Gives the executor every match. */
  public void pullAll() {
    stopRanking();
    if (matches.mayHaveMore()) {
      surroundings.halt.defer(
          () -> {
            while (matches.mayHaveMore()) {
              pull();
            }
          });
    }
  }

  /** Makes sure that the executor has the match that fires next, if the rule has any. */
  void ensureNext() {
    run.settle();
    if (matches.mayHaveMore() && run.executor().pending() == 0) {
      pull();
    }
  }

  private void pull() {
    StagedTuple match = next();
    if (match != null && isRanked()) {
      int salience = (int) requireNonNull(matches.lazy()).score();
      run.activations.activateUnseen(match, salience);
      run.executor().standAt(salience);
    } else if (match != null) {
      run.activations.activate(match, match.memo() != null, false);
    }
  }

  /** Returns null if there is no match, or if a halt has stalled the search for it. */
  private @Nullable StagedTuple next() {
    if (!matches.searches()) {
      return matches.next();
    }
    beginSearch();
    Flight.Span span = Flight.search();
    RuleRecord record = run.executor().record;
    Stopwatch watch = record == null ? null : record.search();
    try {
      return matches.next();
    } catch (Environment.Interruption e) {
      stalled = true;
      return null;
    } finally {
      if (watch != null) {
        watch.stopOnCorgi(0);
      }
      if (span != null) {
        span.end(run.terminal.getRule().getName(), "CORGI");
      }
    }
  }

  /** Tells whether a halt of this firing has kept the search from its next match. */
  boolean isStalled() {
    return stalled && matches.mayHaveMore() && surroundings.halt.interrupts();
  }
}
