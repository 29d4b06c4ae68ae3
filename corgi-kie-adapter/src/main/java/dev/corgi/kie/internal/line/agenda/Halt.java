package dev.corgi.kie.internal.line.agenda;

import java.time.Duration;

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

  void forget() {
    requested = false;
    exhausted = false;
  }

  void setEmptiesAgenda(boolean empties) {
    emptiesAgenda = empties;
  }

  /** Takes note that a rule begins to evaluate, or to look for its next match. */
  void beginSearch(boolean mayBacktrack) {
    backtracks = mayBacktrack;
    timing = false;
  }

  /** Tells whether the search at hand should pause. */
  boolean interrupts() {
    if (!requested || deferred || (emptiesAgenda && !backtracks)) {
      return false;
    }
    long now = System.nanoTime();
    searchingSince = timing ? searchingSince : now;
    timing = true;
    exhausted |= now - searchingSince > (emptiesAgenda ? PATIENCE_UNTIL_HALT : PATIENCE);
    return exhausted;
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
}
