package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.search.Found;
import org.jspecify.annotations.Nullable;

/**
 * Finds a delivered match by its facts. The hashes are kept beside the matches, so neither a miss
 * nor a resize reads one, which in a large table would wait for memory.
 */
final class MatchTable {
  private static final int SMALLEST = 8;

  /** Open addressing, with 0 for an empty slot. */
  private int[] hashes = new int[SMALLEST];

  private @Nullable Held[] matches = new Held[SMALLEST];
  private int size;

  private static int hashOf(Found match) {
    int hash = match.identityHash();
    return hash == 0 ? 1 : hash;
  }

  boolean isEmpty() {
    return size == 0;
  }

  @Nullable Held find(Found match) {
    return size == 0 ? null : matches[slotOf(match, hashOf(match))];
  }

  private int slotOf(Found match, int hash) {
    int mask = hashes.length - 1;
    int slot = hash & mask;
    while (hashes[slot] != 0 && !(hashes[slot] == hash && isAt(slot, match))) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean isAt(int slot, Found match) {
    Held held = matches[slot];
    return held != null && match.hasIdentityOf(held.found);
  }

  /** Lists a match, in place of any other of the same facts. */
  void put(Held match) {
    if (2 * size >= hashes.length) {
      resize(2 * hashes.length);
    }
    match.hash = hashOf(match.found);
    int slot = slotOf(match.found, match.hash);
    size += hashes[slot] == 0 ? 1 : 0;
    hashes[slot] = match.hash;
    matches[slot] = match;
  }

  /** Takes out a match that has been listed, unless another has taken its place. */
  void remove(Held match) {
    int mask = hashes.length - 1;
    int hole = match.hash & mask;
    for (; matches[hole] != match; hole = (hole + 1) & mask) {
      if (hashes[hole] == 0) {
        return;
      }
    }
    // Those that were pushed past the hole move up, so that no search ends early.
    for (int slot = (hole + 1) & mask; hashes[slot] != 0; slot = (slot + 1) & mask) {
      if (((slot - hashes[slot]) & mask) >= ((slot - hole) & mask)) {
        hashes[hole] = hashes[slot];
        matches[hole] = matches[slot];
        hole = slot;
      }
    }
    hashes[hole] = 0;
    matches[hole] = null;
    if (--size < hashes.length / 32 && hashes.length > 32 * SMALLEST) {
      resize(hashes.length / 8);
    }
  }

  private void resize(int length) {
    int[] oldHashes = hashes;
    @Nullable Held[] oldMatches = matches;
    hashes = new int[length];
    matches = new Held[length];
    for (int old = 0; old < oldHashes.length; old++) {
      if (oldHashes[old] != 0) {
        int slot = oldHashes[old] & (length - 1);
        while (hashes[slot] != 0) {
          slot = (slot + 1) & (length - 1);
        }
        hashes[slot] = oldHashes[old];
        matches[slot] = oldMatches[old];
      }
    }
  }
}
