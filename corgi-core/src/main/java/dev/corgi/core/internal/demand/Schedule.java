package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.search.Found;
import org.jspecify.annotations.Nullable;

/** The batches that are open, and the order in which their matches are delivered. */
interface Schedule {
  void add(Batch batch);

  /** Returns the next match, or null. After a pause or an exception it goes on from there. */
  @Nullable Held next();

  /**
   * Returns the next match if it is of the present, unopposed, and at hand; or else null.
   *
   * @param done the last match, whose row may be reused
   */
  default @Nullable Found nextAtOnce(Found done) {
    return null;
  }

  boolean isEmpty();

  /** Returns the time of the oldest open batch, or the one that the next batch will have. */
  long oldest();

  /** Drops the matches that have not been delivered. */
  void clear();

  /** Takes note that matches which hold have been passed over, so that an update renews them. */
  default void passedOver() {}

  /** Takes note that a match which was acted on has been renewed. */
  default void renewed(Held match, @Nullable Veto veto) {}
}
