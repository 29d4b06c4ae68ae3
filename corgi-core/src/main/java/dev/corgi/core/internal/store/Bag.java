package dev.corgi.core.internal.store;

import java.util.Arrays;

/** Entries in arrival order. Purged ones stay as tombstones until they are half of the bag. */
public final class Bag {
  private Entry[] items;
  private int head;
  private int end;
  private int kept;

  public Bag(int capacity) {
    items = new Entry[capacity];
  }

  /** Creates a bag that takes over an array of entries. */
  Bag(Entry[] members) {
    items = members;
    end = members.length;
    kept = end;
  }

  public void add(Entry entry) {
    if (end == items.length) {
      compact(1);
    }
    items[end++] = entry;
    kept++;
  }

  public void view(Slice out) {
    out.set(items, head, end);
  }

  /** Returns the oldest entry, of which there must be one. */
  Entry first() {
    return items[head];
  }

  void reserve(int more) {
    if (end + more > items.length) {
      compact(more);
    }
  }

  boolean isEmpty() {
    return kept == 0;
  }

  /** Takes note that one member has just been purged. */
  void purged() {
    kept--;
    while (head < end && items[head].isPurged()) {
      head++;
    }
    if (end > 2 * kept + 2) {
      compact(1);
    }
  }

  private void compact(int more) {
    if (kept == end - head) {
      items = Arrays.copyOfRange(items, head, end + Math.max(more, kept / 2 + 2));
      head = 0;
      end = kept;
      return;
    }
    int count = 0;
    for (int i = head; i < end; i++) {
      count += items[i].isPurged() ? 0 : 1;
    }
    Entry[] copy = new Entry[count + Math.max(more, count / 2 + 2)];
    count = 0;
    for (int i = head; i < end; i++) {
      if (!items[i].isPurged()) {
        copy[count++] = items[i];
      }
    }
    items = copy;
    head = 0;
    end = count;
  }
}
