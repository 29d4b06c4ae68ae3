package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.line.plan.Translation;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a halt cuts a search short. A cut ends the firing at once and leaves the agenda as
 * it is, so that the next firing goes on in the same order.
 *
 * <p>After a halt DefaultAgenda.fireAllRules makes one more firing at most, so any search may be
 * cut. But fireUntilHalt goes on until the agenda is empty, and programs count on those firings. So
 * it cuts only a search that has no polynomial bound, and that has found nothing for a while.
 */
public final class Halt {
  private static final long PATIENCE = Duration.ofMillis(10).toNanos();
  private static final long PATIENCE_UNTIL_HALT = Duration.ofMillis(500).toNanos();

  private volatile boolean requested;
  private volatile boolean emptiesAgenda;
  private @Nullable Translation searching;

  /** The last path whose bound has been worked out, and whether that was polynomial. */
  private @Nullable Translation judged;

  private boolean backtracks;
  private boolean timing;
  private long searchingSince;
  private boolean exhausted;
  private boolean deferred;

  /** Unwinds Drools' loops from a rule that is left unfinished to {@link CorgiAgenda}. */
  static final class Cut extends RuntimeException {
    private static final long serialVersionUID = 1;

    Cut() {
      super(null, null, false, false);
    }
  }

  /** Takes note of a halt, from any thread. */
  void request() {
    requested = true;
  }

  /** Each firing does this twice, and to write a volatile costs a fence. */
  void forget() {
    if (requested) {
      requested = false;
    }
    exhausted = false;
  }

  void setEmptiesAgenda(boolean empties) {
    if (emptiesAgenda != empties) {
      emptiesAgenda = empties;
    }
  }

  /** Takes note that a rule begins to evaluate, or to look for its next match. */
  void beginSearch(Translation path) {
    if (searching != path) {
      searching = path;
    }
    timing = false;
  }

  /** Tells whether the search at hand should pause. */
  boolean interrupts() {
    if (!requested || deferred || (emptiesAgenda && !backtracks())) {
      return false;
    }
    long now = System.nanoTime();
    searchingSince = timing ? searchingSince : now;
    timing = true;
    exhausted |= now - searchingSince > (emptiesAgenda ? PATIENCE_UNTIL_HALT : PATIENCE);
    return exhausted;
  }

  private boolean backtracks() {
    if (searching != null && judged != searching) {
      judged = searching;
      backtracks = searching.backtracks();
    }
    return backtracks;
  }

  /** Runs work whose caller needs the whole result, or must not be unwound. */
  public void defer(Runnable work) {
    boolean before = deferred;
    deferred = true;
    try {
      work.run();
    } finally {
      deferred = before;
    }
  }

  boolean isDeferred() {
    return deferred;
  }
}
