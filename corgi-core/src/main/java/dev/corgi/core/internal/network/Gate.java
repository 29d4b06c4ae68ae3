package dev.corgi.core.internal.network;

import dev.corgi.core.internal.store.Partial;

/** A node that lets a prefix pass once or not at all, and can take a new one in two steps. */
interface Gate {
  /**
   * Asks its conditions, notes the answers in the draft, and stores nothing.
   *
   * @return false if the prefix could not be stored later just as it would be now
   */
  boolean sketch(Draft prefix);

  /** Stores a new prefix as its draft says, and asks nothing. */
  void realise(Partial prefix, Draft draft);
}
