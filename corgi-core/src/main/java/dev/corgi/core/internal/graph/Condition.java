package dev.corgi.core.internal.graph;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A predicate.
 *
 * @param text the condition as its author wrote it
 * @param reads the earlier positions that it reads, ascending
 * @param binder makes its check for a host
 * @param relation the same as a comparison of keys, if it has that form
 */
public record Condition(
    String text, int[] reads, Function<Object, Check> binder, @Nullable Relation relation) {

  /** Evaluates a condition on the facts as they are now. */
  @FunctionalInterface
  public interface Check {
    /**
     * Tests a combination.
     *
     * @param prefix the earlier positions, of which those that it does not read may be unbound
     * @param fact the candidate of a pattern; for a filter, the prefix again
     */
    boolean test(Row prefix, Row fact);
  }
}
