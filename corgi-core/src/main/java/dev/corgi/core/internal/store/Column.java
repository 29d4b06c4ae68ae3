package dev.corgi.core.internal.store;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of one key, by slot, as they were when each entry was taken. */
public final class Column implements SlotData {
  private static final long[] EMPTY = {};

  private final FactCollection collection;
  private final Key key;
  private long[] bits = EMPTY;
  // Absent while every value is a primitive.
  private @Nullable Object @Nullable [] objects;
  private long synced;
  private long lastRead;
  private long rereadAt;
  private long rereadAfter;
  private int odd;

  Column(FactCollection collection, Key key) {
    this.collection = collection;
    this.key = key;
  }

  public Key key() {
    return key;
  }

  public FactCollection collection() {
    return collection;
  }

  public long bits(int slot) {
    return bits[slot];
  }

  public @Nullable Object object(int slot) {
    return objects == null ? null : objects[slot];
  }

  /** Returns the bits of a slot, or zero if it has none yet. */
  public long peek(int slot) {
    return slot >= 0 && slot < bits.length ? bits[slot] : 0;
  }

  /** Tells whether some value is odd, so that no mapping on this column is complete. */
  public boolean hasOddValues() {
    return odd > 0;
  }

  long synced() {
    return synced;
  }

  /**
   * Reads the keys of the entries born after a time. Those that another relation had read at an
   * earlier evaluation are read again, because values count as of each relation's own evaluation.
   */
  public void sync(long after, long now, Slice scratch, KeyValue value) {
    if (synced > after && lastRead < now) {
      reread(after, now, scratch, value);
    }
    if (synced >= collection.changed()) {
      return;
    }
    if (collection.hasBornAfter(synced)) {
      readNew(now, scratch, value);
    }
    synced = Math.min(collection.changed(), now);
  }

  private void readNew(long now, Slice scratch, KeyValue value) {
    lastRead = now;
    if (bits.length < collection.slots()) {
      resize(Math.max(collection.slots(), bits.length + bits.length / 2));
    }
    collection.view(scratch);
    scratch.keepBornIn(synced, Entry.NEVER);
    for (int i = scratch.from; i < scratch.to; i++) {
      Entry entry = scratch.items[i];
      if (!entry.isPurged()) {
        value.read(key, entry.value());
        store(entry.slot, value);
      }
    }
  }

  /** Reads the entries born after a time again, in case a fact has changed unannounced. */
  public void reread(long after, long now, Slice scratch, KeyValue value) {
    if ((rereadAt == now && rereadAfter <= after) || collection.isReplayed(this)) {
      return;
    }
    rereadAt = now;
    rereadAfter = after;
    collection.view(scratch);
    scratch.keepBornIn(after, Math.min(synced, now - 1));
    boolean moved = false;
    for (int i = scratch.from; i < scratch.to; i++) {
      Entry entry = scratch.items[i];
      if (entry.died == Entry.NEVER) {
        value.read(key, entry.value());
        if (value.bits != bits[entry.slot] || !Objects.equals(value.object, object(entry.slot))) {
          release(entry, entry.slot);
          store(entry.slot, value);
          moved = true;
        }
      }
    }
    if (moved) {
      collection.resetMappings();
    }
  }

  /** Tells whether two versions of a fact are certain to relate to others alike. */
  public boolean isSame(Entry before, Entry after) {
    Object object = object(before.slot);
    return bits[before.slot] == bits[after.slot]
        && object != KeyValue.ODD
        && Objects.equals(object, object(after.slot));
  }

  private void store(int slot, KeyValue value) {
    bits[slot] = value.bits;
    if (value.object != null) {
      if (objects == null) {
        objects = new Object[bits.length];
      }
      objects[slot] = value.object;
      odd += value.object == KeyValue.ODD ? 1 : 0;
    }
  }

  private void resize(int length) {
    bits = Arrays.copyOf(bits, length);
    if (objects != null) {
      objects = Arrays.copyOf(objects, length);
    }
  }

  @Override
  public void release(Entry entry, int slot) {
    if (objects != null && slot < objects.length) {
      odd -= objects[slot] == KeyValue.ODD ? 1 : 0;
      objects[slot] = null;
    }
  }

  @Override
  public void move(int from, int to) {
    if (from < bits.length) {
      bits[to] = bits[from];
      if (objects != null) {
        objects[to] = objects[from];
      }
    }
  }

  @Override
  public void truncate(int slots) {
    resize(slots);
  }
}
