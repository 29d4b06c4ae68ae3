package dev.corgi.core.internal.network;

import dev.corgi.core.internal.store.Propagator;

/** What a node takes its prefixes from. */
public interface Producer {
  Propagator propagator();

  /** Returns how many facts it and the patterns before it hold. */
  long factsSoFar();

  /** Returns how many facts the first pattern holds. */
  int roots();
}
