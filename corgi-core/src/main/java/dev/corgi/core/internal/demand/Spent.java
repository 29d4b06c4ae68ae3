package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.search.Found;
import org.jspecify.annotations.Nullable;

/**
 * The matches that have been acted on, and that later batches must skip. Each is a few numbers in
 * one array, so a look waits for memory once, and no object outlives its firing.
 */
final class Spent {
  /** Stands for the time of a match that is not here. Those of the others are later. */
  static final long NEVER = 0;

  private static final int SMALLEST = 16;

  /** A slot has the time up to which its match counts, and then a number for each position. */
  private final int stride;

  private final long[] key;

  /** Whether a number may be just a hash, so that the rows themselves must be compared. */
  private final boolean hashes;

  private long[] slots = {};
  private @Nullable Found[] rows = {};
  private int mask = -1;
  private int size;
  private long newest;

  /** Those with an earlier time count for nothing, and go when the array is next replaced. */
  private long horizon;

  Spent(Graph graph) {
    key = new long[graph.steps().size()];
    stride = key.length + 1;
    boolean computed = false;
    for (Step step : graph.steps()) {
      computed |= step.kind().computes();
    }
    hashes = computed;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns the time up to which a match counts. */
  long seen(Found match) {
    long time = size == 0 ? NEVER : slots[slotOf(match) * stride];
    return time < horizon ? NEVER : time;
  }

  void put(Found match, long seen) {
    if (2 * size > mask) {
      rebuild();
    }
    int slot = slotOf(match);
    size += slots[slot * stride] == NEVER ? 1 : 0;
    slots[slot * stride] = seen;
    System.arraycopy(key, 0, slots, slot * stride + 1, key.length);
    if (hashes) {
      rows[slot] = match;
    }
    newest = Math.max(newest, seen);
  }

  /** Forgets the matches that count for no batch from a time on. */
  void expire(long time) {
    horizon = time;
    if (size > 0 && newest < time) {
      slots = new long[0];
      rows = new Found[0];
      mask = -1;
      size = 0;
    }
  }

  /** Returns the slot that has a match, or else an empty one for it. It leaves its key. */
  private int slotOf(Found match) {
    for (Row row = match; row instanceof Found part; row = row.parent()) {
      key[part.position()] = part.identityNumber();
    }
    int slot = start(key, 0);
    while (slots[slot * stride] != NEVER && !has(slot, match)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private int start(long[] numbers, int from) {
    long mixed = 0;
    for (int i = 0; i < key.length; i++) {
      mixed = (mixed + numbers[from + i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (mixed >>> 32) & mask;
  }

  private boolean has(int slot, Found match) {
    for (int i = 0; i < key.length; i++) {
      if (slots[slot * stride + 1 + i] != key[i]) {
        return false;
      }
    }
    return !hashes || match.hasIdentityOf(requireNonNull(rows[slot]));
  }

  private void rebuild() {
    long[] old = slots;
    @Nullable Found[] oldRows = rows;
    long earliest = Math.max(horizon, NEVER + 1);
    size = 0;
    for (int at = 0; at < old.length; at += stride) {
      size += old[at] >= earliest ? 1 : 0;
    }
    int length = Math.max(SMALLEST, 4 * Integer.highestOneBit(size + size / 2));
    mask = length - 1;
    slots = new long[Math.multiplyExact(length, stride)];
    rows = new Found[hashes ? length : 0];
    for (int at = 0; at < old.length; at += stride) {
      if (old[at] >= earliest) {
        int slot = start(old, at + 1);
        while (slots[slot * stride] != NEVER) {
          slot = (slot + 1) & mask;
        }
        System.arraycopy(old, at, slots, slot * stride, stride);
        if (hashes) {
          rows[slot] = oldRows[at / stride];
        }
      }
    }
  }
}
