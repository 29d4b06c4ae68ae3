package dev.corgi.core.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mapping of equalities: open addressing on one hash of all their keys. A bucket may mix keys
 * whose hashes collide, so callers still compare.
 */
public final class HashMapping extends Mapping {
  private static final int MIN_CAPACITY = 16;

  private int[] hashes = new int[MIN_CAPACITY];
  // An Entry while a hash has one, a Bag once it has had more.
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
    } else if (bucket instanceof Bag bag) {
      bag.view(out);
    } else {
      out.setOnly((Entry) bucket);
    }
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
    } else {
      Bag bag = new Bag(4);
      bag.add((Entry) bucket);
      bag.add(entry);
      buckets[index] = bag;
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
