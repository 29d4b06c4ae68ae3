package dev.corgi.core.internal.graph;

import org.jspecify.annotations.Nullable;

/**
 * The functions of an accumulate, if each result follows from a count and from the sum or the least
 * of some longs. The order of the members then has no say, so a node need not store them.
 */
public interface Totalling {
  /** Returns how many functions there are. */
  int width();

  /** Tells whether a function needs the least of its numbers, and not their sum. */
  boolean needsLeast(int function);

  /** Reads the arguments of a fact, and returns what {@link Fold#add} would. It may throw. */
  @Nullable Object receiptOf(Row fact);

  /**
   * Writes each function's number for a receipt.
   *
   * @param members how many numbers may be added up
   * @return false if a result could depend on the order, as the sum of fractions does
   */
  boolean read(@Nullable Object receipt, long members, long[] numbers);
}
