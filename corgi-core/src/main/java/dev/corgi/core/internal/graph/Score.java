package dev.corgi.core.internal.graph;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What ranks the matches of a plan: a sum of terms of one fact each, and of one pair of facts. */
public record Score(List<Term> terms, @Nullable Pair pair) {
  /** No term may be further from zero, so that no sum overflows. */
  public static final long LIMIT = 1L << 53;

  /**
   * A number that the fact at a position adds.
   *
   * @param binder makes its key for a session. Where that is odd, Drools itself ranks the match.
   */
  public record Term(int position, Function<Object, Key> binder) {}

  /** Any function of the facts at two positions, of which the first is the earlier. */
  public record Pair(int first, int second, Function<Object, ToIntFunction<Row>> binder) {}
}
