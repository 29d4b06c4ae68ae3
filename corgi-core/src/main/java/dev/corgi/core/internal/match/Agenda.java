package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.store.Link;
import org.jspecify.annotations.Nullable;

/** The host's side of a matcher. A match's memo belongs to it. */
public interface Agenda {
  /** Returns the reasons to ignore the matches of an evaluation that is under way, or null. */
  @Nullable Veto veto();

  /** Tells whether stored matches must be offered as they are made, and not left to wait. */
  boolean isEager();

  /**
   * Tells whether a match can be {@link #moved} to a stored row at any time. It must then have its
   * memo before the next is asked for.
   */
  default boolean allowsMoves() {
    return false;
  }

  /** Tells whether new matches are offered among the renewed ones, as they came, and not after. */
  default boolean mingles() {
    return false;
  }

  /** Tells whether {@link #expect} would do anything now, so that a search should find out. */
  boolean awaitsMatches();

  /** Takes note that an evaluation is about to make or renew matches. */
  void expect();

  /** Takes a match that is new, or renewed after it was acted on. */
  void offer(Link match, boolean renewed);

  /** Takes note of an update of a match that has a memo, and that still waits. */
  default void touched(Link match) {}

  /** Tells whether a match that has a memo has yet to be acted on. */
  boolean isWaiting(Link match);

  /** Tells whether a match that waits will be acted on before any that it outranks. */
  default boolean isInLine(Link match) {
    return isWaiting(match);
  }

  /** Returns what ranks the matches once they are found on demand, or null to take them in turn. */
  default @Nullable Score score() {
    return null;
  }

  /** Takes note that a match has ended. */
  void withdraw(Link match);

  /** Takes note that the match of a memo is now another object, or has new computed values. */
  void moved(Link match);

  /** Takes note that the graph has more rows than may be stored. */
  void passedLimit();

  /** Takes note that a key has changed without an update of its fact. */
  void foundStale(Key key);
}
