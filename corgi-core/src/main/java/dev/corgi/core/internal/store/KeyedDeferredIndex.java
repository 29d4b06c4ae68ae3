package dev.corgi.core.internal.store;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Source;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A deferred index with arrays of its facts' keys, which files all of one hash together. Where many
 * rules each want a few of the same facts, most are never asked for, and cost 12 to 20 bytes each
 * in place of a tuple and a bucket.
 */
public final class KeyedDeferredIndex extends DeferredIndex {
  private final int[] hashes;

  /** As {@link KeyValue#hashed} takes them; null while all are integers. */
  private @Nullable Object @Nullable [] keys;

  /** Lists of the facts that are left, by slot. Each number is one more than that of its fact. */
  private final int[] firsts;

  private final int[] nexts;
  private int left;
  private int slotsUsed;

  public KeyedDeferredIndex(
      HashIndex index, Source.FactBatch batch, IntFunction<StagedTuple> tuples) {
    super(index, batch, tuples);
    int size = batch.size();
    hashes = new int[size];
    nexts = new int[size];
    firsts = new int[2 * Integer.highestOneBit(size)];
  }

  /** Notes the key of the next fact, and tells whether it is one that can be filed later. */
  public boolean add(@Nullable Object key) {
    if (key instanceof Integer whole) {
      hashes[left++] = whole;
    } else if (HashIndex.isFixed(key)) {
      keys = keys != null ? keys : new Object[hashes.length];
      keys[left] = key != null ? key : KeyValue.NULL;
      hashes[left++] = Objects.hashCode(key);
    } else {
      return false;
    }
    return true;
  }

  /** Puts it to use, once every fact has been added. */
  @Override
  public void open() {
    for (int fact = left - 1; fact >= 0; fact--) {
      int slot = slot(hashes[fact]);
      slotsUsed += firsts[slot] == 0 ? 1 : 0;
      nexts[fact] = firsts[slot];
      firsts[slot] = fact + 1;
    }
    super.open();
  }

  private int slot(int hash) {
    return (hash ^ hash >>> 16) & (firsts.length - 1);
  }

  @Override
  int keys() {
    return slotsUsed;
  }

  @Override
  public void fetch(int fact) {
    take(hashes[fact]);
  }

  /** Once half are gone, the arrays are not worth keeping. */
  @Override
  void take(int hash) {
    if (firsts[slot(hash)] != 0) {
      file(slot(hash));
      if (2 * left < hashes.length) {
        takeAll();
      }
    }
  }

  @Override
  void takeAll() {
    for (int slot = 0; left > 0; slot++) {
      if (firsts[slot] != 0) {
        file(slot);
      }
    }
    index.setDeferred(null);
  }

  private void file(int slot) {
    for (int fact = firsts[slot] - 1; fact >= 0; fact = nexts[fact] - 1) {
      int hash = hashes[fact];
      index.file(
          tuples.apply(fact), KeyValue.hashed(hash, keys == null ? null : keys[fact]), hash, true);
      left--;
    }
    firsts[slot] = 0;
    slotsUsed--;
  }
}
