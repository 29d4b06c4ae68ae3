package dev.corgi.core.internal.graph;

import java.util.BitSet;

/** Lists of positions, as conditions and steps give them. */
public final class Positions {
  private Positions() {}

  /** Lists those of a set that are below a limit, ascending. */
  public static int[] below(int limit, BitSet set) {
    BitSet wanted = set.get(0, limit);
    int[] positions = new int[wanted.cardinality()];
    for (int i = 0, last = -1; i < positions.length; i++) {
      last = wanted.nextSetBit(last + 1);
      positions[i] = last;
    }
    return positions;
  }
}
