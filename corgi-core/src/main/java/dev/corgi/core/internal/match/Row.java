package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/**
 * A combination of entries that a {@link Ledger} can hold. A row that was indexed is not entered
 * again.
 */
abstract class Row {
  Entry[] entries;
  int hash;
  boolean entered;
  boolean hashed;
  boolean anchored;
  @Nullable Row previous;
  @Nullable Row next;
  @Nullable Row sameHash;

  Row(Entry[] entries) {
    this.entries = entries;
  }
}
