package dev.corgi.core.internal.graph;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Where the facts of a variable come from. Steps with the same source hear of the same changes. */
public interface Source {
  /** Returns a task that reports the changes waiting in the session, in the order to take them. */
  Runnable connect(Object session, Intake intake);

  /** Receives the changes of one source. A fact is named by the row that its insert returned. */
  interface Intake {
    /** Announces that changes follow. */
    default void begin() {}

    Row insert(Object value, @Nullable Object cause);

    void update(Row fact, @Nullable Object cause);

    void delete(Row fact, @Nullable Object cause);

    /** Moves a fact behind the others, at any time. It counts as unchanged. */
    default void touch(Row fact, Backlog others) {}

    /** Tells whether so many facts, when it has no others, are best offered as a batch. */
    default boolean defers(int facts) {
      return false;
    }

    /**
     * Takes a batch in place of an insert for each of its facts.
     *
     * @return what has it make the row of one of them, or null if it has taken none
     */
    default @Nullable IntConsumer defer(FactBatch batch) {
      return null;
    }
  }

  /** The changes that a source has yet to report. */
  interface Backlog {
    Backlog NONE = value -> Change.NONE;

    /** Returns what has become of a fact whose insert was reported. */
    Change of(Object value);
  }

  /** What waits in a backlog for one fact. */
  enum Change {
    NONE,
    UPDATE,
    DELETE
  }

  /** New facts, in the order of their inserts, whose rows need not be made until they are used. */
  interface FactBatch {
    int size();

    Object value(int fact);

    @Nullable Object cause(int fact);

    /** Tells whether another batch is known to have the same values and causes, in their order. */
    boolean isSameAs(FactBatch other);

    /** Hears that a fact has got its row. */
    void took(int fact, Row row);
  }
}
