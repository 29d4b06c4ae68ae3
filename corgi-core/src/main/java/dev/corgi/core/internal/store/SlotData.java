package dev.corgi.core.internal.store;

/** Data that is kept per entry of a collection and must follow the life of its slots. */
interface SlotData {
  /** Forgets an entry that is being purged from a slot. */
  void release(Entry entry, int slot);

  /** Follows an entry to a lower slot. */
  default void move(int from, int to) {}

  /** Gives back the room of all slots from {@code slots} up. */
  default void truncate(int slots) {}
}
