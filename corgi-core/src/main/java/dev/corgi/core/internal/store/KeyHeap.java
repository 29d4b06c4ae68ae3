package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Entries by key, with the least or the greatest on top. Dead ones are dropped when they come to
 * the top, or when they are half of the heap. Every key must have a {@linkplain
 * KeyValue#hasFixedOrder fixed order}.
 */
public final class KeyHeap {
  private static final int MIN_CAPACITY = 4;

  private final Column column;

  /** All ones to put the greatest on top, which the bits are stored inverted for. */
  private final long flip;

  private long[] bits = new long[MIN_CAPACITY];
  private @Nullable Entry[] entries = new Entry[MIN_CAPACITY];

  // Copied, because a dead entry loses its keys. Absent while every key is a primitive.
  private @Nullable Object @Nullable [] objects;
  private int size;

  public KeyHeap(Column column, boolean leastOnTop) {
    this.column = column;
    flip = leastOnTop ? 0 : -1;
  }

  public void add(Entry entry) {
    if (size == entries.length) {
      resize(2 * size);
    }
    Object object = column.object(entry.slot);
    if (object != null && objects == null) {
      objects = new Object[entries.length];
    }
    siftUp(size++, column.bits(entry.slot) ^ flip, object, entry);
  }

  /** Returns the current entry on top, or null if there is none. */
  public @Nullable Entry peek() {
    if (size > 2 * column.collection().size() + MIN_CAPACITY) {
      dropDead();
    }
    while (size > 0 && entry(0).died != Entry.NEVER) {
      pop();
    }
    return entries[0];
  }

  /** Removes the top. The hole sinks to a leaf first, which halves the comparisons. */
  public void pop() {
    int last = --size;
    int hole = 0;
    for (int child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && isAbove(bits[child + 1], object(child + 1), child)) {
        child++;
      }
      put(hole, bits[child], object(child), entries[child]);
      hole = child;
    }
    siftUp(hole, bits[last], object(last), entry(last));
    put(last, 0, null, null);
    if (entries.length > 4 * (size + MIN_CAPACITY)) {
      resize(entries.length / 2);
    }
  }

  public void clear() {
    size = 0;
    resize(MIN_CAPACITY);
    Arrays.fill(entries, null);
    objects = null;
  }

  private void dropDead() {
    int count = size;
    size = 0;
    for (int i = 0; i < count; i++) {
      if (entry(i).died == Entry.NEVER) {
        siftUp(size++, bits[i], object(i), entry(i));
      }
    }
    resize(size);
    resize(2 * size + MIN_CAPACITY);
  }

  private void siftUp(int from, long key, @Nullable Object object, Entry entry) {
    int hole = from;
    while (hole > 0 && isAbove(key, object, (hole - 1) >>> 1)) {
      int parent = (hole - 1) >>> 1;
      put(hole, bits[parent], object(parent), entries[parent]);
      hole = parent;
    }
    put(hole, key, object, entry);
  }

  private boolean isAbove(long key, @Nullable Object object, int index) {
    if (key != bits[index] || object == null) {
      return key < bits[index];
    }
    int order = KeyValue.compare(key, object, key, object(index));
    return flip == 0 ? order < 0 : order > 0;
  }

  private void put(int index, long key, @Nullable Object object, @Nullable Entry entry) {
    bits[index] = key;
    entries[index] = entry;
    if (objects != null) {
      objects[index] = object;
    }
  }

  private void resize(int capacity) {
    bits = Arrays.copyOf(bits, capacity);
    entries = Arrays.copyOf(entries, capacity);
    objects = objects == null ? null : Arrays.copyOf(objects, capacity);
  }

  private Entry entry(int index) {
    return requireNonNull(entries[index]);
  }

  private @Nullable Object object(int index) {
    return objects == null ? null : objects[index];
  }
}
