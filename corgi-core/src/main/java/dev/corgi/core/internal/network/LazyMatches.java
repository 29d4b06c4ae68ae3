package dev.corgi.core.internal.network;

import dev.corgi.core.internal.store.StagedTuple;
import org.jspecify.annotations.Nullable;

/** The matches of a batch that are found when they are asked for. */
public interface LazyMatches {
  /** Finds the next, or returns null if there is none. */
  @Nullable StagedTuple next();

  /** Tells whether the best comes first. */
  default boolean isRanked() {
    return false;
  }

  /** Returns the score of the match that was found last, if they are ranked. */
  default long score() {
    throw new UnsupportedOperationException("These matches have no rank");
  }
}
