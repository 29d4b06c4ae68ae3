package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.store.Link;

/** Whoever has been handed matches, and must hear what becomes of them. */
public interface Keeper {
  /** Tells whether a match has yet to be acted on, so that renewing it adds nothing. */
  boolean isWaiting(Link match);

  /** Tells whether a match that waits has not been passed over, and so will be acted on. */
  default boolean isInLine(Link match) {
    return isWaiting(match);
  }

  /** Takes note that a match has ended. */
  void withdraw(Link match);

  /** Takes note that a match has new causes, and perhaps new computed values. */
  void renewed(Link match);

  /** Takes note of an update of a match that waits, and whose rank the host alone knows. */
  default void touched(Link match) {}
}
