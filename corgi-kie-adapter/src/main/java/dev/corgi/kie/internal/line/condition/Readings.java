package dev.corgi.kie.internal.line.condition;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The value that one property had when each of some facts was last looked at. A first KieSession
 * fills many of these, so they are flat arrays. The low bits of ids and recencies are enough.
 */
final class Readings {
  private static final int MOST = 2048;

  /** Open addressing, with two numbers a slot: the id, or 0, and the recency. */
  private int[] numbers = new int[16];

  private @Nullable Object[] values = new Object[8];
  private int size;

  /** Notes a value, and tells whether the fact had another at the same recency. */
  boolean hasChanged(long id, long recency, @Nullable Object value) {
    if (4 * size >= 3 * values.length) {
      makeRoom();
    }
    int key = (int) id | Integer.MIN_VALUE;
    int slot = slotOf(key);
    boolean known = numbers[2 * slot] != 0;
    boolean changed =
        known && numbers[2 * slot + 1] == (int) recency && !Objects.equals(values[slot], value);
    size += known ? 0 : 1;
    put(slot, key, (int) recency, value);
    return changed;
  }

  private void put(int slot, int key, int recency, @Nullable Object value) {
    numbers[2 * slot] = key;
    numbers[2 * slot + 1] = recency;
    values[slot] = value;
  }

  private int slotOf(int key) {
    int mask = values.length - 1;
    int slot = key * 0x9E3779B9 >>> 16 & mask;
    while (numbers[2 * slot] != 0 && numbers[2 * slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Grows, or starts again once it is large. */
  private void makeRoom() {
    int[] oldNumbers = numbers;
    @Nullable Object[] oldValues = values;
    size = size < MOST ? size : 0;
    values = new Object[size > 0 ? 2 * oldValues.length : 8];
    numbers = new int[2 * values.length];
    for (int old = 0; size > 0 && old < oldValues.length; old++) {
      int key = oldNumbers[2 * old];
      if (key != 0) {
        put(slotOf(key), key, oldNumbers[2 * old + 1], oldValues[old]);
      }
    }
  }
}
