package dev.corgi.kie.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.drools.core.reteoo.PathMemory;

/**
 * Decides when a halt cuts a search short, and remembers the rules that it did that to.
 *
 * <p>Phreak never leaves an evaluation unfinished, and after a halt DefaultAgenda.fireUntilHalt
 * goes on until the agenda is empty. Programs count on those firings, so a search is cut only when
 * it has gone on for a while after the halt and found nothing. Later ones are then cut at once.
 */
final class Halt {
  private static final long PATIENCE_UNTIL_HALT = Duration.ofMillis(500).toNanos();

  /** After a halt, fireAllRules makes one more firing at most. */
  private static final long PATIENCE = Duration.ofMillis(10).toNanos();

  private final List<PathMemory> parked = new ArrayList<>(0);
  private volatile boolean requested;
  private long patience;
  private long searchingSince;
  private boolean timing;
  private boolean exhausted;
  private boolean deferred;
  private boolean clearing;

  /** Takes note of a halt. This is the one method that any thread may call. */
  void request() {
    requested = true;
  }

  /** Tells whether the search at hand should pause. */
  boolean interrupts() {
    if (!requested || deferred) {
      return false;
    }
    long now = System.nanoTime();
    searchingSince = timing ? searchingSince : now;
    timing = true;
    exhausted |= now - searchingSince > patience;
    return exhausted;
  }

  /** Takes note that a search has begun or has found a match. */
  void noteProgress() {
    timing = false;
  }

  /** Runs work whose caller needs the whole result, whether or not the session is halted. */
  void defer(Runnable work) {
    boolean before = deferred;
    deferred = true;
    try {
      work.run();
    } finally {
      deferred = before;
    }
  }

  /** Remembers a rule that leaves the agenda unfinished. */
  void park(PathMemory rule) {
    parked.add(rule);
  }

  /** Puts the parked rules back on the agenda. */
  private void returnParked() {
    List<PathMemory> returning = parked.isEmpty() ? List.of() : List.copyOf(parked);
    parked.clear();
    for (PathMemory rule : returning) {
      if (rule.getRuleAgendaItem().isRuleInUse()) {
        rule.queueRuleAgendaItem();
      }
    }
  }

  /** Runs the clearing of an agenda group, which must reach the parked rules too. */
  void clearAgenda(Runnable work) {
    returnParked();
    boolean before = clearing;
    clearing = true;
    try {
      work.run();
    } finally {
      clearing = before;
    }
  }

  boolean isClearingAgenda() {
    return clearing;
  }

  /** Forgets any halt, as firing starts again. */
  void lift(boolean untilHalt) {
    patience = untilHalt ? PATIENCE_UNTIL_HALT : PATIENCE;
    if (requested) {
      requested = false;
      timing = false;
      exhausted = false;
      returnParked();
    }
  }

  /** Forgets the parked rules, as the session is reset. */
  void reset() {
    parked.clear();
    lift(false);
  }
}
