package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The partners of one entry in a bit matrix: a list while they are few, else a bit per slot. */
public final class BitRow {
  /** A reference takes the room of this many bits. */
  private static final int BITS_PER_REFERENCE = 32;

  private static final int ALWAYS_SPARSE = 8;
  private static final int OVERHEAD_BYTES = 56;
  private static final Entry[] NONE = {};

  long time;
  @Nullable BitRow previous;
  private long @Nullable [] words;
  private Entry[] list = NONE;
  private int size;

  public boolean contains(Entry partner) {
    if (words == null) {
      return Arrays.binarySearch(list, 0, size, partner, Entry.ARRIVAL) >= 0;
    }
    int word = partner.slot >>> 6;
    return word < words.length && (words[word] & 1L << partner.slot) != 0;
  }

  /** Shows the partners in arrival order, if they are held as a list. */
  public boolean view(Slice out) {
    if (words == null) {
      out.set(list, 0, size);
    }
    return words == null;
  }

  /** Marks the partners that are in a set of slots, and tells whether there are any. */
  public boolean markPartnersIn(long[] set, long[] marks) {
    long any = 0;
    if (words != null) {
      long[] own = words;
      int length = Math.min(own.length, set.length);
      for (int i = 0; i < length; i++) {
        long common = own[i] & set[i];
        marks[i] |= common;
        any |= common;
      }
      return any != 0;
    }
    for (int i = 0; i < size; i++) {
      int slot = list[i].slot;
      if (slot >= 0 && slot >>> 6 < set.length) {
        long common = set[slot >>> 6] & 1L << slot;
        marks[slot >>> 6] |= common;
        any |= common;
      }
    }
    return any != 0;
  }

  void set(Entry partner, boolean related, int slots) {
    if (words != null) {
      setBit(partner.slot, related, slots);
      return;
    }
    boolean isLast = size == 0 || Entry.ARRIVAL.compare(list[size - 1], partner) < 0;
    int index = isLast ? ~size : Arrays.binarySearch(list, 0, size, partner, Entry.ARRIVAL);
    if (index >= 0 && !related) {
      System.arraycopy(list, index + 1, list, index, --size - index);
      list[size] = null;
    } else if (index < 0 && related) {
      if (size == list.length) {
        makeRoom(slots);
        set(partner, true, slots);
        return;
      }
      System.arraycopy(list, ~index, list, ~index + 1, size++ - ~index);
      list[~index] = partner;
    }
  }

  private void makeRoom(int slots) {
    Entry[] old = Arrays.copyOf(list, size);
    int kept = 0;
    for (Entry entry : old) {
      kept += entry.isPurged() ? 0 : 1;
    }
    size = 0;
    if (kept >= ALWAYS_SPARSE && kept * BITS_PER_REFERENCE >= slots) {
      words = new long[(slots + 63) >>> 6];
      list = NONE;
    } else {
      list = new Entry[2 * kept + 2];
    }
    for (Entry entry : old) {
      if (!entry.isPurged()) {
        set(entry, true, slots);
      }
    }
  }

  private void setBit(int slot, boolean related, int slots) {
    long[] bits = requireNonNull(words);
    if (slot >>> 6 >= bits.length) {
      if (!related) {
        return;
      }
      bits = Arrays.copyOf(bits, Math.max((slots + 63) >>> 6, bits.length + bits.length / 2));
      words = bits;
    }
    bits[slot >>> 6] = related ? bits[slot >>> 6] | 1L << slot : bits[slot >>> 6] & ~(1L << slot);
  }

  void moveSlot(int from, int to) {
    if (words != null) {
      setBit(to, from >>> 6 < words.length && (words[from >>> 6] & 1L << from) != 0, to + 1);
    }
  }

  void truncate(int slots) {
    if (words != null) {
      words = Arrays.copyOf(words, (slots + 63) >>> 6);
    } else if (size > 0) {
      makeRoom(slots);
    }
  }

  BitRow successor() {
    BitRow copy = new BitRow();
    copy.words = words == null ? null : words.clone();
    copy.list = list.clone();
    copy.size = size;
    copy.previous = this;
    return copy;
  }

  long bytes() {
    return OVERHEAD_BYTES + (words == null ? 4L * list.length : 8L * words.length);
  }
}
