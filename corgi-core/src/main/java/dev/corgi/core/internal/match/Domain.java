package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The entries of a variable that pruning has left, in arrival order and as a set of slots. */
final class Domain extends Slice {
  final long[] slots;

  Domain(List<Entry> entries, int slotCount) {
    set(entries);
    slots = new long[(slotCount + 63) >>> 6];
    for (Entry entry : entries) {
      slots[entry.slot() >>> 6] |= 1L << entry.slot();
    }
  }

  boolean contains(Entry entry) {
    return isSet(slots, entry.slot());
  }

  static boolean isSet(long[] words, int slot) {
    return slot >>> 6 < words.length && (words[slot >>> 6] & 1L << slot) != 0;
  }

  /** Returns the entries that pass a test, or this domain if all do. */
  Domain keep(Predicate<Entry> test) {
    List<Entry> kept = new ArrayList<>();
    for (int i = from; i < to; i++) {
      if (test.test(items[i])) {
        kept.add(items[i]);
      }
    }
    return kept.size() == size() ? this : new Domain(kept, slots.length << 6);
  }
}
