package dev.corgi.core.internal.store;

import java.util.Arrays;

/** An index from keys to entries, which catches up with its columns when it is used. */
public abstract sealed class Mapping implements SlotData permits HashMapping, SortedMapping {
  final Column[] columns;

  private long synced;

  Mapping(Column... columns) {
    this.columns = columns;
  }

  final boolean isOn(Column... others) {
    return Arrays.equals(columns, others);
  }

  /** Adds the entries whose keys have been read since the last call. */
  public final void sync() {
    long target = Entry.NEVER;
    for (Column column : columns) {
      target = Math.min(target, column.synced());
    }
    if (synced < target) {
      catchUp(target);
    }
  }

  private void catchUp(long target) {
    FactCollection collection = columns[0].collection();
    Slice fresh = collection.bornAfter(synced);
    fresh.keepBornIn(0, collection.bornUpTo(target));
    addAll(fresh);
    synced = target;
  }

  final void reset() {
    synced = 0;
    clear();
  }

  @Override
  public final void release(Entry entry, int slot) {
    if (entry.born <= synced) {
      remove(entry, slot);
    }
  }

  /** Adds entries that arrived after all that are present. */
  public abstract void addAll(Slice entries);

  abstract void remove(Entry entry, int slot);

  abstract void clear();
}
