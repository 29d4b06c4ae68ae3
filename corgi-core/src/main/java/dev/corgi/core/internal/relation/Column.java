package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The keys of a domain's entries in one column, side by side, so that 64 are tested at a time. */
final class Column {
  final int index;
  private final Domain domain;
  private long[] bits = {};

  /**
   * By block of 64 entries, a bit for each whose key is an object, and for each that is not
   * decisive.
   */
  private long[] objects = {};

  private long[] vague = {};
  private int covered;

  Column(Domain domain, int index) {
    this.domain = domain;
    this.index = index;
  }

  /** Takes in the entries below an index. */
  void cover(int end) {
    if (bits.length < end) {
      bits = Arrays.copyOf(bits, Math.min(domain.capacity(), 2 * end));
      objects = Arrays.copyOf(objects, bits.length / Long.SIZE + 1);
      vague = Arrays.copyOf(vague, objects.length);
    }
    for (; covered < end; covered++) {
      Entry entry = domain.get(covered);
      Object object = entry.object(index);
      bits[covered] = entry.bits[index];
      objects[covered / Long.SIZE] |= object == null ? 0 : 1L << covered;
      vague[covered / Long.SIZE] |= KeyValue.isDecisive(object) ? 0 : 1L << covered;
    }
  }

  long objectsIn(int block) {
    return objects[block];
  }

  long vagueIn(int block) {
    return vague[block];
  }

  boolean holds(int entry, Operator operator, long keyBits, @Nullable Object key) {
    return KeyValue.holds(bits[entry], domain.get(entry).object(index), operator, keyBits, key);
  }

  /**
   * Compares the bits of some entries of one block with those of a key, without a branch for each.
   *
   * @return a one for each that passes, at its place in the block; the rest may be anything
   */
  long compare(int start, int end, Operator operator, long key) {
    return switch (operator) {
      case EQUAL -> ~differing(start, end, key);
      case NOT_EQUAL -> differing(start, end, key);
      case LESS -> less(start, end, key, 0);
      case GREATER_OR_EQUAL -> ~less(start, end, key, 0);
      case GREATER -> less(start, end, key, -1);
      case LESS_OR_EQUAL -> ~less(start, end, key, -1);
    };
  }

  private long differing(int start, int end, long key) {
    long ones = 0;
    for (int i = start; i < end; i++) {
      long difference = bits[i] - key;
      ones |= (difference | -difference) >>> 63 << i;
    }
    return ones;
  }

  /** Flipping all bits of both sides reverses their order. */
  private long less(int start, int end, long key, long flip) {
    long other = key ^ flip;
    long ones = 0;
    for (int i = start; i < end; i++) {
      long own = bits[i] ^ flip;
      long difference = own - other;
      // That is the sign of the difference, or its opposite where that has overflowed.
      ones |= (difference ^ ((own ^ other) & (difference ^ own))) >>> 63 << i;
    }
    return ones;
  }
}
