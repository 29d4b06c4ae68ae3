package dev.corgi.core.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reusable window on an array of entries. It may include dead and purged ones. */
public class Slice {
  private static final Entry[] NONE = {};

  public Entry[] items = NONE;
  public int from;
  public int to;
  private Entry @Nullable [] single;

  public final int size() {
    return to - from;
  }

  public final void set(Entry[] newItems, int newFrom, int newTo) {
    // A write that changes nothing would still cost the collector's barrier.
    if (items != newItems) {
      items = newItems;
    }
    from = newFrom;
    to = newTo;
  }

  public final void set(List<Entry> entries) {
    set(entries.toArray(NONE), 0, entries.size());
  }

  public final void setOnly(Entry entry) {
    if (single == null) {
      single = new Entry[1];
    }
    single[0] = entry;
    set(single, 0, 1);
  }

  /** Takes over another window, which may then be reused. */
  public final void copy(Slice other) {
    if (other.size() == 1) {
      setOnly(other.items[other.from]);
    } else {
      set(other.items, other.from, other.to);
    }
  }

  /** Empties the window, and lets go of an array that may be large and outgrown. */
  public final void clear() {
    if (items.length > 1) {
      items = NONE;
    }
    from = 0;
    to = 0;
  }

  /** Narrows a window in arrival order to the entries born after one time and up to another. */
  public final void keepBornIn(long after, long upTo) {
    if (after > 0) {
      from = firstBornAfter(after);
    }
    if (upTo != Entry.NEVER) {
      to = firstBornAfter(upTo);
    }
  }

  private int firstBornAfter(long time) {
    if (from == to || items[from].born > time) {
      return from;
    }
    // Gallops from the end, where recent entries are: a small batch costs O(1), not O(log n).
    int high = to;
    int low = to - 1;
    for (int stride = 1; items[low].born > time; stride *= 2) {
      high = low;
      low = Math.max(from, low - stride);
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (items[middle].born > time) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
