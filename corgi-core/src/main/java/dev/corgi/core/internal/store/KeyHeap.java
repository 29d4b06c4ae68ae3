package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Entries by key, with the least or the greatest on top. Dead ones are dropped when they come to
 * the top, or when they are half of the heap. Every key must have a {@linkplain
 * KeyValue#hasFixedOrder fixed order}.
 *
 * <p>Sifting moves only numbers, which the collector need not hear of.
 */
public final class KeyHeap {
  private static final int MIN_CAPACITY = 4;

  private final Column column;

  /** All ones to put the greatest on top, which the bits are stored inverted for. */
  private final long flip;

  private long[] bits = {};

  /** In heap order, where each entry is stored. Those past the size are the free places. */
  private int[] places = {};

  private @Nullable Entry[] entries = {};

  // Copied, because a dead entry loses its keys. Absent while every key is a primitive.
  private @Nullable Object @Nullable [] objects;
  private int size;

  public KeyHeap(Column column, boolean leastOnTop) {
    this.column = column;
    flip = leastOnTop ? 0 : -1;
  }

  public void add(Entry entry) {
    if (size == places.length) {
      grow(Math.max(MIN_CAPACITY, 2 * size));
    }
    insert(column.bits(entry.slot) ^ flip, column.object(entry.slot), entry);
  }

  /** Returns the current entry on top, or null if there is none. */
  public @Nullable Entry peek() {
    if (size > 2 * column.collection().size() + MIN_CAPACITY || places.length > 8 * (size + 1)) {
      compact();
    }
    while (size > 0) {
      Entry top = requireNonNull(entries[places[0]]);
      if (top.died == Entry.NEVER) {
        return top;
      }
      pop();
    }
    return null;
  }

  /** Removes the top. The hole sinks to a leaf first, which halves the comparisons. */
  public void pop() {
    int freed = places[0];
    int last = --size;
    int hole = 0;
    for (int child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last) {
        child += isAbove(bits[child + 1], places[child + 1], child) ? 1 : 0;
      }
      bits[hole] = bits[child];
      places[hole] = places[child];
      hole = child;
    }
    siftUp(hole, bits[last], places[last]);
    places[last] = freed;
    entries[freed] = null;
    if (objects != null) {
      objects[freed] = null;
    }
  }

  public void clear() {
    size = 0;
    bits = new long[0];
    places = new int[0];
    entries = new Entry[0];
    objects = null;
  }

  private void compact() {
    long[] oldBits = bits;
    int[] oldPlaces = places;
    @Nullable Entry[] oldEntries = entries;
    @Nullable Object[] oldObjects = objects;
    int count = size;
    clear();
    grow(Math.min(count, column.collection().size()) + MIN_CAPACITY);
    for (int i = 0; i < count; i++) {
      Entry entry = requireNonNull(oldEntries[oldPlaces[i]]);
      if (entry.died == Entry.NEVER) {
        insert(oldBits[i], oldObjects == null ? null : oldObjects[oldPlaces[i]], entry);
      }
    }
  }

  private void insert(long key, @Nullable Object object, Entry entry) {
    int place = places[size];
    entries[place] = entry;
    if (object != null) {
      objects = objects == null ? new Object[entries.length] : objects;
      objects[place] = object;
    }
    siftUp(size++, key, place);
  }

  private void siftUp(int from, long key, int place) {
    int hole = from;
    while (hole > 0 && isAbove(key, place, (hole - 1) >>> 1)) {
      int parent = (hole - 1) >>> 1;
      bits[hole] = bits[parent];
      places[hole] = places[parent];
      hole = parent;
    }
    bits[hole] = key;
    places[hole] = place;
  }

  private boolean isAbove(long key, int place, int index) {
    if (objects == null || key != bits[index]) {
      return key < bits[index];
    }
    int order = KeyValue.compare(key, objects[place], key, objects[places[index]]);
    return flip == 0 ? order < 0 : order > 0;
  }

  private void grow(int capacity) {
    int old = places.length;
    bits = Arrays.copyOf(bits, capacity);
    places = Arrays.copyOf(places, capacity);
    entries = Arrays.copyOf(entries, capacity);
    objects = objects == null ? null : Arrays.copyOf(objects, capacity);
    for (int place = old; place < capacity; place++) {
      places[place] = place;
    }
  }
}
