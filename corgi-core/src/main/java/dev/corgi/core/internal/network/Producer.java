package dev.corgi.core.internal.network;

import dev.corgi.core.internal.store.Propagator;
import dev.corgi.core.internal.store.StagedChanges;

/** What a node takes its prefixes from. */
public interface Producer {
  Propagator propagator();

  /** Returns how many facts it and the patterns before it hold. */
  long factsSoFar();

  /** Returns how many facts the first pattern holds. */
  int roots();

  /** Serves one more input, to which all that the others hold comes as new. */
  default void serve(StagedChanges input) {
    propagator().add(input);
  }
}
