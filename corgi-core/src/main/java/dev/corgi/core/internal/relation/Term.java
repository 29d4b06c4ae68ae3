package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Operator;

/**
 * A relation between a column of one table and a key of another position.
 *
 * @param position that other position, or {@link #PROBED} if the key is read from a whole prefix
 * @param other the column at that position
 * @param condition the index of the condition in its pattern
 */
public record Term(int own, Operator operator, int position, int other, int condition) {
  public static final int PROBED = -1;

  /** Returns the same relation as the other position sees it. */
  public Term mirrored(int ownPosition) {
    return new Term(
        /* own= */ other, operator.mirrored(), ownPosition, /* other= */ own, condition);
  }
}
