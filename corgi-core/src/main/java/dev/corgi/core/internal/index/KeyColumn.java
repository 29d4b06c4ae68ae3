package dev.corgi.core.internal.index;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One key of every entry of a {@link KeyTree}, as longs that compare as the keys do, and the range
 * of them that the present lookup asks for. A key that is no number is coded through a dictionary.
 */
final class KeyColumn {
  /** The code of a key that no entry has, in a column of equality. */
  private static final long ABSENT = -1;

  private static final Comparator<Object> ORDER =
      (one, other) -> KeyValue.compare(0, one, 0, other);

  final Key key;

  /** One of the operators that it serves. All those of order share a column. */
  final Operator operator;

  long[] codes;
  long low;
  long high;

  /** By entry, the keys as they were read. */
  private long[] bits;

  private @Nullable Object @Nullable [] objects;

  /** Under equality, an open hash table of the first entry with each key, plus one. */
  private int[] firsts = {};

  /** Under an order of objects, each once, ascending. */
  private Object @Nullable [] sorted;

  /** By node of the tree, the least and the greatest code below it. */
  private long @Nullable [] least;

  private long[] greatest = {};

  KeyColumn(Key key, Operator operator, int capacity) {
    this.key = key;
    this.operator = operator;
    bits = new long[capacity];
    codes = bits;
  }

  void put(int entry, KeyValue value) {
    if (entry == bits.length) {
      bits = Arrays.copyOf(bits, 2 * entry + 1);
      objects = objects == null ? null : Arrays.copyOf(objects, bits.length);
    }
    bits[entry] = value.bits();
    if (value.object() != null) {
      objects = objects != null ? objects : new Object[bits.length];
      objects[entry] = value.object();
    }
  }

  /** Gives each entry its code, once all have been put. */
  void encode(int size) {
    codes = bits;
    if (!operator.isOrder()) {
      codes = new long[size];
      firsts = new int[4 * Integer.highestOneBit(size + 1)];
      for (int entry = 0; entry < size; entry++) {
        int slot = slotOf(bits[entry], objectAt(entry));
        firsts[slot] = firsts[slot] != 0 ? firsts[slot] : entry + 1;
        codes[entry] = firsts[slot] - 1L;
      }
    } else if (objects != null) {
      Object[] distinct = Arrays.copyOf(objects, size);
      Arrays.sort(distinct, ORDER);
      int count = 0;
      for (Object one : distinct) {
        if (count == 0 || ORDER.compare(distinct[count - 1], one) != 0) {
          distinct[count++] = one;
        }
      }
      sorted = Arrays.copyOf(distinct, count);
      for (int entry = 0; entry < size; entry++) {
        codes[entry] = rankOf(sorted, requireNonNull(objects[entry]));
      }
    }
  }

  private @Nullable Object objectAt(int entry) {
    return objects == null ? null : objects[entry];
  }

  private int slotOf(long wantedBits, @Nullable Object wanted) {
    int mask = firsts.length - 1;
    int slot = (int) (wantedBits * 0x9E3779B97F4A7C15L >>> 33) & mask;
    for (int first = firsts[slot] - 1; first >= 0; first = firsts[slot] - 1) {
      if (KeyValue.holds(bits[first], objectAt(first), Operator.EQUAL, wantedBits, wanted)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Keys of the entries have even ranks, and any other the odd one between its neighbours. */
  private static long rankOf(Object[] distinct, Object key) {
    int index = Arrays.binarySearch(distinct, key, ORDER);
    return index >= 0 ? 2L * index : 2L * (-index - 1) - 1;
  }

  void reorder(int[] order) {
    long[] old = codes;
    codes = new long[order.length];
    for (int i = 0; i < order.length; i++) {
      codes[i] = old[order[i]];
    }
  }

  /** Asks for every code. */
  void reset() {
    low = Long.MIN_VALUE;
    high = Long.MAX_VALUE;
  }

  /**
   * Asks only for the entries with {@code entry wanted value}. Under {@code !=} the range is the
   * one code to leave out.
   *
   * @return false if none can be left
   */
  boolean restrict(Operator wanted, KeyValue value) {
    Object object = value.object();
    if (!wanted.isOrder()) {
      long code = firsts[slotOf(value.bits(), object)] - 1L;
      low = Math.max(low, code);
      high = Math.min(high, code);
      return wanted == Operator.NOT_EQUAL || (code != ABSENT && low <= high);
    } else if (object == KeyValue.NULL) {
      return false;
    }
    long code = sorted != null && object != null ? rankOf(sorted, object) : value.bits();
    int step = wanted.accepts(0) ? 0 : 1;
    if (wanted.accepts(1)) {
      low = Math.max(low, code + step);
      return low <= high && (step == 0 || code != Long.MAX_VALUE);
    }
    high = Math.min(high, code - step);
    return low <= high && (step == 0 || code != Long.MIN_VALUE);
  }

  boolean accepts(int entry) {
    return (codes[entry] >= low && codes[entry] <= high) != (operator == Operator.NOT_EQUAL);
  }

  /** Tells whether no entry below a node of the tree is asked for. */
  boolean rejectsAll(int node) {
    return operator == Operator.NOT_EQUAL ? isInside(node) : isOutside(node);
  }

  boolean acceptsAll(int node) {
    return operator == Operator.NOT_EQUAL ? isOutside(node) : isInside(node);
  }

  private boolean isInside(int node) {
    return requireNonNull(least)[node] >= low && greatest[node] <= high;
  }

  private boolean isOutside(int node) {
    return requireNonNull(least)[node] > high || greatest[node] < low;
  }

  /** Works out the extremes of a tree in which node n has the children 2n and 2n + 1. */
  void summarise(int leaves, int leafSize) {
    if (least != null) {
      return;
    }
    least = new long[2 * leaves];
    greatest = new long[2 * leaves];
    Arrays.fill(least, Long.MAX_VALUE);
    Arrays.fill(greatest, Long.MIN_VALUE);
    for (int entry = 0; entry < codes.length; entry++) {
      int leaf = leaves + entry / leafSize;
      least[leaf] = Math.min(least[leaf], codes[entry]);
      greatest[leaf] = Math.max(greatest[leaf], codes[entry]);
    }
    for (int node = leaves - 1; node > 0; node--) {
      least[node] = Math.min(least[2 * node], least[2 * node + 1]);
      greatest[node] = Math.max(greatest[2 * node], greatest[2 * node + 1]);
    }
  }
}
