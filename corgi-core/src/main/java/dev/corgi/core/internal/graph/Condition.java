package dev.corgi.core.internal.graph;

import dev.corgi.core.internal.store.Entry;
import java.util.function.Function;

/**
 * An arbitrary predicate.
 *
 * @param text the condition as its author wrote it
 * @param reads the earlier positions that it reads, ascending
 * @param binder makes its evaluator for a host
 */
public record Condition(String text, int[] reads, Function<Object, Check> binder) {
  /** Evaluates a condition on the facts as they are now. Positions it does not read may be null. */
  @FunctionalInterface
  public interface Check {
    /** Announces that the following tests differ only at the position of the condition's step. */
    default void focus(Entry[] row) {}

    boolean test(Entry[] row);

    /** Returns what {@link #testWith} reads of a candidate, so that many rows can share that. */
    default Object operand(Entry candidate) {
      return candidate;
    }

    /** Tests a candidate at the position of the condition's step, which the row may not keep. */
    default boolean testWith(Entry[] row, int position, Object operand) {
      row[position] = (Entry) operand;
      return test(row);
    }

    default boolean focusAndTest(Entry[] row) {
      focus(row);
      return test(row);
    }
  }
}
