package dev.corgi.core.internal.graph;

import org.jspecify.annotations.Nullable;

/** Where the facts of a variable come from. Steps with the same source hear of the same changes. */
public interface Source {
  /** Returns a task that reports the changes waiting in the host, in the order to take them. */
  Runnable connect(Object host, Intake intake);

  /** Receives the changes of one source. A fact is named by the row that its insert returned. */
  interface Intake {
    /** Announces that changes follow. */
    default void begin() {}

    Row insert(Object value, @Nullable Object cause);

    void update(Row fact, @Nullable Object cause);

    void delete(Row fact, @Nullable Object cause);

    /** Moves a fact behind the others, at any time. It counts as unchanged. */
    default void touch(Row fact) {}
  }
}
