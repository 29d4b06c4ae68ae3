package dev.corgi.core.internal.graph;

import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/** The running result of an aggregate for one combination of the outer facts that it reads. */
public interface Fold {
  /** Starts again with nothing added. */
  void restart(Entry[] outer);

  /** Adds a match of the group, and returns what {@link #remove} needs to take it out again. */
  @Nullable Object add(Entry[] row);

  /** Takes a match out, or returns false to have the others added again after a restart. */
  boolean remove(Entry[] row, @Nullable Object receipt);

  /** Returns the cause that a match of several facts hands on to a result. */
  default @Nullable Object causeOf(Entry[] row) {
    return null;
  }

  /** Reports how the results changed since the last call. */
  void publish(Results results);

  /** Receives the results of a fold: one, or one per group. */
  interface Results {
    Entry add(Object value);

    void update(Entry result);

    void remove(Entry result);
  }
}
