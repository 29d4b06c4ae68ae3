package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import java.util.Arrays;

/** Links the entries of a domain whose keys in some columns have one hash, in both directions. */
final class HashMapping {
  static final int END = -1;

  private static final int SAMPLE = 16;
  private static final long HASH = -1L << Integer.SIZE;

  final int[] columns;

  /** How many entries scans have rejected for want of this mapping. */
  long missed;

  private final Domain domain;
  private int covered;
  private boolean odd;

  /** By entry, the next of its hash and the one before. Before the first comes the last. */
  private int[] tuples = {};

  /**
   * Open addressing: the upper half of a hash, and its first entry plus one. A lookup mostly waits
   * for memory, so it reads one number.
   */
  private long[] slots = new long[8];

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
    if (tuples.length < 2 * domain.size) {
      tuples = Arrays.copyOf(tuples, 2 * domain.capacity());
    }
    for (; covered < domain.size && !odd; covered++) {
      Entry entry = domain.get(covered);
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
    if (2 * used >= slots.length) {
      grow();
    }
    int slot = slotOf(hash);
    int first = (int) slots[slot] - 1;
    tuples[2 * index] = END;
    if (first == END) {
      used++;
      slots[slot] = (hash & HASH) | (index + 1);
      tuples[2 * index + 1] = index;
    } else {
      int last = tuples[2 * first + 1];
      tuples[2 * last] = index;
      tuples[2 * index + 1] = last;
      tuples[2 * first + 1] = index;
    }
  }

  private void grow() {
    long[] old = slots;
    // Where every key so far is new, the rest may well be.
    int expected = used == covered && used >= SAMPLE ? domain.size : 0;
    slots = new long[Math.max(4 * old.length, 4 * Integer.highestOneBit(expected))];
    for (long slot : old) {
      if (slot != 0) {
        slots[slotOf(slot)] = slot;
      }
    }
  }

  private int slotOf(long hash) {
    int mask = slots.length - 1;
    int slot = (int) (hash >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && ((slots[slot] ^ hash) & HASH) != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  int first(long hash, boolean backward) {
    int first = (int) slots[slotOf(hash)] - 1;
    return backward && first != END ? tuples[2 * first + 1] : first;
  }

  int after(int index, boolean backward) {
    if (!backward) {
      return tuples[2 * index];
    }
    int before = tuples[2 * index + 1];
    return before < index ? before : END;
  }
}
