package dev.corgi.core.internal.graph;

import org.jspecify.annotations.Nullable;

/**
 * The index that Phreak would keep for a pattern. It stands in for the pattern's first conditions,
 * one per pair of readers, and decides the order in which facts are met.
 *
 * @param operator {@code EQUAL} for a hash index; else there is one pair, with comparable values
 * @param retests whether a changed fact is also tested against those conditions
 * @param agrees whether such a test provably passes where the keys match, NaN aside. It may not
 *     where the index casts or coerces a value: the key of {@code amount == $price} is 0 for 0.5.
 */
public record Lookup(
    Operator operator, Reader[] own, Reader[] other, boolean retests, boolean agrees) {
  /** No index: every fact is a candidate. */
  public static final Lookup NONE =
      new Lookup(Operator.EQUAL, new Reader[0], new Reader[0], false, true);

  /** Reads one part of a key. Under an order, null stands for a value that has no place in it. */
  public interface Reader {
    @Nullable Object read(Row row);
  }

  public int width() {
    return own.length;
  }
}
