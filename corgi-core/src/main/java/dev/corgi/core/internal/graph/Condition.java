package dev.corgi.core.internal.graph;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A predicate.
 *
 * @param text the condition as its author wrote it
 * @param reads the earlier positions that it reads, ascending
 * @param binder makes its check for a session
 * @param form gives its {@link #relation}, which only a search asks for
 */
public record Condition(
    String text, int[] reads, Function<Object, Check> binder, Supplier<Optional<Relation>> form) {
  public Condition(
      String text, int[] reads, Function<Object, Check> binder, @Nullable Relation relation) {
    this(text, reads, binder, () -> Optional.ofNullable(relation));
  }

  /** Creates one that is no comparison of keys. */
  public Condition(String text, int[] reads, Function<Object, Check> binder) {
    this(text, reads, binder, Optional::empty);
  }

  /** Returns the same as a comparison of keys, if it has that form. */
  public @Nullable Relation relation() {
    return form.get().orElse(null);
  }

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

    /**
     * Tests one row with up to 64 of the other side, which spares a call and a reading for each.
     *
     * @param ofPrefixes whether the others are prefixes, and the one is a fact
     * @param first the first of the others, from which {@link Row#next} leads to the rest
     * @param asked a bit for each of them that is to be tested, the lowest for the first
     * @return the bits of those that pass
     */
    default long sift(Row one, boolean ofPrefixes, Row first, long asked) {
      long passed = 0;
      long bit = 1;
      for (Row row = first; row != null && bit != 0; row = row.next(), bit <<= 1) {
        if ((asked & bit) != 0 && (ofPrefixes ? test(row, one) : test(one, row))) {
          passed |= bit;
        }
      }
      return passed;
    }
  }
}
