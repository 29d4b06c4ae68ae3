package dev.corgi.core.internal.graph;

import org.jspecify.annotations.Nullable;

/** The running result of an aggregate for one prefix. A member is a fact, or a group's match. */
public interface Fold {
  /** Starts, or starts again, with nothing added. */
  void restart(Row prefix);

  /** Adds a member, and returns what {@link #remove} needs to take it out again. */
  @Nullable Object add(Row prefix, Row member);

  /** Takes a member out, or returns false to have the others added again after a restart. */
  boolean remove(Row prefix, Row member, @Nullable Object receipt);

  /** Reports how the results changed since the last call. */
  void publish(Row prefix, Results results);

  /** Reports the result of a fold that only counts, for some members that it has not been given. */
  default void publishCount(Row prefix, long members, Results results) {
    throw new UnsupportedOperationException("This fold needs its members");
  }

  /** Returns its functions as totals, or null if it needs its members. */
  default @Nullable Totalling totalling() {
    return null;
  }

  /** Reports the result that the totals of {@link #totalling} stand for. */
  default void publishTotals(Row prefix, long members, long[] totals, Results results) {
    throw new UnsupportedOperationException("This fold needs its members");
  }

  /** Adds a member that {@link #totalling} has read, with the values that it had then. */
  default void restore(@Nullable Object receipt) {
    throw new UnsupportedOperationException("This fold needs its members");
  }

  /** Receives the results of a fold: one, or one per group. */
  interface Results {
    Row add(Object value);

    void update(Row result);

    void remove(Row result);
  }
}
