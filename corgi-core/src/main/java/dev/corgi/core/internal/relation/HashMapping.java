package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import java.util.Arrays;

/** Links the entries of a domain whose keys in some columns have one hash, in both directions. */
final class HashMapping {
  static final int END = -1;

  final int[] columns;

  /** How many entries scans have rejected for want of this mapping. */
  long missed;

  private final Domain domain;
  private int covered;
  private boolean odd;
  private int[] next = {};
  private int[] previous = {};

  /** Open addressing: a hash, and the first and last entry that have it, plus one. */
  private long[] hashes = new long[8];

  private int[] ends = new int[16];
  private int used;

  HashMapping(Domain domain, int[] columns) {
    this.domain = domain;
    this.columns = columns;
  }

  static long mix(long hash, long bits) {
    return (hash + bits) * 0x9E3779B97F4A7C15L;
  }

  /** Takes in the entries that are new, and tells whether every key can be looked up. */
  boolean catchUp() {
    if (next.length < domain.size) {
      next = Arrays.copyOf(next, domain.entries.length);
      previous = Arrays.copyOf(previous, domain.entries.length);
    }
    for (; covered < domain.size && !odd; covered++) {
      Entry entry = domain.entries[covered];
      long hash = 0;
      for (int column : columns) {
        hash = mix(hash, entry.bits[column]);
        odd |= entry.object(column) == KeyValue.ODD;
      }
      append(hash, covered);
    }
    return !odd;
  }

  private void append(long hash, int index) {
    if (2 * used >= hashes.length) {
      grow();
    }
    int slot = slotOf(hash);
    int last = ends[2 * slot + 1] - 1;
    next[index] = END;
    previous[index] = last;
    if (last == END) {
      used++;
      hashes[slot] = hash;
      ends[2 * slot] = index + 1;
    } else {
      next[last] = index;
    }
    ends[2 * slot + 1] = index + 1;
  }

  private void grow() {
    long[] oldHashes = hashes;
    int[] oldEnds = ends;
    hashes = new long[4 * oldHashes.length];
    ends = new int[2 * hashes.length];
    for (int old = 0; old < oldHashes.length; old++) {
      if (oldEnds[2 * old] != 0) {
        int slot = slotOf(oldHashes[old]);
        hashes[slot] = oldHashes[old];
        System.arraycopy(oldEnds, 2 * old, ends, 2 * slot, 2);
      }
    }
  }

  private int slotOf(long hash) {
    int mask = hashes.length - 1;
    int slot = (int) (hash >>> 36) & mask;
    while (ends[2 * slot] != 0 && hashes[slot] != hash) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  int first(long hash, boolean backward) {
    return ends[2 * slotOf(hash) + (backward ? 1 : 0)] - 1;
  }

  int after(int index, boolean backward) {
    return backward ? previous[index] : next[index];
  }
}
