package dev.corgi.core.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mapping of equalities: open addressing on one hash of all their keys. A bucket may mix keys
 * whose hashes collide, so callers still compare.
 */
public final class HashMapping extends Mapping {
  private static final int MIN_CAPACITY = 16;

  /** A bucket of up to this many entries is an exact array, which is copied to change it. */
  private static final int SMALL_BUCKET = 4;

  private int[] hashes = new int[MIN_CAPACITY];
  // An Entry, an array of a few, or a Bag once a hash has had more.
  private @Nullable Object[] buckets = new Object[MIN_CAPACITY];
  private int used;

  public HashMapping(Column[] columns) {
    super(columns);
  }

  /**
   * Folds the next key into a hash that starts at zero. Eight consecutive keys stay neighbours, so
   * that walking ids in order misses the cache less.
   */
  public static int combine(int hash, long bits) {
    long mixed = ((bits >>> 3) + hash * 0x2545F4914F6CDD1DL) * 0x9E3779B97F4A7C15L;
    return (int) ((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L >>> 32) + (int) (bits & 7);
  }

  /** Shows the entries with a hash, in arrival order. */
  public void find(int hash, Slice out) {
    Object bucket = buckets[indexOf(hash)];
    if (bucket == null) {
      out.clear();
    } else if (bucket instanceof Entry entry) {
      out.setOnly(entry);
    } else if (bucket instanceof Bag bag) {
      bag.view(out);
    } else {
      Entry[] few = (Entry[]) bucket;
      out.set(few, 0, few.length);
    }
  }

  /** Collects the oldest entry of each of some hashes that has any, and returns their number. */
  public int findFirsts(int[] wanted, int count, Entry[] out) {
    Object[] found = new Object[count];
    int size = 0;
    for (int i = 0; i < count; i++) {
      Object bucket = buckets[indexOf(wanted[i])];
      if (bucket != null) {
        found[size++] = bucket;
      }
    }
    for (int i = 0; i < size; i++) {
      out[i] =
          found[i] instanceof Entry entry
              ? entry
              : found[i] instanceof Bag bag ? bag.first() : ((Entry[]) found[i])[0];
    }
    return size;
  }

  @Override
  public void addAll(Slice entries) {
    for (int i = entries.from; i < entries.to; i++) {
      if (!entries.items[i].isPurged()) {
        add(entries.items[i]);
      }
    }
  }

  private void add(Entry entry) {
    int hash = hashOf(entry.slot);
    int index = indexOf(hash);
    Object bucket = buckets[index];
    if (bucket == null) {
      hashes[index] = hash;
      buckets[index] = entry;
      if (++used * 3 > buckets.length * 2) {
        rehash(2 * buckets.length);
      }
    } else if (bucket instanceof Bag bag) {
      bag.add(entry);
    } else if (bucket instanceof Entry only) {
      buckets[index] = new Entry[] {only, entry};
    } else {
      Entry[] few = (Entry[]) bucket;
      Entry[] more = Arrays.copyOf(few, few.length + 1);
      more[few.length] = entry;
      buckets[index] = more.length > SMALL_BUCKET ? new Bag(more) : more;
    }
  }

  @Override
  void remove(Entry entry, int slot) {
    int index = indexOf(hashOf(slot));
    if (buckets[index] instanceof Bag bag) {
      bag.purged();
      if (!bag.isEmpty()) {
        return;
      }
    } else if (buckets[index] instanceof Entry[] few) {
      buckets[index] = few.length == 2 ? few[few[0] == entry ? 1 : 0] : without(few, entry);
      return;
    }
    int mask = buckets.length - 1;
    // Closes the gap, so that no later probe stops short of its bucket.
    for (int next = (index + 1) & mask; buckets[next] != null; next = (next + 1) & mask) {
      if (((next - hashes[next]) & mask) >= ((next - index) & mask)) {
        hashes[index] = hashes[next];
        buckets[index] = buckets[next];
        index = next;
      }
    }
    buckets[index] = null;
    if (--used * 8 < buckets.length && buckets.length > MIN_CAPACITY) {
      rehash(buckets.length / 2);
    }
  }

  private static Entry[] without(Entry[] few, Entry entry) {
    Entry[] rest = new Entry[few.length - 1];
    int count = 0;
    for (Entry other : few) {
      if (other != entry) {
        rest[count++] = other;
      }
    }
    return rest;
  }

  @Override
  void clear() {
    Arrays.fill(buckets, null);
    used = 0;
  }

  private int hashOf(int slot) {
    int hash = 0;
    for (Column column : columns) {
      hash = combine(hash, column.bits(slot));
    }
    return hash;
  }

  private int indexOf(int hash) {
    int mask = buckets.length - 1;
    int index = hash & mask;
    while (buckets[index] != null && hashes[index] != hash) {
      index = (index + 1) & mask;
    }
    return index;
  }

  private void rehash(int capacity) {
    int[] oldHashes = hashes;
    Object[] oldBuckets = buckets;
    hashes = new int[capacity];
    buckets = new Object[capacity];
    for (int i = 0; i < oldBuckets.length; i++) {
      if (oldBuckets[i] != null) {
        int index = indexOf(oldHashes[i]);
        hashes[index] = oldHashes[i];
        buckets[index] = oldBuckets[i];
      }
    }
  }
}
