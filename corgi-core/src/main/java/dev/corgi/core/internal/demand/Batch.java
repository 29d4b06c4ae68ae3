package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.search.Search;
import org.jspecify.annotations.Nullable;

/**
 * The matches that one time has made or renewed.
 *
 * @param parts the positions that it has changed, in the order of their matches
 */
record Batch(long time, int[] parts, @Nullable Veto veto) {
  private static final int[] WHOLE = {Search.EVERY_MATCH};

  /** Returns the batch of every match of a time. */
  static Batch whole(long time, @Nullable Veto veto) {
    return new Batch(time, WHOLE, veto);
  }
}
