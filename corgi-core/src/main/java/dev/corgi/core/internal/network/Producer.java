package dev.corgi.core.internal.network;

import dev.corgi.core.internal.store.Outlet;

/** What a node takes its prefixes from. */
public interface Producer {
  Outlet outlet();

  /** Returns how many facts it and the patterns before it hold. */
  long factsSoFar();

  /** Returns how many facts the first pattern holds. */
  int roots();
}
