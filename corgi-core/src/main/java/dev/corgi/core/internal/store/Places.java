package dev.corgi.core.internal.store;

import java.util.Arrays;

/** The places of entries that have been moved to the end of their collection's order. */
final class Places implements SlotData {
  private int[] places = {};

  int of(Entry entry) {
    boolean moved = entry.slot >= 0 && entry.slot < places.length && places[entry.slot] > 0;
    return moved ? places[entry.slot] : entry.rank;
  }

  void set(Entry entry, int place) {
    if (entry.slot >= places.length) {
      places = Arrays.copyOf(places, 2 * entry.slot + 2);
    }
    places[entry.slot] = place;
  }

  @Override
  public void release(Entry entry, int slot) {
    if (slot < places.length) {
      places[slot] = 0;
    }
  }

  @Override
  public void move(int from, int to) {
    if (from < places.length) {
      places[to] = places[from];
    }
  }

  @Override
  public void truncate(int slots) {
    places = Arrays.copyOf(places, slots);
  }
}
