package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.store.StagedTuple;
import org.jspecify.annotations.Nullable;

/** Drools' side of a rule's matches. A match's memo belongs to it. */
public interface Agenda {
  /** Returns the reasons to ignore the matches of an evaluation that is under way, or null. */
  @Nullable ActivationFilter activationFilter();

  /** Tells whether matches must be offered as they are made, and not left to wait. */
  boolean isEager();

  /** Tells whether it must hear of the end of a match that has fired and has no memo. */
  boolean needsFiredMatches();

  /** Tells whether its rule's matches may come in another order than Phreak's. */
  boolean allowsAnyOrder();

  /** Tells whether new matches are offered among the renewed ones, as they came, and not after. */
  default boolean mingles() {
    return false;
  }

  /** Tells whether {@link #expect} would do anything now. */
  boolean awaitsMatches();

  /** Takes note that an evaluation has made or renewed matches. */
  void expect();

  /** Takes a match that is new, or renewed after it has fired. */
  void offer(StagedTuple match, boolean renewed);

  /** Takes note of an update of a match that has a memo, and that still waits. */
  default void touched(StagedTuple match) {}

  /** Tells whether a match that has a memo has yet to fire. */
  boolean isWaiting(StagedTuple match);

  /** Takes note that a match has ended. */
  void withdraw(StagedTuple match);

  /** Returns its salience, if that is all that makes it eager, so that the best match will do. */
  default @Nullable Score score() {
    return null;
  }

  /**
   * Takes each match of a batch of which it was given only the best, in the order of their making.
   * Those that it was given have their memo.
   */
  default void restore(StagedTuple match, long score) {
    throw new UnsupportedOperationException("This agenda ranks no matches");
  }

  /** Takes note that some of its rule's joins are searched. */
  void searched();

  /** Takes note that its rule stores very many rows only to keep Phreak's order. */
  void storesForOrder();

  /** Takes note that a key has changed without an update of its fact. */
  void foundStale(Key key);

  /** Tells whether the rule's place on the agenda will follow from its best match alone. */
  default boolean isRankReset() {
    return false;
  }
}
